import { join } from "node:path";
import { expect, test } from "vitest";
import { averagePeriods } from "../../../src/core/case/average-periods";
import { checkCase } from "../../../src/core/case/check-case";
import { caseWarnings } from "../../../src/core/case/warnings";
import { loadCase } from "../../../src/formats/load-case";
import { loadPlan } from "../../../src/formats/plan-file";
import { solve } from "../../../src/studies/jobs/solve";
import { certify } from "../../../src/core/plan/certify";
import { fileWith, folderWith, refusal } from "../../support/cases";

const unit = { id: "a", bus: "A", pMax: 100, variableCost: 10 };
const loads = (...forecast: number[]) => [{ id: "D", bus: "A", forecast }];

test.each([0.25, 1, 2])("a minimum time of 0 owes nothing from before, in periods of %d h", async (periodHours) => {
  const initialHours = periodHours / 4;
  const off = { ...unit, minDown: 0, initialHours: -initialHours };
  for (const forced of [undefined, 1 as const]) {
    const plan = await solve({ periodHours, generators: [{ ...off, forced }], loads: loads(50) });
    expect(plan.objective).toBeCloseTo(500 * periodHours, 6);
  }
  const on = { ...unit, id: "dear", pMin: 50, variableCost: 100, minUp: 0, initialHours };
  const plan = await solve({ periodHours, generators: [unit, on], loads: loads(50) });
  expect(plan.objective).toBeCloseTo(500 * periodHours, 6);
});

// The dear unit gives 50 MW for five minutes, and then its least for the rest of its hour.
const fiveMinutes = (periodHours: unknown) => ({
  periodHours: periodHours as number,
  generators: [
    { ...unit, initialHours: 5 },
    { ...unit, id: "b", pMin: 10, variableCost: 100, initialHours: -5 },
  ],
  loads: loads(150, ...new Array(15).fill(50)),
});

test("an hour is twelve periods of 0.0833", async () => {
  const plan = await solve(fiveMinutes(0.0833));
  expect(plan.commitment.b.lastIndexOf(1)).toBe(11);
  expect(plan.objective).toBeCloseTo((6000 + 11 * 1400 + 4 * 500) / 12, 6);
});

test.each([0.083, 0.0833, 0.083333, "1/12", "5/60 h", "5 min", "5min", "5 Minutes", "300 s", "0:05", "PT5M"])(
  "%j is five minutes, in an object, in JSON and in tables",
  async (length) => {
    const folder = folderWith({
      "about.csv": `field,value\nperiodHours,${length}`,
      "generators.csv": "id,bus,pMax,variableCost\na,A,100,10",
      "loads.csv": "id,bus\nD,A",
      "forecast.csv": "time,D\n00:00,1\n00:05,2",
    });
    for (const source of [fiveMinutes(length), fileWith("case.json", JSON.stringify(fiveMinutes(length))), folder]) {
      expect((await loadCase(source)).periodHours).toBe(1 / 12);
    }
  },
);

test("a unit's times are rounded like the period, and other lengths stay", () => {
  const times = { minUp: 0.167, minDown: 0.3505, initialHours: -0.333, startupSteps: [{ after: 0.667, cost: 1 }] };
  const system = checkCase({ periodHours: 0.167, generators: [{ ...unit, ...times }], loads: loads(1, 2) });
  expect(system).toMatchObject({
    periodHours: 1 / 6,
    generators: [{ minUp: 1 / 6, minDown: 0.3505, initialHours: -1 / 3, startupSteps: [{ after: 2 / 3 }] }],
  });
  expect(averagePeriods(system, 0.333).periodHours).toBe(1 / 3);
  for (const hours of [0.125, 0.005, 0.1, 0.08]) expect(checkCase(fiveMinutes(hours)).periodHours).toBe(hours);
});

test("a length that is nearly a usual one gets a warning, and one that is none a refusal", async () => {
  expect(caseWarnings(checkCase(fiveMinutes(0.08)))).toEqual([expect.stringMatching(/4.8 minutes.*write 5\/60/)]);
  for (const minutes of [1, 2, 4, 5, 10, 15, 20, 40]) {
    expect(caseWarnings(checkCase(fiveMinutes(minutes / 60)))).toEqual([]);
  }
  for (const text of ["5 months", "1/0", "0.25", "1,000 s"]) {
    expect(await refusal(() => checkCase(fiveMinutes(text)))).toMatch(/periodHours: .* is text.*"5 min"/);
  }
});

test.each(["json", "xlsx"])("a plan that a release saved with 0.0833 as %s keeps it", async (extension) => {
  const plan = await loadPlan(join(__dirname, "saved", `rounded-period.${extension}`));
  expect(plan.case.periodHours).toBe(0.0833);
  const cost = 0.0833 * (6000 + 12 * 1400 + 3 * 500);
  expect(certify(plan)).toMatchObject({ robust: true, worstCost: expect.closeTo(cost, 6) });
});
