import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkCase } from "../../../src/core/case/check-case";
import { loadCase } from "../../../src/formats/load-case";
import { caseWarnings } from "../../../src/core/case/warnings";
import { fileWith, lacks, refusal, shared, small } from "../../support/cases";

const changed = (table: "generators" | "lines" | "renewables" | "loads", change: object) =>
  ({ ...small, [table]: [{ ...small[table][0], ...change }, ...small[table].slice(1)] }) as never;

test("fills the defaults, leaves limits absent and shares nothing with its input", () => {
  const input = {
    generators: [{ id: "G", bus: 1, pMax: 10, variableCost: 2, rampUp: undefined, rampDown: null }],
    loads: [{ id: "D", bus: "1", forecast: [1, 2] }],
  };
  const system = checkCase(input as never);
  const costs = { variableCost: 2, fixedCost: 0, startupCost: 0, shutdownCost: 0 };
  expect(system).toStrictEqual({
    ...{ name: "case", periods: 2, buses: ["1"], referenceBus: "1", lines: [], renewables: [], loads: input.loads },
    generators: [{ id: "G", bus: "1", pMin: 0, pMax: 10, ...costs, minUp: 1, minDown: 1, regulating: true }],
  });
  expect(system.loads[0].forecast).not.toBe(input.loads[0].forecast);
  expect(checkCase(system)).toStrictEqual(system);
});

test.each([
  [
    changed("generators", { bus: "Bogota" }),
    'generators[0] ("Río Frío 2"), bus: unknown bus "Bogota", which no line reaches. Did you mean "Bogotá"?',
  ],
  [changed("generators", { pMin: 2000 }), "pMin (2000) is above pMax (1500)"],
  [changed("generators", { pmin: 1 }), 'unknown field. Did you mean "pMin"?'],
  [changed("generators", { pMax: "10" }), '"10" is text'],
  [changed("generators", { rampUp: Infinity }), "not a finite number. For no limit"],
  [changed("generators", { minUp: -1.5 }), "must not be negative"],
  [changed("generators", { initialHours: 0 }), "neither on"],
  [changed("generators", { initialHours: -2, initialPower: 50 }), "says the unit is off"],
  [changed("generators", { initialPower: 0 }), "the unit begins on"],
  [changed("generators", { id: "__proto__" }), "reserved by JavaScript"],
  [changed("renewables", { kind: "constructor" }), "reserved by JavaScript"],
  [changed("renewables", { id: "G2" }), 'repeated; it is also at generators[1] ("G2")'],
  [changed("renewables", { forecast: [1, 2] }), "has 2 periods where others have 3"],
  [changed("renewables", { forecast: [1, -2, 3] }), "period 2: -2 must not be negative"],
  [changed("loads", { forecast: [1, NaN, 3] }), "forecast, period 2: NaN is not a finite number"],
  [changed("loads", { forecast: new Array(30_000).fill(1) }), "the maximum is 20000"],
  [changed("loads", { id: "demand" }), "reserved"],
  [changed("lines", { reactance: 0 }), "a reactance of 0"],
  [changed("lines", { limit: 0 }), "a limit of 0"],
  [{ ...small, buses: ["Bogotá", "2", "Far"] }, 'buses: the grid is disconnected: nothing is at "Far"'],
  [{ ...small, periods: 24 }, "is 24, but the forecasts have 3"],
  [{ ...small, renewable: [] }, 'Did you mean "renewables"?'],
  [Promise.resolve(small), "await"],
  ["six-bus", "loadCase"],
])("refusal %#", async (input, message) => {
  expect(await refusal(() => checkCase(input as never))).toContain(message);
});

test("lists all problems at once", async () => {
  const input = { ...small, lines: [{ ...small.lines[0], reactance: 0, limit: 0 }], referenceBus: "Z" };
  expect(await refusal(() => checkCase(input))).toMatch(/^3 problems/);
});

test("warns of units that can never start or stop", () => {
  expect(caseWarnings(checkCase(small))).toEqual([]);
  const system = { ...checkCase(changed("generators", { startupLimit: 10, rampDown: 20 })), notes: ["A note."] };
  expect(caseWarnings(system)).toEqual([
    "A note.",
    "Unit Río Frío 2 can never start: its startupLimit is 10 MW, below pMin (37.5 MW).",
    "Unit Río Frío 2 can never stop: its shutdownLimit, which defaults to rampDown, is 20 MW, below pMin (37.5 MW).",
  ]);
});

test("JSON errors name the file and the line", async () => {
  expect(await refusal(() => loadCase(fileWith("a.json", '{\n"name": "x",\n}')))).toContain("a.json, line 3");
  expect(await refusal(() => loadCase(fileWith("a.json", '{"loads": [],\n"loads": []}')))).toContain(
    'line 2, column 1: the key "loads" is repeated',
  );
  expect(await refusal(() => loadCase("sixbus"))).toContain('Did you mean "six-bus"?');
});

test.skipIf(lacks("cases"))("the bundled cases equal their JSON, and every edge case loads unchanged", async () => {
  for (const name of ["six-bus", "six-bus-slow"]) {
    expect(await loadCase(name)).toStrictEqual(await loadCase(join(shared, "cases", `${name}.json`)));
  }
  for (const name of readdirSync(join(shared, "cases/edge"))) {
    const path = join(shared, "cases/edge", name);
    expect(await loadCase(path)).toMatchObject(JSON.parse(readFileSync(path, "utf8")));
  }
});
