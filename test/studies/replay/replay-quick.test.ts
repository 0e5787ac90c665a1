import { expect, test } from "vitest";
import { replay } from "../../../src";
import { checkCase } from "../../../src/core/case/check-case";
import { dice, seeds, solved, twoUnits } from "../../support/systems";
import { widerSystem } from "./replay-support";

const peaker = { quick: true, pMin: 10, fixedCost: 5, startupCost: 100, initialHours: -9 };

/** With so many idle plants that the program is not small, and the replay's own search decides. */
const large = (system) => ({
  ...system,
  renewables: Array.from({ length: 2600 / 3 / system.loads[0].forecast.length }, (_, plant) => ({
    ...{ id: `Idle${plant}`, bus: system.loads[0].bus, kind: "wind", forecast: system.loads[0].forecast.map(() => 0) },
  })).concat(system.renewables ?? []),
});

for (const [size, sized] of Object.entries({ small: (system) => system, large })) {
  const run = async (dear, D, prices = {}) =>
    replay(await solved(sized(twoUnits([90, 90, 90, 90], {}, { ...peaker, ...dear }))), { D }, { prices });

  test(`a quick unit starts when it is needed, and keeps its minimum times (${size})`, async () => {
    const result = await run({ minUp: 2 }, [0, 30, 0, 0]);
    expect(result.commitment.Dear).toEqual([0, 1, 1, 0]);
    expect(result.cost).toBeCloseTo(3600 + 30 * 50 + 2 * 5 + 100);
    const barred = await run({ minDown: 2 }, [30, 0, 30, 0]);
    expect(barred.commitment.Dear).toEqual([1, 0, 0, 0]);
    expect(barred.unservedEnergy).toBeCloseTo(20);
  });

  test(`a start is made only if it pays, at its price by time off (${size})`, async () => {
    const startupSteps = [{ after: 5, cost: 20_000 }];
    expect(await run({ startupSteps }, [11, 0, 0, 0])).toMatchObject({ unservedEnergy: 1, cost: 3700 + 10_000 });
    const result = await run({ startupSteps }, [30, 0, 30, 0]);
    expect(result.cost).toBeCloseTo(3800 + 40 * 50 + 2 * 5 + 20_000 + 100);
  });
}

test("forced statuses hold, and a quick unit that does not regulate keeps its schedule", async () => {
  const run = async (dear) => replay(await solved(twoUnits([90, 90], {}, { ...peaker, ...dear })), { D: [30, -30] });
  expect(await run({ forced: [0, 1] })).toMatchObject({ commitment: { Dear: [0, 1] }, unservedEnergy: 20 });
  expect(await run({ regulating: false })).toMatchObject({ commitment: { Dear: [0, 0] }, unservedEnergy: 20 });
});

test("a quick unit that the plan runs is stopped when the demand does not come", async () => {
  const plan = await solved(twoUnits([120], {}, peaker));
  expect(await replay(plan, { D: [-30] })).toMatchObject({ commitment: { Dear: [0] }, cost: 900 });
});

test("whatever the errors, the statuses that were run are ones that a plan could have", async () => {
  let switched = 0;
  for (const seed of seeds(8)) {
    const { system, errors } = widerSystem(seed, { periods: [4, 6] });
    const { chance, pick } = dice(seed, 2);
    for (const unit of system.generators) {
      unit.quick = chance(0.7);
      if (chance(0.3)) unit.forced = Array.from({ length: system.periods }, (_, t) => (t > 2 ? pick([0, null]) : null));
    }
    const plan = await solved(seed % 2 ? system : large(system)).catch(() => undefined);
    if ((plan?.objective ?? null) === null) continue;
    const { commitment } = await replay(plan, errors);
    for (const unit of system.generators) {
      const ran = commitment[unit.id];
      if (!unit.quick) expect(ran).toEqual(plan.commitment[unit.id]);
      else switched += Number(ran.join() !== plan.commitment[unit.id].join());
      unit.forced?.forEach((status, t) => expect(ran[t]).toBe(status ?? ran[t]));
      // The case's own check refuses statuses that break a minimum time or cannot be reached.
      checkCase({ ...system, generators: [{ ...unit, forced: ran }] });
    }
    if (seed % 2) {
      const prices = { shedding: 1e6, spill: 1e6, overload: 1e6 };
      expect((await replay(plan, {}, { prices })).cost, `seed ${seed}`).toBeCloseTo(plan.objective, 2);
    }
  }
  expect(switched).toBeGreaterThan(0);
});
