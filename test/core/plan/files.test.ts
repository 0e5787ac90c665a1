import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as xlsx from "@e965/xlsx";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { box, certify, loadPlan, saveCase, savePlan } from "../../../src";
import { awkward, fileWith, folderWith, refusal } from "../../support/cases";
import { town } from "../../studies/experiments/support";
import { islands } from "../../support/open-systems";
import { edge, solved } from "../../support/systems";

const released = join(__dirname, "saved");

const plans = readdirSync(released).filter((name) => name.startsWith("format"));

test.each(plans)("%s, as a release saved it, opens whole", async (name) => {
  const plan = await loadPlan(join(released, name));
  expect(plan).toEqual(JSON.parse(readFileSync(join(released, name), "utf8")));
  if (plan.objective !== null)
    expect(certify(plan)).toMatchObject({ robust: true, worstCost: expect.closeTo(plan.objective, 6) });
});

test("a release's workbook with stores opens whole", async () => {
  const plan = await loadPlan(join(released, "storage-0.2.0.xlsx"));
  expect(plan).toEqual(await loadPlan(join(released, "format-1-storage.json")));
});

test.each([edge("wind-surplus"), edge("load-behind-weak-line"), awkward])(
  "the result for $name comes back as it was",
  async (system) => {
    const plan = await solved(system, { uncertainty: box(0.1), security: system === awkward ? "none" : "n-1" });
    for (const name of ["plan.json", "plan.xlsx"]) {
      const path = join(folderWith(), name);
      await savePlan(plan, path);
      expect(await loadPlan(path)).toEqual(plan);
    }
  },
);

test("a save that fails leaves nothing half written", async () => {
  const folder = folderWith();
  mkdirSync(join(folder, "taken"));
  expect(await refusal(async () => savePlan(await solved(edge("radial-line")), join(folder, "taken")))).toContain(
    "cannot be written",
  );
  expect(readdirSync(folder)).toEqual(["taken"]);
});

test("a file that is no plan, or a later one, is refused by name", async () => {
  expect(await refusal(() => loadPlan(fileWith("case.json", JSON.stringify(edge("radial-line")))))).toMatch(
    /case.json.*not a plan/,
  );
  const blank = JSON.stringify({ ...(await solved(edge("radial-line"))), objective: null });
  expect(await refusal(() => loadPlan(fileWith("blank.json", blank)))).toMatch(/blank.json.*objective/);
  expect(await refusal(() => loadPlan(fileWith("next.json", '{"format":2}')))).toMatch(/next.json.*upgrade/);
});

const saved = async (plan, name) => {
  const path = join(folderWith(), name);
  await savePlan(plan, path);
  return path;
};
const sheet = (path, name) => xlsx.utils.sheet_to_json(xlsx.read(readFileSync(path)).Sheets[name]);
const tidy = (path) =>
  Papa.parse(readFileSync(path, "utf8"), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
const near = (value) => expect.closeTo(value, 3);

function edit(path, change) {
  const book = xlsx.read(readFileSync(path));
  change(book);
  writeFileSync(path, xlsx.write(book, { type: "buffer", bookType: "xlsx" }));
}

test("a workbook and a CSV file hold the schedule as tables", async () => {
  const plan = await solved(town, { uncertainty: box(0.2) });
  const [book, csv] = [await saved(plan, "plan.XLSX"), await saved(plan, "plan.csv")];
  expect(sheet(book, "summary")).toContainEqual({ field: "objective", value: near(2400) });
  const ends = { "setpoint (MW)": near(40), "low (MW)": near(20), "high (MW)": near(60) };
  expect(sheet(book, "schedule")[1]).toEqual({ unit: "dear", period: 1, on: 1, ...ends });
  const gain = { period: 1, signal: "demand", lag: 0 };
  expect(sheet(book, "gains")).toEqual([{ moves: "setpoint", target: "dear", ...gain, "MW per MW": near(1) }]);
  expect(tidy(csv).filter(({ id }) => id === "dear")).toMatchObject([
    { quantity: "commitment", period: 1, value: 1 },
    { quantity: "setpoint", period: 1, value: near(40), low: near(20), high: near(60) },
    { quantity: "setpoint gain", ...gain, value: near(1) },
  ]);
  expect(await refusal(() => loadPlan(csv))).toMatch(/plan.csv: .*Save the plan as .json or .xlsx/);
});

test("a workbook says why there is no plan", async () => {
  const plan = await loadPlan(join(released, "format-1-infeasible.json"));
  const path = await saved(plan, "plan.xlsx");
  expect(sheet(path, "summary")).toContainEqual({ field: "explanation", value: plan.explanation.summary });
  expect(await loadPlan(path)).toEqual(plan);
  expect(tidy(await saved(plan, "plan.csv"))).toEqual([]);
});

test.each(["plan.xlsx", "plan.csv"])("JSON that a release wrote as %s opens, and can be replaced", async (name) => {
  const [source, path] = [join(released, "format-1-affine.json"), join(folderWith(), name)];
  copyFileSync(source, path);
  const plan = await loadPlan(path);
  expect(plan).toEqual(await loadPlan(source));
  await savePlan(plan, path);
  await savePlan(plan, path);
  expect(readFileSync(path, "utf8")[0]).not.toBe("{");
});

test("a plan never replaces a case, or sheets that its user added", async () => {
  const [plan, folder] = [await solved(town), folderWith()];
  await saveCase(town, join(folder, "case.xlsx"));
  await saveCase(town, join(folder, "case"));
  const extended = await saved(plan, "plan.xlsx");
  edit(extended, (book) => xlsx.utils.book_append_sheet(book, xlsx.utils.aoa_to_sheet([[1]]), "my notes"));
  for (const [path, message] of [
    [join(folder, "case.xlsx"), /would lose the sheets "generators"/],
    [join(folder, "case", "loads.csv"), /would lose a table of a case/],
    [extended, /would lose the sheets "my notes"\./],
  ]) {
    const before = readFileSync(path);
    expect(await refusal(() => savePlan(plan, path))).toMatch(message);
    expect(readFileSync(path)).toEqual(before);
  }
  expect(await loadPlan(extended)).toEqual(plan);
  expect(await refusal(() => loadPlan(join(folder, "case.xlsx")))).toMatch(/holds no plan.*loadCase/);
});

test("a workbook whose numbers were edited is not taken for the plan", async () => {
  const path = await saved(await solved(town), "plan.xlsx");
  edit(path, (book) => (book.Sheets.schedule.D2.v += 1));
  expect(await refusal(() => loadPlan(path))).toMatch(/sheet "schedule": its numbers were changed/);
  edit(path, (book) => (book.Sheets["saved plan"].A2.v = "null"));
  expect(await refusal(() => loadPlan(path))).toMatch(/sheet "saved plan": was changed or is damaged/);
});

test("the tables hold storage, shedding and overloads", async () => {
  // Above the unit's 100 MW the store gives back its 10 MWh, and 20 MW are shed.
  const system = {
    lines: [{ id: "AB", from: "A", to: "B", reactance: 0.1, limit: 90, overloadCost: 5 }],
    generators: [{ id: "G", bus: "A", pMax: 100, variableCost: 10 }],
    loads: [{ id: "D", bus: "B", forecast: [50, 130], sheddingCost: 1000 }],
    storage: [{ id: "S", bus: "B", maxEnergy: 10, initialEnergy: 0, maxCharge: 40, maxDischarge: 40, chargeCost: 1 }],
  };
  const plan = await solved(system, { security: "base" });
  const [book, rows] = [await saved(plan, "plan.xlsx"), tidy(await saved(plan, "plan.csv"))];
  const expected = {
    charge: [10, 0],
    discharge: [0, 10],
    "store output": [-10, 10],
    energy: [10, 0],
    shedding: [0, 20],
    overload: [0, 10],
  };
  for (const [name, values] of Object.entries(expected)) {
    expect(rows.filter(({ quantity }) => quantity === name).map(({ value }) => value)).toEqual(values.map(near));
    expect(sheet(book, name).map((row) => Object.values(row)[2])).toEqual(values.map(near));
  }
  expect(await loadPlan(book)).toEqual(plan);
});

test("the tables hold any device and link, under names that no other quantity has", async () => {
  // Only the device follows the 66 MW at most that B takes: 40 come over the link, and it gives the rest.
  const decisions = { cost: { cost: 20, injects: { B: 1 } } };
  const devices = [{ id: "=X", decisions, stocks: { "a/b": { initial: 30, adds: { cost: -1 } } } }];
  const links = [{ ...islands.links[0], regulating: false }];
  const system = { ...islands, generators: islands.generators.slice(0, 1), links, devices };
  const plan = await solved(system, { uncertainty: box(0.1) });
  const [book, rows] = [await saved(plan, "plan.xlsx"), tidy(await saved(plan, "plan.csv"))];
  const band = (planned, low, high) => ({ planned: near(planned), low: near(low), high: near(high) });
  expect(sheet(book, "devices").slice(2)).toEqual([
    { device: "=X", quantity: "cost", period: 1, ...band(20, 14, 26) },
    { device: "K", quantity: "flow", period: 1, ...band(50, 50, 50) },
    { device: "=X", quantity: "a/b", period: 1, ...band(10, 4, 16) },
  ]);
  const values = (name) => rows.filter(({ quantity }) => quantity === name).map(({ value }) => value);
  expect(["cost", "device cost", "device cost gain", "link flow"].map(values)).toEqual(
    [1150, 20, 1, 50].map((value) => [near(value)]),
  );
  expect(await loadPlan(book)).toEqual(plan);
});
