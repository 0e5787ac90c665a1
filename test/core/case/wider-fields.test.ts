import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkCase } from "../../../src/core/case/check-case";
import { lacks, refusal, shared, small } from "../../support/cases";

const battery = { id: "B", bus: "2", maxEnergy: 40, initialEnergy: 10, maxCharge: 5, maxDischarge: 0 };
const unit = (change: object, rest = {}) =>
  ({ ...small, generators: [{ ...small.generators[0], ...change }], ...rest }) as never;
const store = (change: object, rest = {}) => ({ ...small, storage: [{ ...battery, ...change }], ...rest }) as never;
const steps = (...pairs: number[][]) => pairs.map(([above, cost]) => ({ above, cost }));

test("stores get their defaults, and what is empty is dropped", () => {
  expect(checkCase(store({})).storage).toStrictEqual([
    {
      ...battery,
      minEnergy: 0,
      chargeEfficiency: 1,
      dischargeEfficiency: 1,
      chargeCost: 0,
      dischargeCost: 0,
      regulating: true,
    },
  ]);
  const empty = unit({ costSteps: [], forced: null }, { storage: [], reserve: {}, contingencies: [] });
  expect(checkCase(empty)).toStrictEqual({ ...checkCase(unit({})), contingencies: [] });
});

test("round-off in the initial state is clamped", () => {
  expect(checkCase(unit({ pMax: 176, initialPower: 176.00000000000105 })).generators[0].initialPower).toBe(176);
  expect(checkCase(unit({ initialHours: -1, initialPower: -1e-9 })).generators[0].initialPower).toBe(0);
  expect(checkCase(store({ initialEnergy: -1e-9 })).storage![0].initialEnergy).toBe(0);
});

test("demand may be all dispatchable", () => {
  const input = { generators: [{ id: "P", bus: "1", pMin: -5, pMax: 0, variableCost: 9 }], loads: [] };
  expect(checkCase(input).periods).toBe(1);
  expect(checkCase({ ...input, periods: 5 }).periods).toBe(5);
  expect(checkCase({ ...input, reserve: { up: [1, 2] } }).periods).toBe(2);
});

test.each([
  [unit({ costSteps: steps([50, 20], [60, 19]) }), "costSteps[1].cost: 19 is below the cost of the step before (20)"],
  [unit({ costSteps: steps([50, 2]) }), "below variableCost (11.669). The cost curve must be convex"],
  [unit({ costSteps: steps([50, 20], [50, 30]) }), "costSteps[1].above: 50 must be above"],
  [unit({ costSteps: [[50, 20]] }), "A step is { above, cost }"],
  [unit({ costSteps: [{ mw: 50, cost: 20 }] }), "costSteps[0].mw: unknown field"],
  [unit({ startupCost: 9, startupSteps: [{ after: 2, cost: 5 }] }), "below startupCost (9)"],
  [unit({ forced: [1, 2, 0] }), "forced, period 2: 2 must be 1 (on)"],
  [unit({ forced: [1, 0] }), "has 2 values for 3 periods"],
  [
    unit({ forced: [0, 1, 0], minUp: 2 }),
    "period 3: the unit is forced off, but it cannot start before period 2, and minUp (2 h)",
  ],
  [unit({ forced: [0, null, 1] }, { periodHours: 0.25 }), "minDown (1 h) then keeps it off through period 4"],
  [unit({ forced: 1, initialHours: -1, minDown: 3 }), "has been off for 1 h (initialHours), and minDown (3 h)"],
  [unit({ forced: 1, initialHours: -1, rampUp: 5 }), "forced on, but it can never start"],
  [unit({ forced: [null, 0, 0], initialPower: 200, rampDown: 50 }), "stop limit (50 MW) and stop before period 4"],
  [unit({ forced: 1, initialHours: -1, pMin: -15, pMax: -10, rampDown: 5 }), "defaults to rampDown, is 5 MW"],
  [unit({ initialPower: 1500.001 }), "must lie between"],
  [store({ chargeEfficiency: 90 }), 'storage[0] ("B"), chargeEfficiency: 90 must be above 0 and at most 1'],
  [store({ minEnergy: 50 }), "minEnergy (50) is above maxEnergy (40)"],
  [store({ initialEnergy: 41 }), "41 MWh must lie between"],
  [store({ finalEnergy: 20 }, { periodHours: 0.5 }), "takes the store from 10 to 17.5 MWh"],
  [store({ id: "D" }), "repeated"],
  [store({ bus: "9" }), "unknown bus"],
  [{ ...small, loads: [{ ...small.loads[0], sheddingCost: -1 }] }, "sheddingCost: -1 must not be negative"],
  [{ ...small, periodHours: 0 }, "periodHours: 0 hours"],
  [{ ...small, reserve: { up: [1, -1, 1] } }, "reserve.up, period 2: -1 must not be negative"],
  [{ ...small, reserve: { down: [1] } }, "reserve.down: has 1 values for 3 periods"],
  [{ ...small, contingencies: [["AC"]] }, 'contingencies[0]: unknown line "AC". Did you mean "AB"?'],
  [{ ...small, contingencies: ["AB"] }, "expected a list, not"],
  [{ ...small, loads: [] }, "at least one load"],
])("refusal %#, as one problem", async (input, message) => {
  const text = await refusal(() => checkCase(input as never));
  expect(text).toContain(message);
  expect(text).not.toContain("\n");
});

test("forced statuses are refused just where no schedule meets them", () => {
  let seed = 7;
  const draw = (count: number) => (seed = (seed * 48271) % 2147483647) % count;
  const outcomes = new Set();
  for (let round = 0; round < 400; round++) {
    const forced = Array.from({ length: 6 }, () => [0, 1, null, null][draw(4)]);
    const [minUp, minDown, initialHours] = [1 + draw(4), 1 + draw(4), [-3, -1, 1, 2][draw(4)]];
    const meets = (schedule: number) => {
      let [status, hours] = [Number(initialHours > 0), Math.abs(initialHours)];
      return forced.every((wanted, period) => {
        const next = (schedule >> period) & 1;
        if (next !== status && hours < (status ? minUp : minDown)) return false;
        [status, hours] = [next, next === status ? hours + 1 : 1];
        return (wanted ?? next) === next;
      });
    };
    const loads = [{ id: "D", bus: "2", forecast: forced.map(() => 1) }];
    const check = () => checkCase(unit({ forced, minUp, minDown, initialHours }, { renewables: [], loads }));
    const isPossible = [...Array(64).keys()].some(meets);
    outcomes.add(isPossible);
    if (isPossible) expect(check).not.toThrow();
    else expect(check).toThrow("the unit is forced");
  }
  expect(outcomes.size).toBe(2);
});

test.skipIf(lacks("cases"))("every case with a known answer passes unchanged", () => {
  for (const row of JSON.parse(readFileSync(join(shared, "cases/wider-answers.json"), "utf8"))) {
    const system = checkCase(row.case);
    expect(system).toMatchObject(row.case);
    expect(checkCase(system)).toStrictEqual(system);
  }
});
