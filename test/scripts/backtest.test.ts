import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { atEqualReliability, jackknife, wholeBill } from "../../scripts/backtest/compare";
import { runDay } from "../../scripts/backtest/day.mjs";
import { approachesAt, BLOCK, DAYS, FIRST_DAY, windOf } from "../../scripts/backtest/design.mjs";
import { Results } from "../../scripts/backtest/results.mjs";
import { checkCase } from "../../src/core/case/check-case";
import { twoUnits } from "../support/systems";

const system = checkCase({
  ...twoUnits([130], {}, { fixedCost: 7, initialHours: -1 }),
  renewables: ["V", "W"].map((id) => ({ id, bus: "A", kind: "wind", forecast: [20], curtailable: true })),
});
const hour = (...first) => [...first, ...Array(12 - first.length).fill(20)];
const day = (V, W) => windOf({ forecast: { V: hour(), W: hour() }, actual: { V: hour(...V), W: hour(...W) } });

test("every day is visited once, and any first part of the visits is spread over the blocks", () => {
  expect(DAYS.toSorted((one, other) => one - other)).toEqual(DAYS.map((_, place) => FIRST_DAY + place));
  const counts = Array(16).fill(0);
  for (const each of DAYS) {
    counts[Math.floor((each - FIRST_DAY) / BLOCK)]++;
    expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1);
  }
});

test("plans are fitted to the worst steps of days that had ended when they were made", () => {
  // The farms lose up to 10 and 15 MW, and together 18.
  const year = [day([10, 17], [20, 5]), day([24], []), day([0], [0]), day([9], [20])];
  const { reserves, affine, "two-sided": both } = approachesAt(system, year, 3, 0.95);
  expect(reserves).toMatchObject({ options: { reserve: { up: [18], plants: true } }, inside: true });
  expect(affine.options.uncertainty.bounds).toEqual({
    V: { lower: [-10], upper: [0] },
    W: { lower: [-15], upper: [0] },
  });
  expect([affine.inside, both.options.uncertainty.bounds.V.upper]).toEqual([false, [4]]);
});

test("a level with no plan runs on the one below, and the results add up across runs", async () => {
  const entries = [0, 20, 500].map((up) => ({
    approach: up ? "reserves" : "forecast",
    level: up,
    options: { reserve: { up } },
  }));
  const rows = await runDay({ gap: 0 }, system, entries, day([2], [2]).errors, [
    { redispatch: Infinity, lead: Infinity },
  ]);
  const [short, covered] = [900 + 100 / 12, 907 + (360 + 40 * 36 * (10 / 11)) / 12];
  expect(rows.map(({ lowered, cost, unserved }) => [lowered, cost, unserved])).toEqual(
    [
      [0, short, 26 / 12],
      [0, covered, 0],
      [1, covered, 0],
    ].map((row) => row.map((each) => expect.closeTo(each, 5))),
  );
  const folder = mkdtempSync(join(tmpdir(), "backtest-"));
  const path = join(folder, "results.csv");
  for (const block of [2, 1, 2])
    new Results(path).add(rows.map((row) => ({ ...row, block, inside: 0, grid: "g", ramps: "r" })));
  expect(new Results(path).days).toBe(3);
  expect(readFileSync(path, "utf8").split("\n")[4]).toBe("2,g,r,never,never,forecast,0,2,0,0,1816,4.334,0");
  rmSync(folder, { recursive: true });
});

test("approaches are compared where nine tenths of the trouble is gone, and on the bill that they would have chosen", () => {
  const plans = [
    ["forecast", 0, 100, 11],
    ["reserves", 0.95, 110, 1],
    ["affine", 0.8, 104, 3],
    ["affine", 0.95, 110, 0],
  ];
  const rows = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((block) =>
    plans.map(([approach, level, cost, unserved]) => ({
      block,
      approach,
      level,
      days: 1,
      cost,
      unserved,
      overload: 0,
    })),
  );
  // At 2 MWh the reserves cost 109, and the affine plans 106.
  expect(atEqualReliability(rows, "reserves")).toMatchObject({ mean: expect.closeTo(-0.03, 9), verdict: "wins" });
  expect(atEqualReliability(rows.slice(4), "reserves").verdict).toBe("inconclusive");
  // First 110 against 111.5, and then 108.5 against 111.5.
  expect(wholeBill(rows, "reserves", 1.5).mean).toBeCloseTo((-1.5 - 7 * 3) / 800, 9);
});

test("for a mean the jackknife gives Student's interval, and only a narrow one is a tie", () => {
  const around = (middle, spread) =>
    jackknife(
      [1, 2, 3, 4, 5, 6, 7, 8].map((block) => ({ block, value: middle + (block % 2 ? spread : -spread) })),
      (some) => some.reduce((all, { value }) => all + value, 0) / some.length,
    );
  expect(around(3, 1).high).toBeCloseTo(3 + 2.36 / Math.sqrt(7), 9);
  expect([around(3, 1), around(0, 1), around(0, 0.001)].map(({ verdict }) => verdict)).toEqual([
    "loses",
    "inconclusive",
    "ties",
  ]);
});

test("the command says what it lacks", () => {
  const { status, stderr } = spawnSync(process.execPath, [join(__dirname, "../../scripts/backtest/run.mjs")], {
    encoding: "utf8",
    env: { ...process.env, RTS_GMLC_DIR: "" },
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("RTS_GMLC_DIR is not set")]);
});
