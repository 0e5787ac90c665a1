import { expect, test } from "vitest";
import { box, budget, largestTheta, monteCarlo, sampleErrors, solve, stressScenarios, thetaSweep } from "../../../src";
import { dice, randomLimits, randomSystem, seeds } from "../../support/systems";
import { meritOrderCost, town } from "./support";

const withLoads = (periods, ...ids) => ({
  ...town,
  loads: ids.map((id) => ({ id, bus: "A", forecast: Array(periods).fill(10) })),
});
const bothWays = (atMost, ...terms) =>
  [1, -1].map((side) => ({
    atMost,
    terms: terms.map(([source, period, weight]) => ({ source, period, weight: side * weight })),
  }));
const steady = (periods, atMost) =>
  Array.from({ length: periods - 1 }, (_, t) => bothWays(atMost, ["a", t + 1, 1], ["a", t + 2, -1])).flat();
const valueOf = ({ terms }, errors) =>
  terms.reduce((sum, { source, period, weight }) => sum + weight * errors[source][period - 1], 0);
const keeps = (limits) => (errors) => limits.every((limit) => valueOf(limit, errors) <= limit.atMost + 1e-7);

/** Kolmogorov's distance between two samples. */
function distance(one, other) {
  const below = (values, x) => values.filter((value) => value <= x).length / values.length;
  return Math.max(...one.map((x) => Math.abs(below(one, x) - below(other, x))));
}

test.each([
  ["steady errors", withLoads(4, "a"), box(1), steady(4, 5)],
  ["a small total", withLoads(1, "a", "b", "c"), box(1), bothWays(2, ["a", 1, 1], ["b", 1, 1], ["c", 1, 2])],
  [
    "a budget",
    withLoads(2, "a", "b", "c"),
    budget(box(1), 1.2),
    [...steady(2, 2), bothWays(1, ["a", 1, 1], ["b", 1, 1])[0]],
  ],
])("samples within %s are spread as those left by rejection", (_, system, uncut, limits) => {
  const exact = sampleErrors(system, uncut, { samples: 15_000, seed: 2 }).filter(keeps(limits)).slice(0, 1500);
  const walked = sampleErrors(system, { ...uncut, limits }, { samples: 1000 });
  expect(exact.length).toBeGreaterThan(1000);
  const size = (errors) =>
    Object.values(errors)
      .flat()
      .reduce((sum, error) => sum + Math.abs(error), 0);
  for (const measure of [
    ({ a }) => a[0],
    (errors) => Object.values(errors).at(-1).at(-1),
    (errors) => valueOf(limits[0], errors),
    size,
  ]) {
    expect(distance(walked.map(measure), exact.map(measure))).toBeLessThan(0.08);
  }
});

test("a set so thin that a day's errors are one number is filled from end to end", () => {
  const limits = [
    ...steady(24, 0.01),
    ...Array.from({ length: 24 }, (_, t) => bothWays(0.01, ["a", t + 1, 1], ["b", t + 1, -1])).flat(),
  ];
  const days = sampleErrors(withLoads(24, "a", "b"), { theta: 1, limits }, { samples: 400 });
  const even = days.map((_, place) => -10 + (20 * (place + 0.5)) / 400);
  expect(
    distance(
      days.map(({ b }) => b[11]),
      even,
    ),
  ).toBeLessThan(0.09);
});

test.each(seeds(8))("samples and stress scenarios stay within random limits: seed %i", (seed) => {
  const system = randomSystem(seed);
  const set = { theta: 0.4, limits: randomLimits(system, dice(seed, 3)), ...(seed % 2 && { budget: 1.5 }) };
  const samples = sampleErrors(system, set, { samples: 30, seed });
  expect(sampleErrors(system, set, { samples: 3, seed })).toEqual(samples.slice(0, 3));
  for (const errors of [...samples, ...stressScenarios(system, set).map((each) => each.errors)]) {
    expect(keeps(set.limits)(errors)).toBe(true);
    for (let t = 0; t < system.periods; t++) {
      const shares = [...system.renewables, ...system.loads].map(({ id, forecast }) =>
        Math.abs(errors[id][t] / (0.4 * forecast[t] || 1)),
      );
      expect(Math.max(...shares)).toBeLessThanOrEqual(1 + 1e-9);
      expect(shares.reduce((sum, share) => sum + share)).toBeLessThanOrEqual((set.budget ?? Infinity) + 1e-9);
    }
  }
});

const capped = (atMost) => ({ theta: 0.2, limits: [{ terms: [{ source: "town", period: 1, weight: 1 }], atMost }] });

test("a level scales the limits too, and largestTheta leaves them in MW", async () => {
  const rows = await thetaSweep(town, { uncertainty: capped(10), levels: [0, 0.2, 0.4], models: ["affine"] });
  expect(rows.map(({ cost }) => cost)).toEqual(
    [100, 110, 120].map((demand) => expect.closeTo(meritOrderCost(demand), 4)),
  );
  expect(await largestTheta(town, { uncertainty: capped(10), step: 0.25 })).toEqual({ theta: 1 });
});

test("Monte Carlo draws inside the limits", async () => {
  const single = { ...town, generators: [{ id: "G", bus: "A", pMax: 110, variableCost: 1 }] };
  const [inside, doubled] = await monteCarlo(await solve(single, { uncertainty: capped(10) }), {
    levels: [0.2, 0.4],
    samples: 3000,
  });
  // Demand is uniform from 80 to 110, and then from 60 to 120.
  expect(inside.failed).toBe(0);
  expect(Math.abs(inside.meanCost - 95)).toBeLessThan(0.6);
  expect(Math.abs(doubled.failureRate - 10 / 60)).toBeLessThan(0.025);
});
