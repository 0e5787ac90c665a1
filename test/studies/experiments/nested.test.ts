import { expect, test } from "vitest";
import { box, largestTheta, loadCase, memorySweep, thetaSweep } from "../../../src";
import { nested } from "../../../src/studies/experiments/nested";
import { town } from "./support";

const answer = (status, objective, bound) => ({ status, objective, bound });

test("plans pass to wider problems, and bounds to narrower ones", () => {
  const solved = [
    answer("time-limit", null, 5),
    answer("infeasible", null, null),
    answer("time-limit", null, null),
    answer("time-limit", 100, 80),
    answer("optimal", 100.5, 99.6),
    answer("time-limit", null, 70),
  ];
  expect(nested(solved, 0.01, 1)).toEqual([
    answer("infeasible", null, null),
    answer("infeasible", null, null),
    answer("time-limit", null, 99.6),
    answer("optimal", 100, 99.6),
    answer("optimal", 100, 99.6),
    answer("time-limit", 100, 70),
  ]);
});

test("a wide gap is not taken for round-off when costs are in millions", () => {
  const solved = [answer("time-limit", 0.004, 0.0035)];
  expect(nested(solved, 0.01, 2 ** -20)).toEqual(solved);
});

test("a memory sweep never rises, in any order", async () => {
  const options = { uncertainty: box(0.05), gap: 0.05, memories: [2, 0, 1] };
  const rows = await memorySweep(await loadCase("six-bus-slow"), options);
  expect(rows.map(({ memory }) => memory)).toEqual(options.memories);
  const rising = rows.toSorted((one, other) => one.memory - other.memory);
  rising.slice(1).forEach(({ cost, bound }, before) => {
    expect(cost).toBeLessThanOrEqual(rising[before].cost);
    expect(bound).toBeLessThanOrEqual(rising[before].bound);
    expect(cost - bound).toBeLessThanOrEqual(0.05001 * cost);
  });
});

test("a rule's cost never falls as θ grows, however wide the gap", async () => {
  const levels = [0.0502, 0.05, 0.0501, 0.049];
  const rows = await thetaSweep(await loadCase("six-bus-slow"), { levels, models: ["affine"], gap: 0.1 });
  const costs = rows.map(({ cost }) => cost);
  expect(costs.filter(Boolean)).toHaveLength(4);
  expect(costs).toEqual(costs.toSorted((one, other) => one - other));
});

test.each([
  [town, 0.3],
  [{ ...town, loads: [{ id: "town", bus: "A", forecast: [50] }] }, 1],
])("largestTheta tells its progress, which ends at its total: %#", async (system, theta) => {
  const heard = [];
  expect(await largestTheta(system, { onProgress: (state) => heard.push(state) })).toMatchObject({ theta });
  expect(heard[0].done).toBe(1);
  expect(heard.at(-1).done).toBe(heard.at(-1).total);
  expect(heard.every(({ done, total }) => done <= total)).toBe(true);
});
