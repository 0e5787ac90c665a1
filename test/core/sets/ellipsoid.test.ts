import { expect, test } from "vitest";
import { boundedErrors, box, budget, certify, ellipsoid, exportModel, sampleErrors } from "../../../src";
import { solved } from "../../support/systems";

const system = {
  generators: [{ id: "G", bus: "A", pMax: 500, variableCost: 1 }],
  renewables: [30, 40].map((size, place) => ({ id: `W${place + 1}`, bus: "A", kind: "wind", forecast: [size, size] })),
  loads: [{ id: "D", bus: "A", forecast: [200, 200] }],
};
const wind = box({ wind: 1 });

test.each([0, 0.5, -0.5, 1, -1].flatMap((value) => ["auto", "full"].map((method) => [value, method])))(
  "at a correlation of %d, %s meets the norm of the bounds",
  async (value, method) => {
    const plan = await solved(system, { uncertainty: ellipsoid(wind, { W1: { W2: value } }), method, gap: 1e-8 });
    expect(plan.objective).toBeCloseTo(2 * (130 + Math.sqrt(900 + 1600 + 2400 * value)), 3);
    expect(plan.status).toBe("optimal");
    expect(certify(plan).robust).toBe(true);
  },
);

test("samples fill it evenly", () => {
  const days = sampleErrors(system, ellipsoid(wind, { W2: { W1: 0.6 } }), { samples: 2000, seed: 1 });
  const squares = days.map(({ W1: [x], W2: [y] }) => ((x / 30) ** 2 - (1.2 * x * y) / 1200 + (y / 40) ** 2) / 0.64);
  expect(Math.max(...squares)).toBeLessThanOrEqual(1 + 1e-9);
  expect(squares.filter((square) => square < 0.5).length / 2000).toBeCloseTo(0.5, 1);
});

test.each([
  [() => ellipsoid(wind, { W1: { W3: 0.5 } }), /correlation.*W3/],
  [() => ellipsoid(wind, { W1: { W2: 80 } }), /80 is above 1/],
  [() => ellipsoid(wind, { W1: { W2: 0.5 }, W2: { W1: 0.4 } }), /W1 with W2 is 0.5, but that of W2 with W1 is 0.4/],
  [() => ellipsoid(wind, { W1: { W2: 0.9, D: 0.9 } }), /no errors can have all of these/],
  [() => ellipsoid(wind, 0.8), /Write it as/],
  [() => budget(ellipsoid(wind), 1), /does not combine/],
  [() => ellipsoid(boundedErrors({ W1: { lower: [-5, -5], upper: [5, 6] } })), /W1 has -5 to 6 in period 2/],
])("bad set %# is refused", async (make, message) => {
  await expect((async () => solved(system, { uncertainty: make() }))()).rejects.toThrow(message);
});

test("it cannot be exported", async () => {
  await expect(exportModel(system, { uncertainty: ellipsoid(wind) })).rejects.toThrow(/no linear rows/);
});
