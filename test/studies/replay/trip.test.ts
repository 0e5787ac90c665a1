import { expect, test } from "vitest";
import { carryOver, replay } from "../../../src";
import { refusal } from "../../support/cases";
import { dice, seeds, solved, twoUnits } from "../../support/systems";
import { widerSystem } from "./replay-support";

const stiff = { pMin: 40, minUp: 9, initialHours: 1, initialPower: 80, rampDown: 5, forced: 1, shutdownCost: 777 };
const outputOf = ({ units }, id) => units.filter(({ unit }) => unit === id).map(({ output }) => output);

test.each([false, true])(
  "a trip is unforeseen, and passes over all of the unit's limits (quick: %s)",
  async (quick) => {
    const cheap = { ...stiff, quick, fixedCost: 3, costSteps: [{ above: 70, cost: 12 }] };
    const system = twoUnits([80, 80, 80], cheap, { forced: 1, rampUp: 50 });
    const day = await replay(await solved(system), {}, { trip: { unit: "Cheap", period: 2 } });
    // Foreseeing it, the dear unit would have risen in period 1.
    expect([outputOf(day, "Cheap"), outputOf(day, "Dear")]).toEqual([
      [80, 0, 0],
      [0, 50, 80],
    ]);
    expect(day).toMatchObject({ commitment: { Cheap: [1, 0, 0] }, unservedEnergy: 30, operatingCost: 823 + 130 * 50 });
    expect(carryOver(day, twoUnits([50])).generators[0]).toMatchObject({ initialHours: -2, initialPower: 0 });
  },
);

test("a quick unit starts in place of one that does not regulate and trips in period 1", async () => {
  const system = twoUnits([80], { ...stiff, regulating: false }, { quick: true, initialHours: -5, startupCost: 9 });
  const day = await replay(await solved(system), {}, { trip: { unit: "Cheap", period: 1 } });
  expect(day).toMatchObject({ commitment: { Cheap: [0], Dear: [1] }, cost: 4009 });
});

test("until the trip the day is the same, and after it the rest balance", async () => {
  let count = 0;
  for (const seed of seeds(10)) {
    const { system, errors } = widerSystem(seed, { periods: [3, 5] });
    const { chance, pick } = dice(seed, 4);
    for (const unit of system.generators) unit.quick = chance(0.4);
    const plan = await solved(system);
    if (plan.objective === null) continue;
    count++;
    const trip = { unit: pick(system.generators).id, period: pick([2, 3]) };
    const [calm, day] = [await replay(plan, errors), await replay(plan, errors, { trip })];
    const before = ({ units }) => units.filter(({ period }) => period < trip.period);
    expect(before(day)).toEqual(before(calm));
    expect(
      outputOf(day, trip.unit)
        .slice(trip.period - 1)
        .filter(Boolean),
    ).toEqual([]);
    const sum = (rows, read) => rows.reduce((all, row) => all + read(row), 0);
    const actual = ({ id, forecast }) => sum([...forecast, ...errors[id]], Number);
    const given = sum(day.units, ({ output }) => output) + sum(day.storage, (row) => row.discharge - row.charge);
    const net = system.periodHours * (given + sum(system.renewables, actual) - sum(system.loads, actual));
    expect(net + day.unservedEnergy - day.spill - day.curtailment).toBeCloseTo(0, 4);
  }
  expect(count).toBeGreaterThan(4);
});

test("a plan that is secured against trips meets one with no load shed", async () => {
  const plan = await solved(twoUnits([80], {}, { fixedCost: 5, initialHours: -1 }), { unitOutages: {} });
  expect(await replay(plan, {}, { trip: { unit: "Cheap", period: 1 } })).toMatchObject({ cost: 80 * 50 + 5 });
});

test("a trip is checked", async () => {
  const plan = await solved(twoUnits([50]));
  const message = await refusal(() => replay(plan, {}, { trip: { unit: "cheap", period: 2 } }));
  expect(message).toMatch(/Did you mean "Cheap"\?.*2 is above 1/s);
  expect(await refusal(() => replay(plan, {}, { trip: { unit: "Cheap" } }))).toContain(
    "trip, period: a value is required",
  );
});
