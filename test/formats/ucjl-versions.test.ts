// Version 0.5 of UnitCommitment.jl's format. The optima are worked out by hand from that project's model.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { solve } from "../../src/studies/jobs/solve";
import { refusal } from "../support/cases";
import { loadChanged } from "./benchmark-files";

const pathOf = (name) => join(__dirname, "../cases/faults", name);
const contentOf = (name) => JSON.parse(readFileSync(pathOf(`ucjl-${name}.json`), "utf8"));
const base = { security: "base" };

test.each([
  ["dc-line-reverse.m", 10_600],
  ["ucjl-branches.json", 500],
  ["ucjl-hard-balance.json", 500],
  ["ucjl-nested-reserves.json", 500],
])("%s costs %d", async (name, optimum) => {
  const plan = await solve(await loadCase(pathOf(name)), base);
  expect(plan.objective).toBeCloseTo(optimum, 5);
  expect(plan.warnings.join()).not.toMatch(/may differ/);
});

test("the first warning says that a store may not charge and discharge at full rate at once", async () => {
  const { warnings } = await solve(await loadCase(pathOf("ucjl-both-ways.json")), base);
  expect(warnings[0]).toMatch(/^Charge and discharge share.*: s\..*may differ from that of UnitCommitment.jl/);
});

/** The load of 50 has a unit at 30 beside it, and the unit at 10 is behind l1, which is rated 20. */
const congested = (change) =>
  loadChanged(contentOf("branches"), (file) => {
    file.Generators.local = { ...file.Generators.g, Bus: "b2", "Production cost curve ($)": [0, 6000] };
    file.Branches.l1["Normal flow limit (MVA)"] = 20;
    change(file, file.Branches.l1);
  });
const second = (more) => ({ "Source bus": "b1", "Target bus": "b2", "Reactance (p.u.)": 0.1, ...more });

test.each([
  ["a rating", () => {}, 20],
  ["a rating in MW", (_, l1) => Object.assign(l1, { "Normal flow limit (MVA)": null, "Normal flow limit (MW)": 9 }), 9],
  ["a hard rating", (_, l1) => (l1["Flow limit penalty ($/MW)"] = -1), 20],
  ["an overload at no cost", (_, l1) => (l1["Flow limit penalty ($/MW)"] = 0), 50],
  ["a resistance that halves a susceptance", (file) => (file.Branches.l2 = second({ "Resistance (p.u.)": 0.1 })), 30],
  ["a tap, which its DC model ignores", (file) => (file.Branches.l2 = second({ "Tap ratio (p.u.)": 1.1 })), 40],
  [
    "a contingency",
    (file, l1) => {
      file.Branches.l2 = second();
      l1["Emergency flow limit (MVA)"] = 25;
      file.Contingencies = { c: { "Affected branches": ["l2"] } };
    },
    25,
  ],
])("with %s, the cheap unit gives what the grid allows", async (_, change, cheap) => {
  const plan = await solve(await congested(change));
  expect(plan.objective).toBeCloseTo(10 * cheap + 30 * (50 - cheap), 5);
  expect(plan.warnings.join()).not.toMatch(/may differ/);
});

test("a shunt is a load on the file's base, and data for AC power flow need no note", async () => {
  const system = await congested((file) => {
    Object.assign(file.Parameters, { "Base MVA": 50, "Time horizon (h)": 2 });
    Object.assign(file.Buses.b1, { "Load (MVAr)": 3, "Bus type": "Slack" });
    file["Shunt devices"] = {
      sh: { Bus: "b2", "Conductance (p.u.)": 0.1, "Susceptance (p.u.)": 1, Status: [true, false] },
    };
  });
  expect(system.loads[1]).toEqual({ id: "sh", bus: "b2", forecast: [5, 0] });
  expect(system.lines[0].reactance).toBeCloseTo(0.2, 12);
  expect(system.notes).toBeUndefined();
});

test("a hard balance sheds no load", async () => {
  const system = await loadChanged(contentOf("hard-balance"), (file) => (file.Buses.b1["Load (MW)"] = 201));
  expect((await solve(system)).status).toBe("infeasible");
});

test.each([
  [(_, l1) => (l1["Investment cost ($)"] = 9), /^Candidates.*: l1\..*may differ/],
  [(file) => (file.Generators.g["Investment cost ($)"] = 9), /^Candidates.*: g\..*may differ/],
  [(_, l1) => (l1["Maximum angle difference (rad)"] = 0.01), /angle difference.*: l1\..*may differ/],
  [(_, l1) => (l1["Phase shift (rad)"] = 0.1), /^Taps and phase shifts.*: l1\.$/],
])("what is left out is named: %#", async (change, note) => {
  expect((await congested(change)).notes).toEqual([expect.stringMatching(note)]);
});

test("a branch with no reactance is refused by its own key", async () => {
  const message = await refusal(() => congested((_, l1) => (l1["Reactance (p.u.)"] = 0)));
  expect(message).toContain('Branches, "l1", Reactance (p.u.): a reactance of 0');
});

const spinning = (amount, Parent, more) => ({ Type: "Spinning", "Amount (MW)": amount, Parent, ...more });
const soft = { "Shortfall penalty ($/MW)": 5 };

test.each([
  [{ a: spinning(30, "c"), b: spinning(40, "c"), c: spinning(60) }, ["a", "b"], 70],
  [{ a: spinning(30, "b"), b: spinning(20, "c"), c: spinning(60), d: spinning(5) }, ["a", "d"], 65],
  [{ a: spinning(30, "b"), b: spinning(60) }, ["b"], 60, /one sum/],
  [{ a: spinning(30, "b", soft), b: spinning(60, null, soft) }, ["a"], 60, /charged once.*: a/],
  [{ a: spinning(30, "b"), b: spinning(99, "c", { Type: "Non-spinning" }), c: spinning(60) }, ["a"], 60, /other than/],
  [{ a: spinning(30, "b"), b: spinning(60, "a") }, ["a", "b"], 90, /in a circle.*: a, b/],
  [{ a: spinning(30, "z") }, ["a"], 30, /names no reserve/],
])("nested reserves: %#", async (reserves, eligible, up, ...notes) => {
  const system = await loadChanged(contentOf("nested-reserves"), (file) => {
    file.Reserves = reserves;
    file.Generators.g["Reserve eligibility"] = eligible;
  });
  expect(system.reserve.up).toEqual([up]);
  expect(system.notes ?? []).toEqual(notes.map((note) => expect.stringMatching(note)));
});
