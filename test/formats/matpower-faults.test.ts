import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withProfile } from "../../src/core/case/with-profile";
import { loadCase } from "../../src/formats/load-case";
import { solve } from "../../src/studies/jobs/solve";
import { fileWith, refusal } from "../support/cases";

const pathOf = (name: string) => join(__dirname, "matpower-faults", `${name}.m`);
const changed = (name: string, from: string | RegExp, to: string) =>
  loadCase(fileWith("grid.m", readFileSync(pathOf(name), "utf8").replace(from, to)));
const base = { security: "base", gap: 1e-9 } as const;

test.each([
  ["two-step-offer", 1500, /^$/],
  ["pmax-9999", 2000, /largest error is 0\.09\d %/],
  ["flexible-demand", -39_200, /^$/],
  ["condenser", 1000, /^$/],
  ["dc-link-only", 1000, /^$/],
  ["pmax-inf", 1000, /PMAX of Inf became 1000 MW: G1/],
  ["sparse-constraints", 1000, /left out: A \(user constraints\), l, u\./],
  ["angle-zero", 1000, /angle differences.*: L1/],
  ["storage", 1000, /left out: storage/],
])("%s costs %d", async (name, cost, warning) => {
  const plan = await solve(await loadCase(pathOf(name)), base);
  expect(plan.objective).toBeCloseTo(cost, 3);
  expect(plan.warnings.join(" ")).toMatch(warning);
});

test("RAMP_30 limits ramps, but not starts", async () => {
  const system = await loadCase(pathOf("ramp30"));
  expect((await solve(withProfile(system, { load: [0.5, 1], keepOn: true }), base)).objective).toBeCloseTo(2700, 5);
  expect((await solve(withProfile(system, { load: [0, 1] }), base)).objective).toBeCloseTo(1000, 5);
});

test("a file without costs is told how to add them", async () => {
  const message = /gencost: is missing.*Add a row.*mpc\.gencost = \[2 0 0 2 30 0/;
  expect(await refusal(() => loadCase(pathOf("no-cost")))).toMatch(message);
});

// Bus 3 draws 100 MW, at 10 a MWh over the DC line or at 50 from its own unit.
test.each([
  ["a limit", "2 3 1", "0 60", "0 0", "", "links", 60 * 10 + 40 * 50],
  ["a flow in reverse", "3 2 1", "-70 5", "0 0", "", "links", 70 * 10 + 30 * 50],
  ["a loss and a cost", "2 3 1", "0 Inf", "0 0.2", "2 0 0 2 2 0", "links", 125 * 12],
  ["a fixed loss and cost", "2 3 1", "0 200", "4 0.2", "2 0 0 2 0 7", "devices", 130 * 10 + 7],
  ["a least flow", "3 2 1", "-200 -90", "0 0", "2 0 0 2 -60 0", "devices", 90 * 70 + 10 * 50],
  // In reverse, the limits hold at the sending end, and LOSS1 is a gain: 60 MW sent become 60 ÷ 0.8.
  ["a fixed loss in reverse", "3 2 1", "-60 60", "5 0", "", "devices", 60 * 10 + 45 * 50],
  ["a linear loss in reverse", "3 2 1", "-60 60", "0 0.2", "", "devices", 60 * 10 + 25 * 50],
  ["a minimum and a loss in reverse", "3 2 1", "-200 -90", "5 0", "2 0 0 2 -60 0", "devices", 900 + 85 * 60 + 15 * 50],
  ["no service", "2 3 0", "0 200", "0 0", "", "neither", 5000],
])("a DC line with %s", async (_, ends, range, losses, cost, table, optimum) => {
  const tables = `mpc.dcline = [${ends} 0 0 0 0 1 1 ${range} 0 0 0 0 ${losses}];\nmpc.dclinecost = [${cost}];`;
  const system = await changed("dc-link-only", /mpc.dcline[^]*/, tables);
  expect(["links", "devices"].find((key) => key in system) ?? "neither").toBe(table);
  expect((await solve(withProfile(system, { load: [1, 1] }), base)).objective).toBeCloseTo(2 * optimum, 5);
});

test.each([
  ["0 0", false],
  ["-360 360", false],
  ["-30 30", false],
  ["-30 0", true],
  ["0 360", true],
  ["-360 5", true],
  ["20 30", true],
])("angle limits of %s on a line that is full at 8.6 degrees", async (angles, warns) => {
  expect("notes" in (await changed("angle-zero", "1 0 30]", `1 ${angles}]`))).toBe(warns);
});

test.each([
  ["lu = [\n\t-Inf\t5e-1;\n];\nmpc.l = lu(:, 1);\nmpc.u = lu(:, 2);", "l, u"],
  ["mpc.N = sparse(1, 3);\nCw_fparm = [1 1 0 0 1];\nmpc.Cw    = Cw_fparm(:, 1);", "N (user costs), Cw"],
  ["mpc.reserves.zones = [1];\nmpc.reserves.req = [\t25\t];", "reserves"],
  ["mpc.if.map = [1 -1];\nmpc.softlims.RATE_A.hl_mod = 'remove';", "if (interface limits), softlims (soft limits)"],
  ["mpc.anything = [1 2];", "anything"],
  ["mpc.dcline = [];\nmpc.areas = [1 1];\nmpc.gentype = {\n'ST';\n};\nmpc.genfuel = {'coal'};", undefined],
])("what else savecase writes loads: %#", async (tail, named) => {
  const { notes } = await changed("condenser", /$/, tail);
  expect(notes?.map((note) => note.split(/: |\. /)[1])).toEqual(named && [named]);
});

test("statements may be indented", async () => {
  expect(await changed("condenser", /^/gm, " \t")).toEqual(await loadCase(pathOf("condenser")));
});

test("version 1 loads, and its columns of results are not taken for limits", async () => {
  const text = readFileSync(pathOf("angle-zero"), "utf8")
    .replace("mpc =", "[baseMVA, bus, gen, branch, areas, gencost] =")
    .replace(/mpc\.(version.*)?/g, "");
  const { notes, ...system } = await loadCase(pathOf("angle-zero"));
  expect(notes).toHaveLength(1);
  expect(await loadCase(fileWith("old.m", text))).toEqual(system);
});

test.each([
  ["condenser", "150 0 0 0 0 0 0 0 0 0", "150 0 0 0 0 0 0 0 0 5", /RAMP_10 were left out.*G1/],
  ["condenser", "0.1 0 0 0 0", "0.1 0 200 250 0", /RATE_B was left out.*L1/],
  ["condenser", "2 1 100", "2 3 100", /first reference bus.*: 2/],
  ["flexible-demand", "-80", "-Inf", /PMIN of -Inf became -150 MW: G2/],
])("what is not used is named: %#", async (name, from, to, note) => {
  expect((await changed(name, from, to)).notes).toEqual([expect.stringMatching(note)]);
});

test.each([
  ["dc-link-only", "1 3 0 0 0 0 1", "1 3 0 0 0 0", "(bus row 1): has 12 columns where row 2 has 13."],
  ["condenser", / 0 0 1 1 0 230 1 1.1 0.9/g, "", "(bus): has 4 columns; 5 are needed."],
  ["condenser", "1 3 0 0", "2 3 5 0", "(bus row 2): bus 2 is repeated."],
  ["condenser", "1 150 0", "1 -Inf 0", "PMAX: is -Infinity."],
  ["condenser", "1 0 0 2 0 0 150", "1 -4 0 2 0 0 150", "(gencost row 1), startupCost: -4 must not be negative."],
  ["condenser", "1 0 0 2 0 0 150", "1 0 0 3 0 0 150", "NCOST is 3, which takes 6 numbers, but 4 follow."],
  ["condenser", "150 1500", "0 0", "needs two different points, since PMAX is above PMIN."],
  ["condenser", /[^]*/, "x = 1;\ndisp(x)", "is not a MATPOWER case: it sets no mpc.bus, mpc.gen or mpc.branch."],
  ["condenser", /[^]*/, "mpc = loadcase('case9');", "write it again with savecase."],
])("one cause gives one problem: %#", async (name, from, to, ending) => {
  const message = await refusal(() => changed(name, from, to));
  expect(message.slice(-ending.length)).toBe(ending);
  expect(message).not.toContain("\n");
});
