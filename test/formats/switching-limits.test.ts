import { expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { solve } from "../../src/studies/jobs/solve";
import { fileWith } from "../support/cases";

const load = (file: object) => loadCase(fileWith("day.json", JSON.stringify(file)));
const unit = (least: number, price: number, rest: object) => ({
  Bus: "b",
  "Production cost curve (MW)": [least, 100],
  "Production cost curve ($)": [least * price, 100 * price],
  ...rest,
});
const from = (hours: number, power = 0) => ({ "Initial status (h)": hours, "Initial power (MW)": power });

/** A slow unit at 10 a MW and step, from 10 MW up, and a dear one at 100. */
const ucjl = (demand: number[], slow: object, { reserve = 0, minutes = 60 } = {}) =>
  load({
    Parameters: { "Time horizon (min)": demand.length * minutes, "Time step (min)": minutes },
    Buses: { b: { "Load (MW)": demand } },
    Generators: { slow: unit(10, 10, { ...slow, "Reserve eligibility": ["r"] }), dear: unit(0, 100, from(5)) },
    Reserves: { r: { Type: "spinning", "Amount (MW)": demand.map((_, period) => (period ? 0 : reserve)) } },
  });
const [up, down] = [{ "Ramp up limit (MW)": 20 }, { "Ramp down limit (MW)": 20 }];

test.each<[string, number[], object, number, number?]>([
  ["a start", [0, 100], { ...up, ...from(-5) }, 300 + 7000],
  ["a start, by the step", [0, 100], { ...up, ...from(-5) }, 300 + 7000, 15],
  ["a start with a wider limit", [0, 100], { ...up, ...from(-5), "Startup limit (MW)": 60 }, 300 + 7000],
  ["a start with a narrower limit", [0, 100], { ...up, ...from(-5), "Startup limit (MW)": 15 }, 150 + 8500],
  ["a stop", [50, 0], { ...down, ...from(5, 50) }, 300 + 2000],
  ["no start in the only period", [100], { ...up, ...from(-5) }, 1000],
  ["no first start of a unit that must run", [100, 100], { ...up, ...from(-5), "Must run?": true }, 2000],
])("UnitCommitment.jl's ramps act across %s", async (_, demand, slow, cost, minutes) => {
  expect((await solve(await ucjl(demand, slow, { minutes }), { gap: 1e-9 })).objective).toBeCloseTo(cost, 4);
});

test("a free start in period 1 is capped too, where the file's own model would give 2,000, and the plan says so", async () => {
  const plan = await solve(await ucjl([100, 100], { ...up, ...from(-5) }), { gap: 1e-9 });
  expect(plan.objective).toBeCloseTo(300 + 7000 + 500 + 5000, 4);
  expect(plan.warnings).toEqual([expect.stringMatching(/even in period 1.*: slow\./)]);
});

test.each<[object, number, RegExp?]>([
  [{ ...up, ...from(-5) }, 0, /even in period 1.*: slow\./],
  [{ ...up, ...from(-1), "Minimum downtime (h)": 2 }, 0],
  [{ "Shutdown limit (MW)": 50, ...from(5, 50) }, 30, /less reserve before a stop.*: slow\./],
  [{ "Shutdown limit (MW)": 50, ...from(5, 50), "Must run?": true }, 30],
  [{ "Shutdown limit (MW)": 50, ...from(5, 50) }, 0],
  [{ ...down, ...from(5, 50) }, 30, /next ramp down.*: slow\./],
])("a note names the unit just where UnitCommitment.jl's limits differ from ours: %j", async (slow, reserve, note) => {
  const { notes = [] } = await ucjl([50, 0], slow, { reserve });
  expect(notes.filter((each) => each.includes("slow"))).toEqual(note ? [expect.stringMatching(note)] : []);
});

const pglib = (change: object, reserves = [30, 0]) =>
  load({
    ...{ time_periods: 2, demand: [50, 0], reserves, renewable_generators: {} },
    thermal_generators: {
      g: {
        ...{ must_run: 0, power_output_minimum: 10, power_output_maximum: 100, power_output_t0: 50 },
        ...{ ramp_up_limit: 100, ramp_down_limit: 40, ramp_startup_limit: 100, ramp_shutdown_limit: 100 },
        ...{ time_up_minimum: 1, time_down_minimum: 1, unit_on_t0: 1, time_up_t0: 5, time_down_t0: 0 },
        startup: [{ lag: 1, cost: 0 }],
        piecewise_production: [10, 100].map((mw) => ({ mw, cost: 10 * mw })),
        ...change,
      },
    },
  });

test("a result names the unit whose reserve before a stop pglib-uc allows, and we do not", async () => {
  expect((await solve(await pglib({}))).warnings).toContainEqual(expect.stringMatching(/before a stop.*: g\./));
  for (const system of [await pglib({ ramp_down_limit: 90, ramp_shutdown_limit: 80 }), await pglib({}, [0, 0])]) {
    expect(await solve(system)).toMatchObject({ objective: expect.closeTo(500, 6), warnings: [] });
  }
});
