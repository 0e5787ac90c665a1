// The decomposition by period and by source, forced on small cases.
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { affine, box, budget, certify, syntheticGrid } from "../../src";
import { checkCase } from "../../src/core/case/check-case";
import { Operation } from "../../src/core/plan/operation";
import { meritOrderBound } from "../../src/core/plan/merit-order-bound";
import { checkOptions } from "../../src/core/problem/options";
import { problemOf } from "../../src/core/problem/problem";
import { solveWith } from "../../src/core/solve/solve-with";
import { auto } from "../../src/search/auto";
import { chordsOf } from "../../src/search/decomposition/chords";
import { DECOMPOSED } from "../support/paths";
import { dice, seeds, solved, twoUnits, widerSystem } from "../support/systems";

const farm = (id, bus, forecast) => ({ id, bus, kind: "wind", curtailable: true, forecast });
const congested = (seed, periods = 2) =>
  syntheticGrid({ buses: 10, units: 5, plants: 5, periods, congestion: 0.3, seed });

/** With every unit always on and no ramps, the periods are independent. */
const unlinked = (system) => ({
  ...system,
  generators: system.generators.map(({ id, bus, pMax, variableCost }) => ({ id, bus, pMax, variableCost, forced: 1 })),
  loads: system.loads.map((load) => ({ ...load, sheddingCost: 500 })),
});

test("a unit takes the surplus of a farm, as far as the line to it allows", async () => {
  // The hill has 40 ± 20 MW behind a line of 50 MW. An affine rule sends 20 to 50, and so 35 at the forecast.
  const system = {
    referenceBus: "town",
    generators: [{ id: "gas", bus: "town", pMax: 300, variableCost: 10 }],
    lines: [{ id: "weak", from: "hill", to: "town", reactance: 0.1, limit: 50 }],
    renewables: [farm("hill", "hill", [40])],
    loads: [{ id: "town", bus: "town", forecast: [100] }],
  };
  const plan = await solved(system, { uncertainty: box({ wind: 0.5 }), security: "base" }, DECOMPOSED);
  expect(plan).toMatchObject({ objective: expect.closeTo(800), nominalCost: expect.closeTo(650) });
  expect(plan.gains).toContainEqual({ target: "gas", period: 1, signal: "hill", lag: 0, value: expect.closeTo(-0.75) });
  expect(plan).toMatchObject({ nominalBound: expect.closeTo(650), warnings: [] });

  // With a cost curve the only bound is a dispatch for the forecast alone, which uses all 40 MW.
  const curved = { ...system, generators: [{ ...system.generators[0], costSteps: [{ above: 200, cost: 20 }] }] };
  const unproven = await solved(curved, { uncertainty: box({ wind: 0.5 }), security: "base" }, DECOMPOSED);
  expect(unproven).toMatchObject({ nominalCost: expect.closeTo(650), nominalBound: expect.closeTo(600) });
  expect(unproven.warnings[0]).toBe(
    "At the forecast the plan curtails 5 MWh, which is 5 MWh more than a dispatch for the forecast alone. " +
      "An equally robust rule may cost up to 50 less at the forecast.",
  );
});

test("with independent periods, it reaches the forecast optimum of the full model by itself, and proves it", async () => {
  let congestedCases = 0;
  for (const seed of seeds(5)) {
    const system = unlinked(congested(seed));
    const options = {
      uncertainty: box({ wind: 0.4, solar: 0.4 }),
      objective: "forecast",
      security: seed % 2 ? "base" : "n-1",
    };
    const full = await solved(system, { ...options, method: "full" });
    const { rounds, objective } = await solved(system, { ...options, gap: 1e-6 }, DECOMPOSED);
    expect(objective / full.objective, system.name).toBeCloseTo(1, 5);
    expect(rounds.map(({ step }) => step)).toEqual(["commitment", "dispatch", "dispatch"]);
    expect(rounds[2].bound / full.objective, system.name).toBeCloseTo(1, 5);
    congestedCases += Number(rounds[0].bound < 0.9999 * full.objective);
  }
  expect(congestedCases, "the deterministic bound is not enough").toBeGreaterThan(1);
});

test.each([
  ["a box", { uncertainty: box({ wind: 0.3, solar: 0.3, demand: 0.02 }) }],
  ["memory", { uncertainty: box({ wind: 0.3, solar: 0.3 }), rule: affine({ memory: 1 }) }],
  ["the total error", { uncertainty: box({ wind: 0.1, demand: 0.02 }), rule: affine({ signals: "total" }) }],
  ["a budget", { uncertainty: budget(box({ wind: 0.3, solar: 0.3 }), 3.5) }],
])("with %s, ramps and a store, the second step stays within the gap and above its bound", async (_, more) => {
  const grid = congested(3, 4);
  const storage = [{ id: "S", bus: grid.buses[2], maxEnergy: 80, initialEnergy: 40, maxCharge: 20, maxDischarge: 20 }];
  const [system, options] = [
    { ...grid, storage },
    { ...more, security: "base", gap: 0.01 },
  ];
  const [full, plan] = [
    await solved(system, { ...options, method: "full", gap: 1e-4 }),
    await solved(system, options, DECOMPOSED),
  ];
  expect(plan.status).toBe("optimal");
  expect(plan.bound).toBeLessThanOrEqual(full.objective * (1 + 1e-7));
  expect(certify(plan)).toMatchObject({ robust: true, worstCost: expect.closeTo(plan.objective, 3) });
  expect(plan.nominalBound).toBeLessThanOrEqual(plan.nominalCost);
  expect(plan.nominalCost / full.nominalCost).toBeLessThan(1.02);
});

test("each half of a sweep is reported, so that an interrupt keeps it", async () => {
  const system = checkCase(unlinked(congested(1)));
  const options = checkOptions(system, { uncertainty: box({ wind: 0.3 }), gap: 0.01, security: "base" });
  const gains = new Set();
  await solveWith(auto(DECOMPOSED), { system, options }, ({ candidate }) => candidate && gains.add(candidate.days[0]));
  expect(gains.size).toBe(3);
});

test("the plan does not depend on the number of threads", async () => {
  const built = (module) => createRequire(__filename)(`../../dist/${module}`);
  const system = checkCase(congested(2, 8));
  const options = checkOptions(system, { uncertainty: box({ wind: 0.3, demand: 0.02 }), gap: 0.01, security: "base" });
  const solveOn = async (cores) => {
    const { PeriodThreads } = built("studies/jobs/period-threads");
    let [threads, [all, here]] = [undefined, [0, 0]];
    const method = built("search/auto").auto(DECOMPOSED, (problem, settings) => {
      threads = new PeriodThreads(problem, settings, cores);
      // This thread is slow until another has solved a period.
      const pause = () =>
        cores > 1 && all <= here + 4 && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);
      const solveAll = (tasks, solve) => {
        all += tasks.length;
        return threads.solveAll(tasks, (task) => (pause(), here++, solve(task)));
      };
      return { solveAll };
    });
    const { setpoint, gains, objective } = await built("core/solve/solve-with").solveWith(method, { system, options });
    threads.dispose();
    return { plan: { setpoint, gains, objective }, elsewhere: all - here };
  };
  const [one, two] = [await solveOn(1), await solveOn(2)];
  expect([one.elsewhere, two.elsewhere > 0]).toEqual([0, true]);
  expect(two.plan).toEqual(one.plan);
});

test("the chords of a group never understate its worst flow, and overstate it by at most their error", () => {
  for (const seed of seeds(20)) {
    const { between, whole } = dice(seed);
    const members = Array.from({ length: whole(1, 60) }, (_, bus) => ({ bus, width: between(0.1, 30) }));
    const [width, factors] = [
      members.reduce((sum, each) => sum + each.width, 0),
      members.map(() => between(-1, 1) ** 3),
    ];
    const { start, chords, error } = chordsOf({ members, width }, factors);
    for (let z = -1.2 * width; z < 1.2 * width; z += width / 37) {
      const exact = members.reduce((sum, each) => sum + each.width * Math.max(0, factors[each.bus] + z / width), 0);
      let [left, value] = [Math.max(0, z - start), 0];
      for (const { slope, length } of chords)
        [value, left] = [value + slope * Math.min(left, length), Math.max(0, left - length)];
      expect(value - exact).toBeGreaterThan(-1e-7);
      expect(value - exact).toBeLessThan(error + 1e-7);
    }
  }
});

test("the merit order bound is exact without a grid, and never above a deterministic optimum", async () => {
  const boundOf = (plan) => meritOrderBound(new Operation(problemOf(plan.case, plan.options), plan));
  const curved = twoUnits([150], { fixedCost: 7, costSteps: [{ above: 60, cost: 30 }] });
  expect(boundOf(await solved(curved))).toBeCloseTo(7 + 60 * 10 + 40 * 30 + 50 * 50);
  for (const seed of seeds(15)) {
    const plan = await solved(widerSystem(seed), { security: "base" });
    if (plan.objective === null) continue;
    expect(boundOf(plan), plan.case.name).toBeLessThanOrEqual(plan.objective + 1e-6);
    expect(boundOf(plan), plan.case.name).toBeGreaterThan(-Infinity);
  }
});
