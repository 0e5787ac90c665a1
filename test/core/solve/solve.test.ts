import { describe, expect, test } from "vitest";
import {
  affine,
  boundedErrors,
  box,
  budget,
  certify,
  largestTheta,
  loadCase,
  solve,
  syntheticGrid,
} from "../../../src";
import { loadSolver } from "../../../src/core/milp/runtime";
import { Relaxation } from "../../../src/search/relaxation";
import { search } from "../../../src/search/search";
import { sessionFor } from "../../support/paths";
import { refusal } from "../../support/cases";
import { costOf, edge, solved, twoUnits } from "../../support/systems";

test("among equally robust rules, the cheapest at the forecast", async () => {
  // Wind of 40 ± 20 and demand of 100. The worst case is 80 MW at 10 either way, but a rule that always curtails
  // down to 20 would pay that at the forecast too, where 60 MW is enough.
  const system = {
    ...twoUnits([100]),
    renewables: [{ id: "W", bus: "A", kind: "wind", curtailable: true, forecast: [40] }],
  };
  const plan = await solved(system, { uncertainty: box({ wind: 0.5 }) });
  expect(plan.objective).toBeCloseTo(800, 4);
  expect(plan.nominalCost).toBeCloseTo(600, 4);
  expect(plan.nominalBound).toBeCloseTo(600, 4);
});

test("a static plan lists its reference unit's gains", async () => {
  const plan = await solved(edge("wind-surplus"), { uncertainty: box({ demand: 0.1, wind: 0.01 }), rule: "static" });
  expect(plan.gains.filter(({ period }) => period === 1)).toEqual([
    { target: "Cheap", period: 1, signal: "W", lag: 0, value: -1 },
    { target: "Cheap", period: 1, signal: "demand", lag: 0, value: 1 },
  ]);
});

test("lopsided bounds cost their own upper end", async () => {
  const uncertainty = boundedErrors({ D: { lower: [-5], upper: [30] } });
  expect(await costOf(twoUnits([80]), { uncertainty })).toBeCloseTo(100 * 10 + 10 * 50, 4);
});

test("a fractional budget spends itself on the largest errors", async () => {
  const loads = [40, 20, 10].map((power) => ({ id: `D${power}`, bus: "A", forecast: [power] }));
  expect(await costOf({ ...twoUnits([]), loads }, { uncertainty: budget(box(0.1), 1.5) })).toBeCloseTo(
    10 * (70 + 4 + 1),
    4,
  );
});

test("an energy cap holds for every error", async () => {
  const constraints = [{ name: "fuel", terms: [{ unit: "Cheap", output: 1 }], atMost: 100 }];
  const plan = await solved(twoUnits([60, 60]), { uncertainty: box(0.1), constraints });
  expect(plan.objective).toBeCloseTo(100 * 10 + 32 * 50, 4);
  const tighter = { ...plan, options: { ...plan.options, constraints: [{ ...constraints[0], atMost: 90 }] } };
  expect(certify(tighter).breaches).toMatchObject([
    { constraint: "constraint", element: "fuel", margin: expect.closeTo(-10, 4) },
  ]);
});

describe("reserves", () => {
  const dear = { fixedCost: 7, initialHours: -1 };
  test("bring on a unit when the others lack headroom", async () => {
    expect(await costOf(twoUnits([80], {}, dear), { reserve: { up: 20 } })).toBeCloseTo(800, 4);
    expect(await costOf(twoUnits([80], {}, dear), { reserve: { up: 21 } })).toBeCloseTo(807, 4);
  });

  test("count only what the ramp can deliver", async () => {
    // From 75 the cheap unit reaches 85, so at 80 it holds 5 MW.
    const system = twoUnits([80], { initialPower: 75, rampUp: 10 }, dear);
    const plan = await solved(system, { reserve: { up: 5 } });
    expect(plan.objective).toBeCloseTo(800, 4);
    expect(await costOf(system, { reserve: { up: 6 } })).toBeCloseTo(807, 4);
    const { breaches } = certify({ ...plan, options: { ...plan.options, reserve: { up: 6 } } });
    expect(breaches).toMatchObject([{ constraint: "upReserve", margin: expect.closeTo(-1, 6) }]);
  });

  test("down, need output above the minimum", async () => {
    expect(await costOf(twoUnits([80], { pMin: 60 }), { reserve: { down: 30 } })).toBeCloseTo(80 * 50, 4);
  });
});

// The known answers have the last feasible θ and the first infeasible one for every model.
test("the largest θ of six-bus under the static model is 0.25", async () => {
  const found = await largestTheta(await loadCase("six-bus"), { rule: "static" });
  expect(found.theta).toBe(0.25);
  expect(found.explanation.causes).not.toEqual([]);
});

test("the largest θ may be none, or all", async () => {
  expect((await largestTheta(edge("load-behind-weak-line"))).theta).toBeNull();
  expect(await largestTheta(twoUnits([50]))).toEqual({ theta: 1 });
  expect((await largestTheta(twoUnits([160]), { step: 0.001, uncertainty: box({ demand: 0.05 }) })).theta).toBe(0.25);
});

test("a grid large enough for the neighbourhood search is certified, and reports bounds that only close", async () => {
  const heard = [];
  const options = {
    uncertainty: box({ wind: 0.1, solar: 0.1, demand: 0.03 }),
    gap: 0.01,
    onProgress: (round) => heard.push(round),
  };
  const plan = await solve(syntheticGrid({ buses: 30, units: 16, plants: 8, seed: 2 }), options);
  expect(plan.rounds[0].variables).toBeGreaterThan(2500);
  expect(plan.gap).toBeLessThanOrEqual(0.01);
  expect(certify(plan).robust).toBe(true);
  expect(heard).toEqual(expect.arrayContaining(plan.rounds));
  const bounds = plan.rounds.map(({ bound }) => bound);
  expect(bounds).toEqual(bounds.toSorted((first, second) => first - second));
});

test("a neighbourhood that leaves out the plan in hand can still be searched", async () => {
  await loadSolver();
  const session = sessionFor(twoUnits([50]));
  const relaxation = new Relaxation(session, search(session));
  expect(session.best.cost).toBe(500);
  expect(relaxation.solveInteger({ gap: 0 }, [[0, 0]]).objective).toBe(2500);
  relaxation.dispose();
});

test("a time limit gives a robust plan with its bound, or none", async () => {
  const plan = await solve(syntheticGrid({ buses: 40, units: 30, seed: 1 }), {
    uncertainty: box(0.03),
    gap: 0,
    timeLimit: 3,
  });
  expect(plan.status).toBe("time-limit");
  if (plan.objective === null) return expect(plan.gains).toEqual([]);
  expect(plan.bound).toBeLessThan(plan.objective);
  expect(certify(plan).robust).toBe(true);
});

test("a signal stops a solve, and the next one works", async () => {
  const controller = new AbortController();
  const options = { gap: 0, signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) };
  await expect(solve(syntheticGrid({ buses: 60, units: 40 }), options)).rejects.toThrow("enough");
  expect((await solve(twoUnits([50]))).objective).toBe(500);
});

test("a model too large for the solver is refused, with what to try", async () => {
  const options = { uncertainty: box(0.05), rule: affine({ memory: 23 }), method: "full" };
  expect(await refusal(() => solve(syntheticGrid({ buses: 200, units: 100, plants: 60 }), options))).toMatch(
    /too large.*method "auto"/,
  );
});

test("all that is wrong with the options is said at once", async () => {
  const constraints = [{ name: "cap", terms: [{ unit: "Cheep", output: 1, periods: [3] }] }];
  const message = await refusal(() =>
    solve(twoUnits([50]), { timelimit: 5, gap: 1, security: "n1", reserve: { up: [1, 2] }, constraints }),
  );
  for (const part of [
    '"timeLimit"?',
    "write 0.01",
    '"n-1"?',
    "2 values for 1 periods",
    '"Cheap"?',
    "3 is above 1",
    "needs atMost",
  ]) {
    expect(message).toContain(part);
  }
});
