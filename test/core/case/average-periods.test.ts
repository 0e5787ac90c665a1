import { expect, test } from "vitest";
import { averagePeriods } from "../../../src/core/case/average-periods";
import { checkCase } from "../../../src/core/case/check-case";

const caseOf = (forecast: number[], forced: (0 | 1 | null)[], rest = {}) => ({
  generators: [{ id: "G", bus: "A", pMax: 200, variableCost: 10, minUp: 0.5, minDown: 0.5, forced }],
  renewables: [{ id: "W", bus: "A", kind: "wind", forecast }],
  loads: [{ id: "D", bus: "A", forecast }],
  reserve: { up: forecast, down: 3 },
  ...rest,
});
const halves = caseOf([100, 102, 90, 91], [null, 0, null, null], { periodHours: 0.5 });

test("averages series, and keeps a status that is forced in part of a period", () => {
  expect(averagePeriods(halves)).toStrictEqual(checkCase(caseOf([101, 90.5], [0, null])));
  expect(averagePeriods(halves, 2)).toStrictEqual(checkCase(caseOf([95.75], [0], { periodHours: 2 })));
});

test("refuses what cannot be averaged", () => {
  expect(() => averagePeriods(halves, 0.25)).toThrow("not a multiple");
  expect(() => averagePeriods(halves, 1.5)).toThrow("4 periods do not divide into groups of 3");
  expect(() => averagePeriods(caseOf([1, 1], [1, 0]), 2)).toThrow("both on and off in periods 1 to 2");
});
