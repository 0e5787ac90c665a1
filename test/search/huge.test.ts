// What only a fleet of hundreds needs: the Lagrangian bound, rules by their ends, and limits on effort and memory.
import { afterEach, expect, test, vi } from "vitest";
import { box, certify, syntheticGrid } from "../../src";
import { highs, loadSolver } from "../../src/core/milp/runtime";
import { firstPartition } from "../../src/search/aggregation/first-partition";
import { lagrangianFixings } from "../../src/search/lagrangian/dual-ascent";
import { solveHere } from "../../src/studies/solving/here";
import { HUGE, sessionFor } from "../support/paths";
import { dice, seeds, solved, widerSystem } from "../support/systems";

afterEach(() => vi.restoreAllMocks());

function lagrangian(system, options?) {
  const session = sessionFor(system, options, HUGE);
  return { fixings: lagrangianFixings(session), bound: session.bound * session.costUnit };
}

test("the Lagrangian prices fix the units that are not marginal, and bound the cost", async () => {
  const unit = (id, variableCost) => ({ id, bus: "1", pMax: 100, variableCost, fixedCost: 200 });
  const { fixings, bound } = lagrangian({
    generators: [unit("cheap", 10), unit("marginal", 30), unit("dear", 90)],
    loads: [{ id: "town", bus: "1", forecast: [150] }],
  });
  expect(fixings[0]).toEqual([[1], [null], [0]]);
  // The best price is 32, at which the marginal unit pays half of its fixed cost.
  const best = 200 + 100 * 10 + 100 + 50 * 30;
  expect(bound).toBeLessThanOrEqual(best + 1e-6);
  expect(bound).toBeGreaterThan(0.995 * best);
});

test("the Lagrangian bound is never above the full model's optimum", async () => {
  let compared = 0;
  for (const seed of seeds(25)) {
    const roll = dice(seed, 7);
    const system = { ...widerSystem(seed, { units: [3, 4], periods: [3, 5] }), storage: undefined };
    const options = {
      security: "base",
      ...roll.pick([{ reserve: { up: 20 } }, { uncertainty: box(0.1), rule: "static" }, {}]),
    };
    const [{ objective }, { bound }] = [
      await solved(system, { ...options, method: "full" }),
      lagrangian(system, options),
    ];
    if (objective === null || bound === -Infinity) continue;
    compared++;
    expect(bound, system.name).toBeLessThan(objective + 1e-7 * Math.abs(objective));
  }
  expect(compared).toBeGreaterThan(8);
});

test("a pump that is on, at an output that is not given, may stop at once", () => {
  const generators = [
    { id: "gas", bus: "1", pMax: 100, variableCost: 10 },
    { id: "pump", bus: "1", pMin: -30, pMax: -5, variableCost: 0, fixedCost: 400, initialHours: 2 },
  ];
  const { bound } = lagrangian({ generators, loads: [{ id: "town", bus: "1", forecast: [50] }] });
  expect(bound).toBeLessThanOrEqual(50 * 10 + 1e-6);
  expect(bound).toBeGreaterThan(0.99 * 50 * 10);
});

test("a fleet with no costs has the bound 0 before any linear program", async () => {
  const generators = Array.from({ length: 5 }, (_, n) => ({ id: `G${n}`, bus: "1", pMax: 100, variableCost: 0 }));
  const system = { generators, loads: [{ id: "town", bus: "1", forecast: [130, 270, 410] }] };
  expect(lagrangian(system).bound + 0).toBe(0);
  expect(await solved(system, {}, HUGE)).toMatchObject({ status: "optimal", objective: 0, gap: 0 });
});

test("a rule written by its ends has the optimum of one written by its gains, in fewer rows", async () => {
  await loadSolver();
  const system = syntheticGrid({ buses: 8, units: 6, plants: 3, periods: 3, seed: 2 });
  const solveRelaxation = (settings?) => {
    const session = sessionFor(system, { uncertainty: box(0.05) }, settings);
    const commitment = system.generators.map(() => [1, 1, 1]);
    const model = session.build({
      partition: firstPartition(session.problem),
      approximation: "relaxation",
      commitment,
    });
    return { rows: model.robust.program.rows.length, cost: session.solveLinear(model).outcome.objective };
  };
  const [byGains, byEnds] = [solveRelaxation(), solveRelaxation(HUGE)];
  expect(byGains.cost).toBeLessThan(Infinity);
  expect(byEnds.cost / byGains.cost).toBeCloseTo(1, 7);
  expect(byEnds.rows).toBeLessThan(byGains.rows);
});

test("a limit on effort stops a linear program in its middle, at the same place every time", async () => {
  await loadSolver();
  const system = syntheticGrid({ buses: 20, units: 12, plants: 4, periods: 8, seed: 1 });
  const attempt = (allowed) => {
    const session = sessionFor(system, { uncertainty: box(0.05) });
    const model = session.build({ partition: firstPartition(session.problem), approximation: "relaxation" });
    const { context } = session;
    const before = context.effort;
    const { status } = context.withinEffort(allowed, () => session.solveLinear(model, () => true)).outcome;
    return { status, spent: context.effort - before };
  };
  const whole = attempt(Infinity);
  const half = attempt(whole.spent / 2);
  expect([whole.status, half.status]).toEqual(["optimal", "stopped"]);
  expect(half.spent).toBeGreaterThan(0.4 * whole.spent);
  expect(half.spent).toBeLessThanOrEqual(whole.spent / 2 + 1);
  expect(attempt(whole.spent / 2)).toEqual(half);
});

test("a solver that runs out of memory leaves the plan in hand, or else says what to try", async () => {
  const system = syntheticGrid({ buses: 8, units: 4, plants: 2, periods: 4, seed: 1 });
  const { options } = await solved(system, { uncertainty: box(0.05) });
  const prototype = highs.withModel((model) => Object.getPrototypeOf(model));
  const runOut = () => vi.spyOn(prototype, "getModelStatus").mockReturnValue(18);
  const plan = await solveHere({ system, options }, ({ candidate }) => candidate && runOut());
  expect(plan.warnings.join()).toMatch(/ran out of its 2 GiB of memory. This is the best plan found before that/);
  expect(certify(plan).robust).toBe(true);
  await expect(solveHere({ system, options })).rejects.toThrow(/ran out of its 2 GiB of memory. Try a wider gap/);
});
