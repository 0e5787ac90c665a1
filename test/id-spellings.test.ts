// Every argument that names an id accepts it with its accents decomposed, as macOS and some PDF files give them.
import { expect, test } from "vitest";
import * as uc from "../src";
import { readProblem } from "../src/cli/problem";
import { DraftModel } from "../src/modelling";
import { figures } from "../src/notebook";
import { fileWith, folderWith, refusal, smallCsv } from "./support/cases";

const system = {
  lines: [
    { id: "Línea+1", from: "Bogotá", to: "2", reactance: 0.1, limit: 200 },
    { id: "7", from: "Bogotá", to: "2", reactance: 0.2, limit: 200 },
  ],
  generators: [
    { id: "Guatapé, 1", bus: "Bogotá", pMax: 150, variableCost: 10 },
    { id: "Térmica", bus: "2", pMax: 150, variableCost: 50 },
  ],
  renewables: [{ id: "Jepírachi", bus: "2", kind: "eólica", forecast: [20] }],
  loads: [{ id: "Medellín", bus: "2", forecast: [120] }],
  storage: [{ id: "Batería", bus: "2", maxEnergy: 9, initialEnergy: 0, maxCharge: 5, maxDischarge: 5 }],
  devices: [{ id: "Fábrica", decisions: { producción: { max: 5, injects: { Bogotá: -1 } } } }],
};
const unit = "Guatapé, 1";
const set = { theta: { eólica: 0.5 }, bounds: { Medellín: { lower: [-10], upper: [10] } } };
const errors = { Jepírachi: [-5] };
const shares = { Térmica: 1 };
const history = { Jepírachi: { forecast: [20, 20, 20], actual: [15, 22, 26] } };
const limits = [{ terms: [{ source: "Jepírachi", period: 1, weight: -1 }], atMost: 3 }];
const constraints = [
  { name: "unit", terms: [{ unit, output: 1 }], atMost: 60 },
  { name: "device", terms: [{ id: "Fábrica", of: "producción", weight: 1 }], atLeast: 2 },
];
const plan = await uc.solve(system, { uncertainty: set, unitOutages: { units: [unit] } });

const decomposed = (value) => JSON.parse(JSON.stringify(value).normalize("NFD"));
const solved = async (options) => (await uc.solve(system, options)).objective;
const asked = (flags) => readProblem({ positionals: [caseFile], flags: new Map(Object.entries(flags)) });
const caseFile = fileWith("case.json", JSON.stringify(system));

test("a case and its constraints solve with decomposed accents", async () => {
  const { objective } = await uc.solve(decomposed(system), decomposed({ constraints }));
  expect(objective).toBeCloseTo(60 * 10 + 42 * 50, 6);
});

test.each([
  ["limits and outages", { uncertainty: { ...set, limits }, outages: [["Línea+1"]] }, solved],
  ["correlation", { uncertainty: { ...set, correlation: { Jepírachi: { Medellín: 0.5 } } } }, solved],
  ["fixedShares", shares, (given) => solved({ uncertainty: set, rule: uc.fixedShares(given) })],
  ["coverUnitOutages", { units: [unit] }, async (given) => (await uc.coverUnitOutages(plan, given)).plan.trips],
  ["solveScenarios", [errors], async (given) => (await uc.solveScenarios(system, given)).objective],
  ["evaluate", { errors, outage: "Línea+1", trip: { unit } }, (given) => uc.evaluate(plan, given)],
  ["bands", { outage: { 1: ["Línea+1"] }, trip: { unit } }, (given) => uc.bands(plan, given)],
  ["certify", { uncertainty: set, outages: [["Línea+1"]] }, (given) => uc.certify(plan, given)],
  ["prices", { errors }, (given) => uc.prices(plan, given)],
  ["replay", [errors, { shares, trip: { unit, period: 1 } }], (given) => uc.replay(plan, ...given)],
  ["carryOver", { errors }, (given) => uc.carryOver(plan, system, given)],
  ["fitBounds", history, (given) => uc.fitBounds(system, given)],
  ["fitLimits", history, (given) => uc.fitLimits(system, given)],
  ["sampleErrors", set, (given) => uc.sampleErrors(system, given, { samples: 2 })],
  ["stressScenarios", set, (given) => uc.stressScenarios(system, given)],
  ["monteCarlo", { uncertainty: set, samples: 3 }, (given) => uc.monteCarlo(plan, given)],
  [
    "largestTheta",
    { uncertainty: { theta: { eólica: 1 }, bounds: { Medellín: { lower: [0], upper: [190] } } }, step: 0.4 },
    (given) => uc.largestTheta(system, given),
  ],
  [
    "thetaSweep",
    { uncertainty: set, levels: [0.5], models: ["static"], shares },
    (given) => uc.thetaSweep(system, given),
  ],
  ["DraftModel", unit, (given) => new DraftModel(system).output(given, 1)],
  ["flags", { theta: ["eólica=0.1"], outage: ["Línea+1"], "unit-outages": [unit] }, asked],
  ["figures.units", { units: [unit], scenarios: [{ name: "a", errors }] }, (given) => figures.units(plan, given)],
  ["figures.lines", { lines: ["Línea+1"] }, (given) => figures.lines(plan, given)],
  ["figures.storage", { stores: ["Batería"] }, (given) => figures.storage(plan, given)],
  ["figures.devices", { devices: ["Fábrica"], quantities: ["producción"] }, (given) => figures.devices(plan, given)],
  ["figures.gains", { signal: "Jepírachi" }, (given) => figures.gains(plan, given)],
  ["figures.prices", { buses: ["Bogotá"] }, (given) => figures.prices([{ bus: "Bogotá", period: 1, price: 3 }], given)],
  [
    "figures.network",
    { outage: "Línea+1", positions: { Bogotá: [0, 0], 2: [1, 1] } },
    (given) => figures.network(system, given),
  ],
])("%s gives the same result for both spellings", async (_, given, call) => {
  expect(decomposed(given)).not.toEqual(given);
  expect(await call(decomposed(given))).toEqual(await call(given));
});

test("an id may be a number or have spaces around it, as in a case", () => {
  const expected = uc.evaluate(plan, { outage: ["7"], errors });
  expect(uc.evaluate(plan, { outage: [7], errors: { " Jepírachi ": [-5] } })).toEqual(expected);
});

test("two spellings of one id are a repetition", async () => {
  expect(await refusal(() => uc.evaluate(plan, { errors: { ...errors, ...decomposed(errors) } }))).toMatch(/repeated/);
  expect(await refusal(() => solved({ unitOutages: { units: [unit, decomposed(unit)] } }))).toMatch(/repeated/);
});

test("a saved plan and the header of a table may have decomposed accents", async () => {
  const saved = fileWith("plan.json", JSON.stringify(plan).normalize("NFD"));
  expect((await uc.loadPlan(saved)).gains).toEqual(plan.gains);
  const files = { "loads.csv": "id,bus\nCañón,2", "forecast.csv": "period,W,Cañón\n1,5,9".normalize("NFD") };
  expect((await uc.loadCase(folderWith({ ...smallCsv, ...files }))).loads[0].forecast).toEqual([9]);
});
