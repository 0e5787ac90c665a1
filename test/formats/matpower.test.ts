import { expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { withProfile } from "../../src/core/case/with-profile";
import { fileWith, refusal, small, smallMatpower } from "../support/cases";

const load = (text = smallMatpower) => loadCase(fileWith("grid.m", text));

test("follows MATPOWER's DC conventions", async () => {
  const system = await load();
  expect(system).toMatchObject({ name: "small", periods: 1, buses: ["10", "7", "30"], referenceBus: "7" });
  expect(system.loads).toEqual([
    { id: "D10", bus: "10", forecast: [-5] },
    { id: "D7", bus: "7", forecast: [92.5] },
  ]);
  expect(system.lines).toStrictEqual([
    { id: "L1", from: "10", to: "7", reactance: 0.2, limit: 80, emergencyLimit: 95 },
    { id: "L2", from: "10", to: "30", reactance: expect.closeTo(0.6, 12), phaseShift: -3 },
    { id: "L3", from: "30", to: "7", reactance: -0.1, limit: 60 },
  ]);
  expect(system.generators).toMatchObject([
    { id: "G1", startupCost: 500, initialHours: 1, minUp: 2 },
    { id: "G3", variableCost: 20, costSteps: [{ above: 30, cost: 40 }], fixedCost: 0, pMax: 60 },
    { id: "G4", variableCost: 40, pMin: -10, pMax: 0 },
  ]);
  expect(system.notes).toEqual([expect.stringMatching(/largest error is 0\.09\d %.*: G1\./)]);
});

test.each([
  [
    /$/,
    "base = 12;\nmpc.branch(:, 4) = mpc.branch(:, 4) / base;",
    'line 38: "mpc.branch(:, 4) = mpc.branch(:, 4) / base" is code',
  ],
  [/$/, "mpc = scale_load(2, mpc);", "line 37"],
  [/$/, "mpc.baseMVA = 10;", "line 37"],
  ["];\nmpc.gen ", "] / 1000;\nmpc.gen ", "line 5"],
  ["= 50", "= 50 * 2", "line 4"],
  ["100, 1, 60", "100, 1, 120/2", 'line 14 (gen row 3): "120/2" is not a number'],
  ["1 0 -10", "1 NaN -10", "line 16 (gen row 4), PMAX: is NaN"],
  ["30 7  0 -0.05", "30 8  0 -0.05", 'line 22 (branch row 3), to: unknown bus "8"'],
  ["30 1 0  0 0", "30 1 0 0", "line 8 (bus row 3): has 4 columns"],
  ["2 500 0 3", "2 500 0 9", "NCOST is 9"],
  ["'2'", "'1'", "only version 2"],
  ["mpc.gencost", "mpc.cost", "mpc.gencost: is missing"],
  [/\];\nmpc.bus_name.*/, "", "line 29: a bracket is never closed"],
])("refusal %#", async (from, to, message) => {
  expect(await refusal(() => load(smallMatpower.replace(from, to)))).toContain(message);
});

test("a profile scales the loads, adds plants and frees the units", async () => {
  const renewables = [{ id: "W", bus: "30", kind: "wind", forecast: [3, 4] }];
  const day = withProfile(await load(), { load: [0.5, 1], renewables });
  expect(day.loads.map(({ forecast }) => forecast)).toEqual([
    [-2.5, -5],
    [46.25, 92.5],
  ]);
  expect(day).toMatchObject({ periods: 2, renewables });
  expect(day.generators[0].minUp).toBe(1);
  expect(day.generators[0]).not.toHaveProperty("initialHours");
  expect(withProfile(await load(), { load: [1, 1], keepOn: true }).generators[0]).toMatchObject({
    initialHours: 1,
    minUp: 3,
  });
});

test("a profile carries what the case says of its one period", () => {
  const unit = { bus: "A", pMax: 50, variableCost: 1 };
  const system = {
    periodHours: 2,
    generators: [
      { id: "on", ...unit, forced: [1] },
      { id: "off", ...unit, forced: [0] },
      { id: "free", ...unit, costSteps: [{ above: 5, cost: 2 }] },
    ],
    loads: [{ id: "D", bus: "A", forecast: [10], sheddingCost: 99 }],
    storage: [{ id: "S", bus: "A", maxEnergy: 4, initialEnergy: 2, maxCharge: 1, maxDischarge: 1 }],
    reserve: { up: [3] },
  };
  const day = withProfile(system as never, { load: [1, 2, 1], keepOn: true });
  expect(day).toMatchObject({ periodHours: 2, reserve: { up: 3 }, storage: system.storage });
  expect(day.loads).toMatchObject([{ forecast: [10, 20, 10], sheddingCost: 99 }]);
  expect(day.generators).toMatchObject([
    { forced: 1 },
    { forced: 0, minUp: 1 },
    { minUp: 7, costSteps: [{ above: 5, cost: 2 }] },
  ]);
});

test("a profile is checked", async () => {
  const system = await load();
  expect(await refusal(() => withProfile(system, { load: [80] }))).toContain("Write 0.8 for 80 %");
  expect(await refusal(() => withProfile(system, { loads: [1] } as never))).toContain('Did you mean "load"?');
  expect(await refusal(() => withProfile(small, { load: [1] }))).toContain("has 3 periods");
});
