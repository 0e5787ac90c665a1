import { expect, test } from "vitest";
import { affine, boundedErrors, box, budget, memorySweep, solve, thetaSweep } from "../../../src";
import { checkCase } from "../../../src/core/case/check-case";
import { atLevel } from "../../../src/studies/experiments/levels";
import { twoUnits } from "../../support/systems";
import { meritOrderCost, town, triangle } from "./support";

const levels = [0.5, 0, 0.1, 0.2, 0.3, 0.35, 0.4, 0.45];

test("a sweep has the merit-order costs, and ends at each model's first infeasible level", async () => {
  const rows = await thetaSweep(town, { levels });
  for (const model of ["pessimistic", "affine"]) {
    const own = rows.filter((row) => row.model === model);
    expect(own.map(({ level }) => level)).toEqual([0, 0.1, 0.2, 0.3, 0.35]);
    for (const { level, cost, relativeCost } of own.slice(0, -1)) {
      expect(cost).toBeCloseTo(meritOrderCost(100 * (1 + level)), 4);
      expect(relativeCost).toBeCloseTo(cost / 1800, 8);
    }
    expect(own.at(-1)).toMatchObject({ status: "infeasible", cost: null, cause: expect.stringContaining("5 MW") });
  }
});

test("a sweep is the same for any number of workers, and its progress ends at its total", async () => {
  const results = [];
  for (const workers of [1, 2, 5]) {
    let last;
    results.push(await thetaSweep(town, { levels, workers, onProgress: (state) => (last = state) }));
    expect(last.done).toBe(last.total);
  }
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toEqual(results[0]);
});

test("a level scales a set in proportion, and keeps a plant between zero and its capacity", () => {
  const system = checkCase(triangle);
  expect(atLevel(system, budget(box({ wind: 0.2, demand: 0.1 }), 1.5), 0.5)).toEqual({
    theta: { wind: 0.5, demand: 0.25 },
    budget: 1.5,
  });
  expect(atLevel(system, boundedErrors({ W: { lower: [-5, -5, -5], upper: [4, 4, 4] } }), 3)).toEqual({
    bounds: { W: { lower: [-15, -10, -15], upper: [10, 12, 12] } },
  });
});

test("a memory sweep agrees with the full model, solved for each memory", async () => {
  const options = { uncertainty: box(0.1), gap: 1e-8 };
  const rows = await memorySweep(triangle, options);
  expect(rows.map(({ memory }) => memory)).toEqual([0, 1, 2]);
  for (const { memory, cost } of rows) {
    const plan = await solve(triangle, { ...options, rule: affine({ memory }), method: "full" });
    expect(cost).toBeGreaterThan(0);
    expect(cost).toBeCloseTo(plan.objective, 3);
  }
});

test.each([
  [() => thetaSweep(town, { level: [0.1] }), /Did you mean "levels"/],
  [() => thetaSweep(town, { rule: "static" }), /unknown name "rule"/],
  [() => thetaSweep(town, { levels: [10] }), /for 10 % write 0.1/],
  [() => thetaSweep(town, { levels: [0.1, 0.1] }), /levels: the level 0.1 is repeated/],
  [() => thetaSweep(town, { models: ["afine"] }), /Did you mean "affine"/],
  [() => thetaSweep(town, { models: ["static"], memory: 2 }), /only the affine/],
  [() => thetaSweep(town, { workers: 0 }), /workers: 0 is below 1/],
  [() => memorySweep(town, {}), /uncertainty: is missing/],
  [() => memorySweep(town, { uncertainty: box(0.1), memories: [0.5] }), /not a whole number/],
])("bad options are refused: %#", async (run, message) => {
  await expect(run()).rejects.toThrow(message);
});

test("a model's reference holds the case's reserve only if the model does", async () => {
  // The reserve keeps the dear unit on, at 100 more than the 900 of energy.
  const system = { ...twoUnits([90], {}, { fixedCost: 100 }), reserve: { up: 60 } };
  const rows = await thetaSweep(system, { levels: [0, 0.1] });
  expect(rows.map(({ model, cost, relativeCost }) => [model, cost, relativeCost])).toEqual(
    [
      ["pessimistic", 1000, 1],
      ["pessimistic", 1090, 1.09],
      ...["static", "affine"].flatMap((model) => [
        [model, 900, 1],
        [model, 990, 1.1],
      ]),
    ].map(([model, ...numbers]) => [model, ...numbers.map((number) => expect.closeTo(Number(number), 6))]),
  );
});
