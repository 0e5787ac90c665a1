import { expect, test } from "vitest";
import { loadCase, replay } from "../../../src";
import { solved, twoUnits } from "../../support/systems";
import { widerSystem } from "./replay-support";

const times = (system, rate) =>
  JSON.parse(JSON.stringify(system), (name, value) => (/cost$/i.test(name) ? value * rate : value));

test.each([1e-3, 1, 40, 150, 4000, 1e6])("six-bus with costs × %d replays as it was planned", async (rate) => {
  const plan = await solved(times(await loadCase("six-bus"), rate));
  const day = await replay(plan, {});
  expect([day.unservedEnergy, day.spill, day.overload]).toEqual([0, 0, 0]);
  expect(day.cost / plan.objective).toBeCloseTo(1, 7);
});

test("the default prices rise only with costs that come near them, and a given one stays", async () => {
  const run = async (variableCost, prices = {}) =>
    replay(await solved(twoUnits([150], {}, { variableCost })), { D: [60] }, { prices });
  expect((await run(500)).cost).toBe(100 * 10 + 100 * 500 + 10 * 10_000);
  expect((await run(20_000)).cost).toBe(100 * 10 + 100 * 20_000 + 10 * 1e7);
  expect((await run(20_000, { spill: 3 })).prices).toEqual({ shedding: 1e7, spill: 3, overload: 1e6, shortfall: 5e6 });
});

test("a day with stores, shedding and overloads costs the same in another currency", async () => {
  let checked = 0;
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    // One period, since a tie between dispatches can change what later periods cost.
    const { system, errors } = widerSystem(seed, { periods: [1, 1] });
    const plan = await solved(system);
    if (plan.objective === null) continue;
    const { cost } = await replay(plan, errors);
    expect((await replay({ ...plan, case: times(plan.case, 1e4) }, errors)).cost / cost).toBeCloseTo(1e4, 2);
    checked++;
  }
  expect(checked).toBeGreaterThan(2);
});

test.each([1e-3, 1, 1e3])("a quick unit of %d × 5 MW starts rather than load being shed", async (size) => {
  const quick = { pMax: 5 * size, variableCost: 300, startupCost: 60, quick: true, initialHours: -1 };
  const plan = await solved(twoUnits([4.5 * size], { pMax: 5 * size }, quick));
  const day = await replay(plan, { D: [2 * size] });
  expect([day.unservedEnergy, day.commitment.Dear]).toEqual([0, [1]]);
  expect(day.cost).toBeCloseTo(60 + size * (5 * 10 + 1.5 * 300), 6);
});
