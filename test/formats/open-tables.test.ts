import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { averagePeriods } from "../../src/core/case/average-periods";
import { checkCase } from "../../src/core/case/check-case";
import type { CaseInput, Device } from "../../src/core/case/types";
import { withProfile } from "../../src/core/case/with-profile";
import { loadCase } from "../../src/formats/load-case";
import { loadPlan, savePlan } from "../../src/formats/plan-file";
import { saveCase } from "../../src/formats/save-case";
import { solve } from "../../src/studies/jobs/solve";
import { folderWith, refusal, small, smallCsv } from "../support/cases";

function randomCase(seed: number): CaseInput {
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const maybe = <Value>(value: Value) => (next() < 0.6 ? value : undefined);
  const periods = 1 + (seed % 4);
  const list = (low: number, high: number) => Array.from({ length: periods }, () => low + next() * (high - low));
  const store = { bus: "C", maxEnergy: 50, initialEnergy: 10, maxCharge: 20, maxDischarge: 20 };
  return {
    periodHours: maybe(0.25),
    lines: [{ id: "L", from: "A", to: "B", reactance: 0.1 }],
    loads: [{ id: "D", bus: "B", forecast: list(0, 90) }],
    generators: ["G", "=H", "7"].map((id) => ({
      ...{ id, bus: "A", pMax: 100, variableCost: 9 },
      ...{ availability: maybe(list(0, 1)), extraCost: maybe(list(-2000, 2000)) },
    })),
    storage: ["S", "T"].map((id) => ({
      id,
      ...store,
      retention: maybe(1 - next() / 9),
      exclusive: maybe(next() < 0.5),
    })),
    links: ["G", "DC"].map((id) => ({
      ...{ id, from: "B", to: "C", limit: maybe(90 * next()) ?? 0, reverseLimit: maybe(0) },
      ...{ efficiency: maybe(1 - next() / 9), cost: maybe(next()), regulating: maybe(false) },
    })),
  };
}

test.each(["folder", "case.xlsx", "case.json"])("links, leaks and lists of units come back from %s", async (name) => {
  for (let seed = 1001; seed <= 1012; seed++) {
    const path = join(folderWith(), name);
    await saveCase(randomCase(seed), path);
    expect(await loadCase(path)).toStrictEqual(checkCase(randomCase(seed)));
  }
});

const byPeriod = (header: string, ...values: unknown[]) =>
  [`period,${header}`, ...values.map((value, period) => `${period + 1},${value}`)].join("\n");

test.each([
  [{ "availability.csv": byPeriod("G2", 1, 90, 1) }, 'availability.csv, row 3, column "G2": 90 must be a share'],
  [{ "availability.csv": byPeriod("G2", 1, "", 1) }, 'row 3, column "G2": a number is missing'],
  [{ "availability.csv": byPeriod("G2 (MW)", 1, 1, 1) }, 'the unit "MW" is not per unit'],
  [{ "availability.csv": byPeriod("G3", 1, 1, 1) }, 'no unit has this id. Did you mean "G2"?'],
  [{ "availabilty.csv": byPeriod("G2", 1, 1, 1) }, 'Did you mean "availability"?'],
  [{ "extra_costs.csv": byPeriod("G2 ($/kWh)", 1, 1, 1) }, "is not plain currency per MWh"],
  [{ "extraCost.csv": byPeriod("G2", 1, 1) }, "has 2 periods, but"],
  [{ "links.csv": "id,from,to,limit\nAB,2,Far,5" }, 'links.csv, row 2, column "id": the id "AB" is repeated'],
])("a fault in the new tables is found in its cell: %#", async (files, message) => {
  expect(await refusal(() => loadCase(folderWith({ ...smallCsv, ...files })))).toContain(message);
});

test("other files are not taken for the new tables, unless they look like them", async () => {
  const notes = async (files: object) => (await loadCase(folderWith({ ...smallCsv, ...files }))).notes;
  expect(await notes({ "lines2.csv": smallCsv["lines.csv"], "output.csv": byPeriod("G2", 0.5, 7, 9) })).toBeUndefined();
  expect(await notes({ "availability in May.csv": byPeriod("G2", 1, 0, 1) })).toEqual([
    expect.stringContaining("looks like the table availability"),
  ]);
  expect(await notes({ "hvdc.csv": "id,from,to,limit,efficiency\nDC,2,Far,5,1" })).toEqual([
    expect.stringContaining("looks like the table links"),
  ]);
});

const pump = (values: number[], lag: number): Device => ({
  id: "P",
  decisions: { run: { max: values, cost: 3, injects: { A: -1 } } },
  stocks: { tank: { initial: 0, max: values, inflow: values, adds: { run: -1 } } },
  rows: [{ name: "ramp", terms: [{ of: "run", weight: 1, lag }], atMost: values }],
});
const caseOf = (values: number[], lag: number): CaseInput => ({
  generators: [
    { id: "G", bus: "A", pMax: 9, variableCost: 1, extraCost: values, availability: values.map((v) => v / 8) },
  ],
  loads: [{ id: "D", bus: "A", forecast: values }],
  links: [{ id: "DC", from: "A", to: "B", limit: 5 }],
  devices: [pump(values, lag)],
});

test("a case with devices is saved as JSON, and refused as tables before a file is written", async () => {
  const [folder, system] = [folderWith(), checkCase({ ...caseOf([1, 2], 1), name: small.name })];
  for (const name of ["", "tables", "case.xlsx"])
    expect(await refusal(() => saveCase(system, join(folder, name)))).toContain('"P". Save this case as .json');
  expect(readdirSync(folder)).toEqual([]);
  await saveCase(system, join(folder, "case.json"));
  expect(await loadCase(join(folder, "case.json"))).toStrictEqual(system);
});

test("longer periods average every list, keep a stock's last limits and shorten lags", async () => {
  const expected = checkCase({ ...caseOf([2, 6], 1), periodHours: 2 });
  expected.devices![0].stocks!.tank.max = [3, 8];
  expect(averagePeriods(caseOf([1, 3, 4, 8], 2), 2)).toStrictEqual(expected);
  expect(await refusal(() => averagePeriods(caseOf([1, 3, 4, 8], 1), 2))).toContain('row "ramp" of "P" has a lag of 1');
});

test("a profile stretches every list", () => {
  const { generators, loads, links, devices } = withProfile(caseOf([4], 1), { load: [1, 0.5] });
  expect(generators[0]).toMatchObject({ extraCost: [4, 4], availability: [0.5, 0.5] });
  expect([loads[0].forecast, links!.length]).toEqual([[4, 2], 1]);
  expect(devices).toStrictEqual([pump(4 as never, 1)]);
});

test("a plan's workbook keeps its links, devices and lists", async () => {
  const store = { id: "S", bus: "B", maxEnergy: 4, initialEnergy: 1, maxCharge: 2, maxDischarge: 2 };
  const system = { ...caseOf([4, 6], 1), storage: [{ ...store, retention: 0.9, exclusive: true }] };
  system.generators[0].pMax = 40;
  const [plan, path] = [await solve(system), join(folderWith(), "plan.xlsx")];
  await savePlan(plan, path);
  const opened = await loadPlan(path);
  expect(opened.case).toStrictEqual(checkCase(system));
  expect(Object.keys(opened.devices!)).toEqual(["S", "DC", "P"]);
  expect(opened.devices).toEqual(plan.devices);
});
