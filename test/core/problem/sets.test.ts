import { expect, test } from "vitest";
import { boundedErrors, fitBounds } from "../../../src";
import { randomStream } from "../../../src/core/basics/random";
import { ErrorSet } from "../../../src/core/problem/error-set";
import { refusal } from "../../support/cases";
import { solved, twoUnits } from "../../support/systems";

const system = {
  ...twoUnits([50, 50, 50]),
  renewables: [{ id: "W", bus: "A", kind: "wind", capacity: 40, forecast: [20, 1, 38] }],
};
const history = (errors) => ({ W: { forecast: errors.map(() => 20), actual: errors.map((error) => 20 + error) } });

test("fitted bounds leave out equal tails, and stay between 0 and the capacity", () => {
  const bounds = fitBounds(system, history([-9, -4, -1, 0, 0, 1, 2, 3, 7, 15]), { coverage: 0.8 });
  expect(bounds).toEqual({ W: { lower: [-4, -1, -4], upper: [7, 7, 2] } });
});

test("a biased forecast still lies in its set", () => {
  expect(fitBounds(system, history([1, 2]), { coverage: 1 }).W).toEqual({ lower: [0, 0, 0], upper: [2, 2, 2] });
});

test("a fit to the nearest forecasts ignores the others", () => {
  const past = { W: { forecast: [20, 21, 2, 0], actual: [25, 15, 2.5, 0] } };
  expect(fitBounds(system, past, { coverage: 1, nearest: 2 }).W).toMatchObject({
    lower: [-6, 0, -6],
    upper: [5, 0.5, 2],
  });
});

test("bad histories and bounds are refused", async () => {
  expect(await refusal(() => fitBounds(system, history([1]), { coverage: 90 }))).toContain("write 0.9");
  expect(await refusal(() => fitBounds(system, { W: { forecast: [1, 2], actual: [1] } }))).toContain(
    "history of W, actual",
  );
  const uncertainty = boundedErrors({ W: { lower: [0, -2, 0], upper: [0, 0, -1] } });
  expect(await refusal(() => solved(system, { uncertainty }))).toMatch(
    /lower, period 2.*below zero[^]*upper, period 3: -1 is below 0/,
  );
});

test.each([2, 60])("draws from a budget set of %d sources are inside it and uniform", (count) => {
  const sources = Array.from({ length: count }, (_, source) => ({ id: `${source}` }));
  const bounds = Object.fromEntries(sources.map(({ id }) => [id, { lower: [-1], upper: [3] }]));
  const draw = ErrorSet.of(sources, 1, { bounds, budget: 0.8 }).sampler(sources);
  const random = randomStream(1);
  const draws = Array.from({ length: 4000 }, () => draw(random)[0]);
  const used = draws.map((errors) => errors.reduce((total, error) => total + (error > 0 ? error / 3 : -error), 0));
  expect(Math.max(...used)).toBeLessThanOrEqual(0.8 + 1e-12);
  // The part of a simplex within s times its size is s^n of its volume.
  expect(used.filter((total) => total < 0.8 * 0.5 ** (1 / count)).length / 4000).toBeCloseTo(0.5, 1);
  expect(draws.filter(([first]) => first > 0).length / 4000).toBeCloseTo(0.75, 1);
});
