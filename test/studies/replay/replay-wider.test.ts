import { expect, test } from "vitest";
import { replay, solveScenarios } from "../../../src";
import { refusal } from "../../support/cases";
import { edge, seeds, solved, twoUnits } from "../../support/systems";
import { widerSystem } from "./replay-support";

const store = { id: "S", bus: "A", maxEnergy: 40, initialEnergy: 20, maxCharge: 20, maxDischarge: 20 };
const off = { forced: 0, initialHours: -1 };

test("energies are MWh whatever the period", async () => {
  const plan = await solved({ ...twoUnits([90, 90], {}, off), periodHours: 0.25 });
  expect(await replay(plan, { D: [0, 30] })).toMatchObject({ unservedEnergy: 5, operatingCost: 475, cost: 50_475 });
});

test("a store is redispatched, and what it lacks at the end is priced", async () => {
  const plan = await solved({ ...twoUnits([90, 90, 90], {}, off), storage: [{ ...store, dischargeCost: 1 }] });
  const refilled = await replay(plan, { D: [25, 0, 0] });
  expect(refilled).toMatchObject({ unservedEnergy: 0, shortfall: 0, cost: 2950 + 15 });
  expect(refilled.storage[0]).toEqual({ store: "S", period: 1, charge: 0, discharge: 15, energy: 5 });
  const late = await replay(plan, { D: [0, 0, 25] }, { prices: { shortfall: 300 } });
  expect(late).toMatchObject({ unservedEnergy: 0, shortfall: 15, cost: 2800 + 15 + 15 * 300 });
  expect(late.periods.map(({ shortfall }) => shortfall)).toEqual([0, 0, 15]);
});

test("a store that does not regulate keeps its schedule, even when no load is left to take it", async () => {
  const plan = await solved({ ...twoUnits([80, 120], {}, off), storage: [{ ...store, regulating: false }] });
  const result = await replay(plan, { D: [30, -120] });
  expect(result.storage.map(({ energy }) => energy)).toEqual([40, 20]);
  expect(result).toMatchObject({ unservedEnergy: 30, spill: 20 });
});

test("costs follow the true curve and the time off", async () => {
  const cheap = { costSteps: [{ above: 60, cost: 20 }], initialHours: -5, startupSteps: [{ after: 4, cost: 70 }] };
  const result = await replay(await solved(twoUnits([50], cheap, off)), { D: [30] });
  expect(result.cost).toBe(600 + 400 + 70);
});

test("a load's and a line's own prices come first, and are paid once", async () => {
  const system = edge("load-behind-weak-line");
  system.loads[0].forecast = [40, 70, 40];
  system.loads[0].sheddingCost = 200;
  expect(await replay(await solved(system), { D: [0, 5, 0] })).toMatchObject({
    unservedEnergy: 25,
    overload: 0,
    operatingCost: 1300,
    cost: 1300 + 25 * 200,
  });
  system.lines[0].overloadCost = 30;
  expect(await replay(await solved(system), { D: [0, 5, 0] }, { prices: { overload: 1e5 } })).toMatchObject({
    unservedEnergy: 0,
    overload: 25,
    cost: 1550 + 25 * 30,
  });
});

test("a commitment for scenarios is replayed like any other", async () => {
  const system = twoUnits([90], { regulating: false }, { fixedCost: 5, initialHours: -1 });
  const plan = await solveScenarios(system, [{ D: [-10] }, { D: [20] }]);
  expect((await replay(plan, { D: [5] })).cost).toBeCloseTo(800 + 15 * 50 + 5);
  const none = await solveScenarios(system, [{ D: [200] }]);
  expect(await refusal(() => replay(none, {}))).toContain("infeasible");
});

test("with no errors a plan of the wider model costs what it said, and no errors make a replay throw", async () => {
  const prices = { shedding: 1e6, spill: 1e6, overload: 1e6 };
  let count = 0;
  for (const seed of seeds(12)) {
    const { system, errors } = widerSystem(seed);
    const plan = await solved(system);
    if (plan.objective === null) continue;
    count++;
    expect((await replay(plan, {}, { prices })).cost, `seed ${seed}`).toBeCloseTo(plan.objective, 2);
    const result = await replay(plan, errors);
    expect(result.cost).toBeGreaterThanOrEqual(result.operatingCost);
    for (const { energy } of result.storage) expect(Math.abs(energy - 20)).toBeLessThan(20 + 1e-6);
  }
  expect(count).toBeGreaterThan(5);
});
