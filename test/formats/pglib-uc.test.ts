import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { solve } from "../../src/studies/jobs/solve";
import { box } from "../../src/core/problem/uncertainty";
import { fileWith, refusal } from "../support/cases";
import { loadChanged, pglib } from "./benchmark-files";

test("follows the reference model", async () => {
  const system = await loadChanged(pglib);
  expect(system).toMatchObject({ name: "day", periods: 2, reserve: { up: [0, 5] }, loads: [{ forecast: [60, 150] }] });
  expect(system.generators).toMatchObject([
    { fixedCost: 100, variableCost: 10, costSteps: [{ above: 50, cost: 20 }], forced: 1, initialHours: 5 },
    { startupCost: 100, startupSteps: [{ after: 3, cost: 250 }], startupLimit: 40, initialHours: -2 },
  ]);
  expect(system.renewables).toMatchObject([
    { id: "north_WIND_1", kind: "wind", forecast: [65, 20], curtailable: true },
    { id: "north_WIND_1 (firm)", kind: "wind", forecast: [5, 0], curtailable: false },
  ]);
  expect(system.notes).toBeUndefined();
});

test("costs what it does by hand, and can be made robust", async () => {
  const system = await loadChanged(pglib);
  // Coal idles at 10 MW, then gives 100. Gas starts cold in period 2 for 30 MW, since a hot start costs an hour more.
  expect((await solve(system, { gap: 1e-9 })).objective).toBeCloseTo(200 + 1600 + 250 + 1500, 5);
  // Gas covers 5 MW less wind.
  const robust = await solve(system, { uncertainty: box({ wind: 0.25 }), gap: 1e-9 });
  expect(robust.objective).toBeCloseTo(3550 + 5 * 50, 4);
});

test("is known by its content, gzipped or not", async () => {
  const [system, packed] = [await loadChanged(pglib), gzipSync(JSON.stringify(pglib))];
  for (const name of ["day.json.gz", "day.JSON.GZ", "day.json", "day.gz", "day"]) {
    expect(await loadCase(fileWith(name, packed))).toEqual(system);
  }
  expect(await refusal(() => loadCase(fileWith("day.gz", packed.subarray(0, 99))))).toContain("cut short");
  const huge = Buffer.concat(new Array(101).fill(gzipSync(Buffer.alloc(1e6, " "))));
  expect(await refusal(() => loadCase(fileWith("day.json.gz", huge)))).toContain("unpacks to more than 100 MB");
});

test.each([
  [(gas) => (gas.fuel = "gas"), 'The key "fuel" was left out of: gas.'],
  [(gas) => (gas.startup[1].cost = 5), "were raised to its cost: gas."],
  [(gas) => gas.piecewise_production.splice(1, 0, { mw: 20, cost: 1100 }), "gas (by up to 100 an hour)."],
  [(gas) => (gas.power_output_t0 = 9), "begin off were set to 0: gas."],
])("note %#", async (change, note) => {
  const { notes } = await loadChanged(pglib, (file) => change(file.thermal_generators.gas));
  expect(notes).toEqual([expect.stringContaining(note)]);
});

test.each([
  [(file) => (file.time_periods = 0.5), "time_periods: gives 0.5 periods"],
  [(file) => file.demand.pop(), "demand: has 1 values for 2 periods."],
  [(file) => (file.demand[1] = "150"), 'demand, period 2: "150" is text'],
  [(file) => (file.reserves[1] = -5), "reserves, period 2: -5"],
  [(file) => (file.thermal_generators = []), "thermal_generators: expected an object, not a list."],
  [(_, gas) => delete gas.power_output_maximum, '"gas", power_output_maximum: is missing.'],
  [(_, gas) => (gas.power_output_maximum = 90), "runs from 10 to 100 MW, but the unit from 10 to 90 MW."],
  [(_, gas) => (gas.ramp_down_limit = -1), '"gas", ramp_down_limit: -1 must not be negative.'],
  [(_, gas) => (gas.unit_on_t0 = 1), "time_up_t0: is 0, but unit_on_t0 says"],
  [(_, gas) => (gas.unit_on_t0 = 2), "unit_on_t0: 2 is not true or false."],
  [(_, gas) => (gas.must_run = [0, 1]), "must_run: a list is not true or false."],
  [(_, gas) => gas.startup.reverse(), "the hours off must rise, but 1 follows 3."],
  [(_, gas) => (gas.piecewise_production[1].mw = null), '"gas", piecewise_production[1], mw: is missing.'],
  [(file) => (file.renewable_generators.north_WIND_1.power_output_minimum[1] = 21), "period 2: 21 MW is above"],
])("refusal %#", async (change, cause) => {
  const message = await refusal(() => loadChanged(pglib, (file) => change(file, file.thermal_generators.gas)));
  expect(message).toContain(cause);
  expect(message).not.toContain("\n");
});
