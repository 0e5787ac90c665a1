import { expect, test } from "vitest";
import { box, carryOver, evaluate, replay, solveScenarios } from "../../../src";
import { refusal } from "../../support/cases";
import { seeds, solved, twoUnits } from "../../support/systems";
import { widerSystem } from "./replay-support";

const store = { id: "S", bus: "A", maxEnergy: 40, initialEnergy: 20, maxCharge: 20, maxDischarge: 20 };
const states = ({ generators }) => generators.map(({ initialHours, initialPower }) => [initialHours, initialPower]);

test("hours count from the last switch, or go on from before the day", async () => {
  const endOf = async (demand, cheap, dear, periodHours = 1) => {
    const system = { ...twoUnits(demand, cheap, { fixedCost: 1, ...dear }), periodHours };
    return states(carryOver(await solved(system), twoUnits([50], { initialHours: -7 }, { initialPower: 3 })));
  };
  expect(await endOf([50, 120, 130], { initialHours: 4 }, { initialHours: -2 })).toEqual([
    [7, 100],
    [2, 30],
  ]);
  expect(await endOf([50, 60], { initialHours: -4 }, { initialHours: -2 }, 0.25)).toEqual([
    [0.5, 60],
    [-2.5, 0],
  ]);
  // Without initialHours a unit is on and free to stop, and stays so if it never does.
  expect(await endOf([50, 60], {}, {})).toEqual([
    [undefined, 60],
    [-2, 0],
  ]);
});

test("a plan ends where its rule takes it, and a replay where it was run", async () => {
  const system = twoUnits([50, 80], {}, { quick: true, fixedCost: 1, initialHours: -1 });
  const plan = await solved(system, { uncertainty: box(0.1) });
  expect(states(carryOver(plan, system))[0][1]).toBeCloseTo(80);
  expect(states(carryOver(plan, system, { errors: { D: [0, 5] } }))[0][1]).toBeCloseTo(85);
  expect(states(carryOver(await replay(plan, { D: [0, 30] }), system))).toEqual([
    [undefined, 100],
    [1, 10],
  ]);
});

test("round-off is dropped in silence, and an output that the next case bars with a note", async () => {
  const system = twoUnits([100], {}, { forced: 0 });
  const plan = await solved(system);
  plan.setpoint.Cheap[0] += 1e-9;
  expect(carryOver(plan, system).generators[0].initialPower).toBe(100);
  expect(carryOver(plan, system).notes).toBeUndefined();
  const derated = carryOver(plan, twoUnits([50], { pMax: 70 }));
  expect(derated.generators[0].initialPower).toBe(70);
  expect(derated.notes).toEqual([expect.stringContaining("initialPower of Cheap is 70, the nearest to 100")]);
  expect(carryOver(await solved(derated), derated).notes).toBeUndefined();
});

test("units are matched by id, and the next case is left as it was", async () => {
  const plan = await solved(twoUnits([50]));
  const next = twoUnits([50], {}, { id: "Other", initialHours: -3 });
  const before = structuredClone(next);
  expect(states(carryOver(plan, next))).toEqual([
    [undefined, 50],
    [-3, undefined],
  ]);
  expect(next).toEqual(before);
  expect(await refusal(() => carryOver(plan, twoUnits([50], { id: "X" }, { id: "Y" })))).toContain("none of the day's");
});

test("a store keeps its target, as far as it can be reached", async () => {
  const system = { ...twoUnits([90], {}, { forced: 0 }), storage: [store] };
  const drained = await replay(await solved(system), { D: [25] });
  expect(carryOver(drained, system).storage[0]).toMatchObject({ initialEnergy: 5, finalEnergy: 20 });
  const slow = carryOver(drained, { ...system, storage: [{ ...store, maxCharge: 4 }] });
  expect(slow.storage[0].finalEnergy).toBe(9);
  expect(slow.notes[0]).toContain("finalEnergy of S is 9");
});

test("what cannot be carried is refused with its cause", async () => {
  const system = twoUnits([50], { minUp: 5, initialHours: -1 });
  const plan = await solved(system);
  expect(await refusal(() => carryOver(plan, twoUnits([50], { minUp: 5, forced: 0 })))).toMatch(
    /carryOver, next case: .*Cheap.*forced off, but it has been on for 1 h/,
  );
  const day = await replay(plan, {});
  expect(await refusal(() => carryOver(day, system, { errors: {} }))).toContain("already met its errors");
  expect(await refusal(async () => carryOver(await solveScenarios(system, [{}]), system))).toContain("its replay");
  expect(await refusal(async () => carryOver(await solved(twoUnits([500])), system))).toContain("infeasible");
  expect(await refusal(() => carryOver(Promise.resolve(day), system))).toContain("await");
  expect(await refusal(() => carryOver(undefined, system))).toContain("expected an object");
});

test("a day cut in two, with its statuses forced, costs what it costs whole", async () => {
  const part = (system, from, to, commitment) => ({
    ...system,
    periods: undefined,
    storage: [],
    generators: system.generators.map((unit) => ({ ...unit, forced: commitment[unit.id].slice(from, to) })),
    renewables: system.renewables.map((plant) => ({ ...plant, forecast: plant.forecast.slice(from, to) })),
    loads: system.loads.map((load) => ({ ...load, forecast: load.forecast.slice(from, to) })),
  });
  let count = 0;
  for (const seed of seeds(15)) {
    const system = { ...widerSystem(seed, { periods: [5, 6] }).system, storage: [] };
    const whole = await solved(system);
    if (whole.objective === null) continue;
    count++;
    const first = { ...whole, case: part(system, 0, 3, whole.commitment), costCeilings: undefined };
    for (const field of ["commitment", "setpoint", "curtailment", "shedding", "overload"].filter((each) => whole[each]))
      first[field] = Object.fromEntries(Object.entries(whole[field]).map(([id, row]) => [id, row.slice(0, 3)]));
    const rest = part(system, 3, undefined, whole.commitment);
    for (const unit of rest.generators) {
      Object.assign(unit, { initialHours: unit.forced[0] ? 99 : -99, initialPower: undefined });
    }
    const second = await solved(carryOver(first, rest));
    expect(evaluate(first).cost + second.objective, `seed ${seed}`).toBeCloseTo(whole.objective, 2);
  }
  expect(count).toBeGreaterThan(5);
});
