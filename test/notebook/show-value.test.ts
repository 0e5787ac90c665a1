import { inspect } from "node:util";
import { expect, test } from "vitest";
import { bands, box, certify, evaluate, loadCase, replay, solve } from "../../src";
import { valueBundles } from "../../src/notebook/show-value";

const system = await loadCase("six-bus");
const plan = await solve(system, { uncertainty: box(0.1) });

async function shown(value, type = "text/plain") {
  return (await valueBundles(value)).map((output) => output[type]).join("\n");
}

test.each([
  ["a case", () => system, /^lines +11 rows of id, from, to/m],
  ["a plan", () => plan, /^objective +62,764\.\d+$/m],
  ["a plan with further fields", () => ({ ...plan, charge: { B: [1, 2] } }), /^charge +2 values for B$/m],
  ["a plan of scenarios", () => ({ status: "infeasible", commitment: {}, days: [] }), /^status +infeasible$/m],
  ["a certificate", () => certify(plan), /^robust +true$/m],
  ["bands", () => bands(plan), /^units +72 rows of unit, period, nominal, low, high$/m],
  ["an evaluation", () => evaluate(plan), /^violations +none$/m],
  ["a replay", () => replay(plan, {}), /^unservedEnergy +0$/m],
  ["many rows", () => bands(plan).lines, /12 of 264 rows/],
  ["plans by name", () => ({ affine: plan }), /affine +plan: optimal/],
  ["rows that hold plans", () => [{ theta: 0.1, plan }], /0\.1 +plan: optimal/],
])("%s shows in a few lines", async (_, make, line) => {
  const text = await shown(await make());
  expect(text).toMatch(line);
  expect(text.split("\n").length).toBeLessThan(25);
});

test("an infeasible plan shows its explanation, with names as text", async () => {
  const none = await solve({ ...system, name: "<b>", generators: system.generators.slice(0, 1) });
  expect(await shown(none)).toContain(none.explanation.summary);
  expect(await shown({ ...none, warnings: ["<b>"] }, "text/html")).not.toContain("<b>");
});

test("rows that refer to themselves are shown", async () => {
  const row = { id: "a" };
  row.self = row;
  expect(await shown([row])).toContain("…");
});

test.each([[1], ["text"], [[]], [[{}]], [[1, 2]], [[[1]]], [{ a: [1] }], [new Map()], [[new Date(0)]]])(
  "%o is printed as it is",
  async (value) => {
    expect(await valueBundles(value)).toEqual([{ "text/plain": value === "text" ? value : inspect(value) }]);
  },
);
