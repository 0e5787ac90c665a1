// Combinations of options under which a shortcut of the search does not hold, and what becomes of a false proof.
import { afterEach, expect, test, vi } from "vitest";
import { box, certify, syntheticGrid } from "../../src";
import { checkCase } from "../../src/core/case/check-case";
import { highs, loadSolver } from "../../src/core/milp/runtime";
import { checkOptions } from "../../src/core/problem/options";
import { RobustProgram } from "../../src/core/robust/robust-program";
import { solveWith } from "../../src/core/solve/solve-with";
import { firstPartition } from "../../src/search/aggregation/first-partition";
import { auto } from "../../src/search/auto";
import { followedBy, HUGE, LARGE, sessionFor } from "../support/paths";
import { fault, solved, twoUnits } from "../support/systems";

afterEach(() => vi.restoreAllMocks());

const solvedFault = (name, options = {}, settings?) =>
  solved(fault(name), { security: "base", ...fault(`${name}.options`), ...options }, settings);

test("the pessimistic rule is priced at its own errors under the forecast objective", async () => {
  // The line takes 90 MW: 80 of wind and 10 at 1. The other 60 cost 10.
  expect(await solvedFault("pessimistic-forecast")).toMatchObject({
    objective: expect.closeTo(610),
    bound: expect.closeTo(610),
  });
  const system = fault("pessimistic-forecast");
  const plan = await solved(
    { ...system, generators: system.generators.slice(0, 2) },
    fault("pessimistic-forecast.options"),
  );
  expect(plan.objective).toBeCloseTo(610);
});

test.each(["auto", "full"])(
  "the static rule's ceilings see each signal under limits across periods, by %s",
  async (method) => {
    // W2 may be 10 MW short in both periods, and W1 in one: 230 MWh at 10, and 30 of them at 40 more.
    expect(await solvedFault("static-curve", { method })).toMatchObject({
      objective: expect.closeTo(3500),
      warnings: [],
    });
  },
);

test("a ceiling that overstates is warned of, and an exact one is not", async () => {
  const plan = await solvedFault("affine-curve");
  expect(plan.dearestCost).toBeCloseTo(2500);
  expect(plan.warnings.join()).toMatch(/overstate: the dearest day found costs 2500, and none can cost more than 2700/);
  expect(await solvedFault("affine-curve", { uncertainty: box({ wind: 0.5 }) })).toMatchObject({
    objective: expect.closeTo(3000),
    warnings: [],
  });
});

test("the static rule with curves is the cheapest at the forecast among its equals", async () => {
  // From 40 to 50 MW of the curved unit the worst case is the same, and at the forecast 50 is cheapest.
  const system = twoUnits([100], { costSteps: [{ above: 50, cost: 30 }] }, { variableCost: 30 });
  const plan = await solved(system, { uncertainty: box(0.1), rule: "static" });
  expect(plan).toMatchObject({
    objective: expect.closeTo(2300),
    nominalCost: expect.closeTo(2000),
    nominalBound: expect.closeTo(2000),
  });
});

test.each([
  [
    "unit",
    (system) => ({
      generators: [...system.generators, { id: "Last", bus: system.buses[0], pMax: 100, variableCost: 1e9 }],
    }),
  ],
  [
    "step",
    ({ generators: [first, ...others] }) => ({
      generators: [{ ...first, pMax: first.pMax + 1, costSteps: [{ above: first.pMax, cost: 1e9 }] }, ...others],
    }),
  ],
  ["shedding price", ({ loads }) => ({ loads: loads.map((load) => ({ ...load, sheddingCost: 1e9 })) })],
])("an unused %s at a billion a MWh changes nothing", async (_, change) => {
  const system = syntheticGrid({ buses: 12, units: 10, plants: 3, periods: 8, seed: 4 });
  const plan = await solved({ ...system, ...change(system) }, { uncertainty: box(0.03), gap: 1e-4 });
  expect(plan.status).toBe("optimal");
  expect(plan.nominalCost / 69322).toBeCloseTo(1, 3);
});

test("the program on which presolve never returned", async () => {
  const plan = await solvedFault("solver-hang", {}, LARGE);
  expect(plan.objective).toBeCloseTo(1.15028, 4);
});

test("presolve's word that a program is infeasible is never taken", async () => {
  const system = syntheticGrid({ buses: 12, units: 10, plants: 3, periods: 4, seed: 4 });
  const options = { uncertainty: box(0.03), gap: 1e-6 };
  const { objective } = await solved(system, options);
  const prototype = highs.withModel((model) => Object.getPrototypeOf(model));
  const { getModelStatus } = prototype;
  vi.spyOn(prototype, "getModelStatus").mockImplementation(function () {
    return this.options.get("presolve") === "off" ? getModelStatus.call(this) : highs.constants.modelStatus.infeasible;
  });
  expect((await solved(system, options, LARGE)).objective / objective).toBeCloseTo(1, 5);
});

test.each([1e6, Infinity])(
  "a bound of %d above a certified cost gives way to one that holds, with a warning",
  async (bound) => {
    const system = checkCase(twoUnits([50], { fixedCost: 100 }));
    const faulty = followedBy(auto(), (session) => (session.bound = bound));
    const plan = await solveWith(faulty, { system, options: checkOptions(system, { uncertainty: box(0.1) }) });
    // The relaxation runs 55 % of the cheap unit.
    expect(plan).toMatchObject({ status: "time-limit", objective: expect.closeTo(650), bound: expect.closeTo(605) });
    expect(plan.warnings.join()).toContain("false bound");
    expect(certify(plan).robust).toBe(true);
  },
);

test("a pause that beats the ramp is warned of, up or down", async () => {
  // By a pause, a gives 0, 60, 75 and 90 MW.
  const plan = await solved(fault("restart-beats-ramp"));
  expect(plan.objective).toBeCloseTo((225 * 10 + 175 * 100) / 4);
  expect(plan.warnings.join()).toMatch(
    /Unit a stops in period 1 and restarts in period 2.*60 MW.*allows 30.*startupLimit/,
  );
  const slow = { rampUp: 60, rampDown: 60, initialHours: 5, initialPower: 60, minUp: 0, minDown: 0 };
  const down = await solved({ ...twoUnits([0, 5], slow), periodHours: 0.25 });
  expect(down.warnings.join()).toMatch(/55 MW.*allows 30.*shutdownLimit/);
  expect((await solved({ ...twoUnits([0, 40], slow), periodHours: 0.25 })).warnings).toEqual([]);
});

test("a cut that a MILP's tolerance lets be broken is not written again and again", async () => {
  const { system, options } = fault("repeated-cut");
  const separate = vi.spyOn(RobustProgram.prototype, "separate");
  const { explanation } = await solved(system, { ...options, timeLimit: 20 });
  expect(explanation.causes.map(({ constraint }) => constraint)).toContain("shortage");
  expect(separate.mock.calls.length).toBeLessThan(100);
});

test("after a crash in presolve the search goes on to the optimum", async () => {
  const { system, options } = fault("presolve-crash");
  const full = await solved(system, { ...options, method: "full" });
  const first = highs;
  // Whether this case crashes depends on what the solver's memory held before, so the crash is forced as well.
  const prototype = highs.withModel((model) => Object.getPrototypeOf(model));
  vi.spyOn(prototype, "run").mockImplementationOnce(() => {
    throw new WebAssembly.RuntimeError("memory access out of bounds");
  });
  const plan = await solved(system, { ...options, gap: 1e-3 }, LARGE);
  expect(highs, "a new solver was loaded").not.toBe(first);
  expect(plan.status).toBe("optimal");
  expect(plan.objective / full.objective).toBeCloseTo(1, 2);
});

test("over an ellipsoid, the bound that puts memory off keeps its ceilings' gains finite", async () => {
  const { system, options } = fault("tilting-ceiling");
  await loadSolver();
  const session = sessionFor(system, options);
  const { outcome } = session.solveLinear(
    session.build({ partition: firstPartition(session.problem), approximation: "relaxation" }),
  );
  expect(outcome.objective).toBeCloseTo(5444.39, 1);
  expect(Math.max(...outcome.values)).toBeLessThan(1e5);
});

test("a wide model under a budget, whose peak net load need not be at a signal's top, has the full optimum", async () => {
  const { system, options } = fault("anchor-at-the-bottom");
  const full = await solved(system, { ...options, method: "full", gap: 1e-4 });
  const plan = await solved(system, { ...options, gap: 1e-3 }, HUGE);
  expect(plan.objective / full.objective).toBeCloseTo(1, 2);
});

test("the static rule shares out the net error, where correlated wind rises with the demand", async () => {
  const { system, options } = fault("wind-with-demand");
  const [full, plan] = [
    await solved(system, { ...options, method: "full", gap: 1e-4 }),
    await solved(system, { ...options, gap: 1e-4 }),
  ];
  expect(plan.status).toBe("optimal");
  expect(plan.objective / full.objective).toBeCloseTo(1, 3);
});

test("a bound at the forecast is kept where only the rows' tolerance puts it above the plan", async () => {
  // Over this ellipsoid a millionth of a MW is worth cents at the forecast. The full model's plan costs 2339.447 too.
  const { system, options } = fault("dear-tolerance");
  const plan = await solved(system, { ...options, gap: 1e-7 });
  expect(plan.objective).toBeCloseTo(2339.447, 3);
  expect(plan.nominalBound).toBeCloseTo(plan.nominalCost, 4);
});
