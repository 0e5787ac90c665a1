import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { certify, loadPlan, loadScenarioPlan, replay, savePlan, solveScenarios } from "../../../src";
import { fileWith, folderWith } from "../../support/cases";
import { twoUnits } from "../../support/systems";

/** Written by the command line of that release. */
const released = join(__dirname, "saved/scenarios-0.2.0.json");
const saved = () => JSON.parse(readFileSync(released, "utf8"));

test("a released file opens whole, and replays", async () => {
  const plan = await loadScenarioPlan(released);
  expect(plan).toEqual(saved());
  // 190 MWh at 10 and 10 shed at 60; and 160 MWh at 10.
  expect(plan.days.map(({ cost }) => cost)).toEqual([2500, 1600]);
  expect((await replay(plan, { D: [0, -20] })).cost).toBeCloseTo(1600, 6);
});

test.each([
  ["optimal", 20],
  ["infeasible", 500],
])("an %s result is saved and opened", async (status, error) => {
  const plan = await solveScenarios(twoUnits([90]), [{ D: [error] }, {}]);
  expect(plan.status).toBe(status);
  const path = join(folderWith(), "plan.json");
  await savePlan(plan, path);
  expect(await loadScenarioPlan(path)).toEqual(plan);
  await expect(savePlan(plan, `${path}.xlsx`)).rejects.toThrow("as .json only");
});

test("each loader names the other", async () => {
  await expect(loadPlan(released)).rejects.toThrow(/0\.2\.0\.json: .*loadScenarioPlan/);
  await expect(loadScenarioPlan(join(__dirname, "saved/format-1-affine.json"))).rejects.toThrow("loadPlan opens it");
  await expect(loadScenarioPlan(fileWith("case.json", JSON.stringify(twoUnits([1]))))).rejects.toThrow('"days"');
  expect(() => certify(saved())).toThrow("a commitment for scenarios");
});

test.each([
  [(plan) => plan.days[1].setpoint.Cheap.pop(), "day 2, setpoint of Cheap: has 1 values for 2 periods"],
  [(plan) => delete plan.days[1].charge, "day 2, charge: a value is required"],
  [(plan) => (plan.days[0].shedding = { E: [0, 0] }), 'day 1, shedding: unknown name "E"'],
  [(plan) => (plan.days[0].cost = "dear"), 'day 1, cost: "dear" is text, not a number'],
  [(plan) => (plan.days[1] = null), "day 2: expected an object"],
  [(plan) => (plan.days = []), "days: the list is empty"],
  [(plan) => (plan.days = 2), "days: expected a list"],
  [(plan) => delete plan.commitment.Dear, "commitment of Dear"],
  [(plan) => (plan.case.generators[0].pMax = "big"), "pMax"],
  [(plan) => (plan.format = 2), "upgrade"],
])("damage is named, in a file and in a replay: %s", async (damage, message) => {
  const plan = saved();
  damage(plan);
  await expect(loadScenarioPlan(fileWith("plan.json", JSON.stringify(plan)))).rejects.toThrow(message);
  await expect(replay(plan, {})).rejects.toThrow(message);
});
