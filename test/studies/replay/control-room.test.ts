import { expect, test } from "vitest";
import { affine, box, carryOver, evaluate, replay, sampleErrors, solveScenarios } from "../../../src";
import { refusal } from "../../support/cases";
import { dice, randomSystem, seeds, solved, twoUnits } from "../../support/systems";
import { widerSystem } from "./replay-support";

const near = (values) => values.map((value) => expect.closeTo(value, 5));
const sum = (values) => values.reduce((all, value) => all + value, 0);
const wind = (forecast, more = {}) => [{ id: "W", bus: "A", kind: "wind", curtailable: true, forecast, ...more }];

test("within a period a unit has a step's ramp, and each step is priced on the curve", async () => {
  const cheap = { rampUp: 40, costSteps: [{ above: 60, cost: 20 }] };
  const day = await replay(await solved(twoUnits([50], cheap, { forced: 1 })), { D: [0, 30, 30, 30] });
  expect(day.steps).toEqual({ Cheap: [50, 60, 70, 80], Dear: [0, 20, 10, 0] });
  expect(day.cost).toBeCloseTo((260 * 10 + 30 * 10 + 30 * 50) / 4);
  expect(day.units[0]).toEqual({ unit: "Cheap", period: 1, output: 65 });
  expect(carryOver(day, twoUnits([50])).generators[0].initialPower).toBe(80);
});

test("between redispatches the units move by their room, or by their shares as far as they can", async () => {
  const plan = await solved(twoUnits([60], {}, { forced: 1 }));
  const run = async (options) =>
    (await replay(plan, { D: [0, 35, 35, 105] }, { redispatchMinutes: 30, ...options })).steps;
  // The rooms are 40 and 100 MW, and after the second redispatch 5 and 100.
  expect(await run()).toEqual({ Cheap: near([60, 70, 95, 95 + 70 / 21]), Dear: near([0, 25, 0, (70 * 20) / 21]) });
  expect(await run({ shares: { Cheap: 4, Dear: 1 } })).toEqual({ Cheap: [60, 88, 95, 100], Dear: [0, 7, 0, 65] });
});

test("between redispatches nobody watches the lines", async () => {
  const lines = [{ id: "L", from: "B", to: "A", reactance: 0.1, limit: 60 }];
  const plan = await solved({ ...twoUnits([60], { bus: "B" }, { forced: 1 }), lines }, { security: "base" });
  const run = (redispatchMinutes) => replay(plan, { D: [0, 35] }, { redispatchMinutes });
  expect(await run(30)).toMatchObject({ overload: 0, cost: 600 + (35 * 50) / 2 });
  expect(await run(60)).toMatchObject({ overload: 5, cost: (1300 + 25 * 50) / 2 + 5000 });
});

test("a curtailed plant keeps to its cap, and is released before load is shed", async () => {
  const plan = await solved({
    ...twoUnits([50], { pMin: 20, pMax: 30, forced: 1 }, { forced: 0 }),
    renewables: wind([70]),
  });
  const day = await replay(plan, { W: [0, -30, -45, 0, -60], D: [0, 0, 0, 25, 0] }, { redispatchMinutes: 60 });
  expect(day.steps.Cheap).toEqual([20, 20, 25, 30, 30]);
  expect([day.curtailment, day.unservedEnergy]).toEqual(near([(40 + 10 + 25) / 5, 10 / 5]));
});

test("a unit that follows keeps its stop within reach", async () => {
  const cheap = { forced: [1, 1, 0], rampDown: 20, shutdownLimit: 30 };
  const plan = await solved(twoUnits([40, 30, 30], cheap, { forced: 1 }));
  const day = await replay(plan, { D: [0, 50, 0, 50, 0, 0] }, { redispatchMinutes: Infinity, shares: { Cheap: 1 } });
  expect(day.steps.Cheap).toEqual([40, 50, 30, 30, 0, 0]);
});

test("a quick unit is ordered ahead, on the error as it then stands", async () => {
  const peaker = { quick: true, pMin: 10, fixedCost: 5, initialHours: -9 };
  const plan = await solved(twoUnits([90, 90, 90, 90], {}, peaker));
  const run = (startMinutes) => replay(plan, { D: [30, 30, 30, 30, 0, 0, 0, 0] }, { startMinutes });
  expect(await run(0)).toMatchObject({ commitment: { Dear: [1, 1, 0, 0] }, unservedEnergy: 0 });
  expect(await run(20)).toMatchObject({ commitment: { Dear: [0, 1, 1, 0] }, unservedEnergy: 20 });
  expect(await run(90)).toMatchObject({ commitment: { Dear: [0, 0, 1, 1] }, unservedEnergy: 40 });
  expect(await run(Infinity)).toMatchObject({ commitment: { Dear: [0, 0, 0, 0] }, unservedEnergy: 40 });
  const margin = await solved(twoUnits([90, 90], {}, peaker), { reserve: { up: 20 } });
  expect((await replay(margin, {})).commitment.Dear).toEqual([0, 0]);
  expect((await replay(margin, {}, { startMinutes: 60 })).commitment.Dear).toEqual([1, 1]);
});

test("a store's level follows the mean of its steps, and it holds its order between redispatches", async () => {
  const storage = [
    {
      id: "S",
      bus: "A",
      maxEnergy: 50,
      initialEnergy: 50,
      finalEnergy: 0,
      maxCharge: 0,
      maxDischarge: 30,
      dischargeCost: 20,
    },
  ];
  const plan = await solved({ ...twoUnits([100], {}, { forced: 1 }), storage });
  const run = (redispatchMinutes) => replay(plan, { D: [10, 30] }, { redispatchMinutes });
  expect(await run(30)).toMatchObject({ storage: [{ discharge: 20, energy: 30 }], cost: 1400 });
  expect(await run(60)).toMatchObject({ storage: [{ discharge: 10, energy: 40 }], cost: 1200 + 10 * 50 });
});

test("a store that is charging when all supply fails is paid for, and the day goes on", async () => {
  const storage = [
    { id: "S", bus: "A", maxEnergy: 40, initialEnergy: 0, finalEnergy: 40, maxCharge: 40, maxDischarge: 9 },
  ];
  const plan = await solved({
    ...twoUnits([10, 10], { forced: 0 }, { forced: 0 }),
    renewables: wind([50, 10]),
    storage,
  });
  expect(await replay(plan, { W: [0, -50, 0, 0] }, { redispatchMinutes: 60 })).toMatchObject({
    unservedEnergy: 25,
    shortfall: 0,
  });
});

test("with no redispatch, a day in the set is the rule's own", async () => {
  let count = 0;
  for (const seed of seeds(10)) {
    const [system, uncertainty] = [randomSystem(seed), box(0.1)];
    const plan = await solved(system, { uncertainty, rule: seed % 3 ? affine({ memory: seed % 2 }) : "static" });
    if (plan.objective === null) continue;
    count++;
    const [errors] = sampleErrors(system, uncertainty, { samples: 1, seed });
    const day = await replay(plan, errors, { redispatchMinutes: Infinity });
    expect(day.cost, `seed ${seed}`).toBeCloseTo(evaluate(plan, { errors }).cost, 2);
  }
  expect(count).toBeGreaterThan(4);
});

test("in any control room the future changes nothing, and every step keeps the limits and the balance", async () => {
  let count = 0;
  for (const seed of seeds(24)) {
    const { system } = widerSystem(seed, { periods: [3, 5] });
    const { between, chance, pick, whole } = dice(seed, 5);
    for (const unit of system.generators) unit.quick = chance(0.4);
    const plan = await solved(system, { gap: 0.01, ...pick([{}, { uncertainty: box(0.05) }]) });
    if (plan.objective === null) continue;
    count++;
    const hours = system.periodHours / 3;
    const room = { redispatchMinutes: 60 * hours * pick([1, 2, 3, 7, Infinity]), startMinutes: pick([0, 25, 100]) };
    const trip = chance(0.3) ? { unit: system.generators[0].id, period: 2 } : undefined;
    const sources = [...system.renewables, ...system.loads];
    const draw = () =>
      sources.map(({ forecast }) => forecast.flatMap((power) => [0, 1, 2].map(() => power * between(-1, 1))));
    const [came, other, now] = [draw(), draw(), whole(1, 3 * system.periods - 1)];
    const run = (lists) =>
      replay(plan, Object.fromEntries(sources.map(({ id }, place) => [id, lists[place]])), { ...room, trip });
    const day = await run(came);
    const changed = await run(came.map((list, place) => [...list.slice(0, now), ...other[place].slice(now)]));
    const past = ({ steps, periods }) => [
      Object.values(steps).map((list) => list.slice(0, now)),
      periods.slice(0, now / 3),
    ];
    expect(past(changed), `seed ${seed}`).toEqual(past(day));

    for (const { id, pMin, pMax, rampUp = Infinity, rampDown = Infinity } of plan.case.generators) {
      const isOn = (step) => day.commitment[id][Math.floor(step / 3)];
      day.steps[id].forEach((power, step, all) => {
        const [change, time] = [isOn(step) && isOn(step - 1) ? power - all[step - 1] : 0, step % 3 ? hours : 3 * hours];
        const excess = [
          pMin * isOn(step) - power,
          power - pMax * isOn(step),
          change - rampUp * time,
          -change - rampDown * time,
        ];
        expect(Math.max(...excess), `seed ${seed}, ${id}, step ${step}`).toBeLessThan(1e-5);
      });
    }
    const plants = system.renewables.length;
    const net = sources.map(
      ({ forecast }, place) => (place < plants ? 1 : -1) * (3 * sum(forecast) + sum(came[place])),
    );
    const stored = 3 * sum(day.storage.map(({ charge, discharge }) => charge - discharge));
    const surplus = hours * (sum(Object.values(day.steps).flat()) + sum(net) - stored);
    expect(surplus + day.unservedEnergy - day.spill - day.curtailment).toBeCloseTo(0, 4);
  }
  expect(count).toBeGreaterThan(12);
});

test("the control room is checked", async () => {
  const system = { ...twoUnits([50, 50]), renewables: wind([5, 5]) };
  const plan = await solved(system);
  const refused = (errors, options) => refusal(() => replay(plan, errors, options));
  expect(await refused({ D: [0, 0, 0, 0] }, { redispatchMinutes: 45 })).toMatch(/45 is not .* last 30 minutes/);
  expect(await refused({}, { redispatchMinutes: 0 })).toContain("redispatchMinutes: 0 is not");
  expect(await refused({}, { startMinutes: -1 })).toContain("startMinutes");
  expect(await refused({}, { shares: { cheap: 1 } })).toContain('Did you mean "Cheap"?');
  expect(await refused({ D: [0, 0, 0] })).toContain("errors of D");
  expect(await refused({ D: [0, 0, 0, 0], W: [0, 0] })).toContain("errors of W");
  const hedged = await solveScenarios(system, [{}]);
  expect(await refusal(() => replay(hedged, {}, { redispatchMinutes: Infinity }))).toContain("no one dispatch");
});
