import { expect, test } from "vitest";
import { randomStream } from "../../../src/core/basics/random";
import { caseWarnings } from "../../../src/core/case/warnings";
import { box } from "../../../src/core/problem/uncertainty";
import { solve } from "../../../src/studies/jobs/solve";
import { syntheticGrid } from "../../../src/studies/synthetic/synthetic-grid";

test("has the size asked for, and depends only on its options", () => {
  const options = { buses: 300, units: 100, plants: 60, periods: 30 };
  const system = syntheticGrid(options);
  const sizes = [system.buses, system.lines, system.generators, system.renewables, system.loads[0].forecast];
  expect(sizes.map(({ length }) => length)).toEqual([300, 420, 100, 60, 30]);
  expect(caseWarnings(system)).toEqual([]);
  expect(syntheticGrid(options)).toStrictEqual(system);
  expect(syntheticGrid({ ...options, seed: 2 }).lines).not.toEqual(system.lines);
});

test("checks its options", () => {
  expect(() => syntheticGrid({ buses: 6, unit: 2 } as never)).toThrow('Did you mean "units"?');
  expect(() => syntheticGrid({ buses: 1e6 })).toThrow("above 5000");
  expect(() => syntheticGrid({ buses: 6, congestion: 3 })).toThrow("0.03 for 3 %");
});

test.each([...Array(10).keys()])("is feasible under N-1 and the promised errors (seed %i)", async (seed) => {
  const random = randomStream(seed);
  const upTo = (most: number) => Math.floor(random() * (most + 1));
  const options = { buses: 2 + upTo(14), units: 1 + upTo(6), plants: upTo(5), periods: 1 + upTo(25) };
  const system = syntheticGrid({ ...options, seed, congestion: seed % 2 ? 1 : 0.03 });
  const theta = Object.fromEntries(system.renewables.map(({ kind }) => [kind, 0.1]));
  const plan = await solve(system, { uncertainty: box({ ...theta, demand: 0.05 }), objective: "forecast", gap: 0.05 });
  expect(plan.status).toBe("optimal");
});

test.each([1, 2, 3])("the grid raises the cost (seed %i)", async (seed) => {
  const system = syntheticGrid({ buses: 30, periods: 14, seed });
  const [free, secure] = [await solve(system, { security: "none" }), await solve(system, { gap: 1e-3 })];
  expect(secure.bound).toBeGreaterThan(1.002 * free.objective!);
});
