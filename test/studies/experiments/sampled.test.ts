import { expect, test } from "vitest";
import {
  bands,
  box,
  budget,
  evaluate,
  monteCarlo,
  perfectInformation,
  sampleErrors,
  solve,
  stressScenarios,
} from "../../../src";
import { estimate } from "../../../src/studies/experiments/statistics";
import { meritOrderCost, town, triangle } from "./support";

test("samples fill their set, and depend on the seed alone", () => {
  const shares = (set) => sampleErrors(triangle, set, { samples: 2000 }).map(({ W, D }) => [W[0] / 10, D[0] / 40]);
  const inBox = shares(box(0.5));
  expect(inBox.flat().every((share) => Math.abs(share) <= 1)).toBe(true);
  // The diamond has half the area of its square.
  expect(inBox.filter(([w, d]) => Math.abs(w) + Math.abs(d) <= 1).length / 2000).toBeCloseTo(0.5, 1);
  expect(shares(budget(box(0.5), 1)).every(([w, d]) => Math.abs(w) + Math.abs(d) <= 1)).toBe(true);
  const draw = (options) => sampleErrors(triangle, box(0.5), options);
  expect(draw({ samples: 9 }).slice(0, 3)).toEqual(draw({ samples: 3 }));
  expect(draw({ samples: 3, seed: 2 })).not.toEqual(draw({ samples: 3 }));
});

test("Monte Carlo counts what evaluating each scenario under each outage counts", async () => {
  const plan = await solve(triangle, { uncertainty: box(0.1) });
  const [inside, outside] = await monteCarlo(plan, { levels: [0.1, 0.6], samples: 60, seed: 7 });
  expect(inside).toMatchObject({ failed: 0, violations: 0, worstViolation: 0 });
  const days = sampleErrors(triangle, box(0.6), { samples: 60, seed: 7 }).map((errors) => {
    const intact = evaluate(plan, { errors });
    const after = ["AB", "BC", "AC"].flatMap((outage) => evaluate(plan, { errors, outage }).violations);
    return { cost: intact.cost, broken: [...intact.violations, ...after.filter(({ outage }) => outage)] };
  });
  const broken = days.flatMap((day) => day.broken);
  const count = (pattern) => broken.filter(({ constraint }) => pattern.test(constraint)).length;
  expect(outside).toMatchObject({
    failed: days.filter((day) => day.broken.length > 0).length,
    violations: broken.length,
    limits: count(/^pM/),
    ramps: count(/^ramp|Limit$/),
    flows: count(/flow/),
    worstViolation: Math.max(...broken.map(({ margin }) => -margin)),
  });
  expect(Math.min(outside.limits, outside.ramps, outside.flows)).toBeGreaterThan(0);
  expect(outside.meanCost).toBeCloseTo(days.reduce((sum, { cost }) => sum + cost, 0) / 60, 6);
});

test("the failure rate is the share of the interval that the units cannot cover", async () => {
  const single = { ...town, generators: [{ id: "G", bus: "A", pMax: 110, variableCost: 1 }] };
  const plan = await solve(single, { uncertainty: box(0.1) });
  const options = { levels: [0.2, 0.5], samples: 4000 };
  const rows = await monteCarlo(plan, options);
  expect(Math.abs(rows[0].failureRate - 10 / 40)).toBeLessThan(0.025);
  expect(Math.abs(rows[1].failureRate - 40 / 100)).toBeLessThan(0.025);
  expect(await monteCarlo(plan, { ...options, workers: 1 })).toEqual(rows);
});

test("a plan without a rule misses the balance in every period, and needs to be told a set", async () => {
  const plan = await solve(triangle);
  expect(await monteCarlo(plan, { uncertainty: box(0.1), samples: 10 })).toMatchObject([{ level: 0.1, balance: 30 }]);
  await expect(monteCarlo(plan)).rejects.toThrow(/Give levels or uncertainty/);
  await expect(monteCarlo(plan, { levels: [0.1], sample: 3 })).rejects.toThrow(/Did you mean "samples"/);
});

test("perfect information follows the merit order, and counts the days that it cannot serve", async () => {
  const options = { levels: [0.2, 0.5], samples: 23, seed: 3 };
  const result = await perfectInformation(town, options);
  expect(await perfectInformation(town, { ...options, workers: 1 })).toEqual(result);
  const demands = (level) => sampleErrors(town, box(level), { samples: 23, seed: 3 }).map((day) => 100 + day.town[0]);
  for (const { level, sample, perfect, rule } of result.scenarios) {
    const demand = demands(level)[sample - 1];
    expect(perfect).toEqual(demand > 130 ? null : expect.closeTo(meritOrderCost(demand), 4));
    // At 20 % the dear unit takes every error, which is the merit order too. At 50 % there is no rule.
    expect(rule).toEqual(level === 0.2 ? expect.closeTo(meritOrderCost(demand), 3) : null);
  }
  const beyond = demands(0.5).filter((demand) => demand > 130).length;
  expect(beyond).toBeGreaterThan(0);
  expect(result.summary.slice(3)).toMatchObject([
    { series: "perfect information", samples: 23 - beyond, infeasible: beyond, unsolved: 0 },
    { series: "rule", mean: null, samples: 0, infeasible: 23 },
    { series: "difference", mean: null, samples: 0, infeasible: 23 },
  ]);
});

test.each([
  [2, 12.706],
  [5, 2.776],
  [6, 2.571],
  [10, 2.262],
  [31, 2.042],
  [121, 1.98],
])("the interval of %i values uses Student's %f", (count, quantile) => {
  // The whole numbers below n have variance n (n + 1) / 12.
  const { mean, high } = estimate([...Array(count).keys()]);
  expect(mean).toBe((count - 1) / 2);
  expect((high - mean) / Math.sqrt((count + 1) / 12)).toBeCloseTo(quantile, 2);
});

test("stress scenarios turn at the peak and the trough, with all sources against the system", () => {
  const loads = [{ id: "D", bus: "C", forecast: [5, 4, 1, 4, 5, 6, 7, 8, 9, 10, 9, 8] }];
  const renewables = [{ id: "W", bus: "B", kind: "wind", forecast: Array(12).fill(2) }];
  const [stress, drop, rise] = stressScenarios({ ...triangle, loads, renewables }, box(0.5));
  expect(stress.swing).toEqual([-1, 1, -1, 1, -1, 0, 0, 1, -1, 1, -1, 1]);
  expect(drop.swing).toEqual([1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, 1]);
  expect(rise.errors.W).toEqual([1, -1, -1, -1, 1, 1, 1, 1, 1, 1, 1, 1]);
  expect(rise.errors.D.slice(0, 3)).toEqual([-2.5, 2, 0.5]);
});

test("stress scenarios of a budget set stay inside it", async () => {
  const uncertainty = budget(box(0.1), 1.2);
  const plan = await solve(triangle, { uncertainty });
  for (const { errors } of stressScenarios(triangle, uncertainty)) {
    const { cost, violations } = evaluate(plan, { errors });
    expect(violations).toEqual([]);
    expect(cost).toBeLessThanOrEqual(bands(plan).cost.high + 1e-6);
  }
});
