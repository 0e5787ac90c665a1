import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { solve } from "../../src/studies/jobs/solve";
import { lacks, shared } from "../support/cases";

const timeLimit = 150;

// UnitCommitment.jl's own runs, with Gurobi. Its model is a little looser than ours: its stop limit ignores reserve.
test
  .skipIf(lacks("recorded-costs.json"))
  .each([
    "pglib-uc/rts_gmlc/2020-07-06.json",
    "pglib-uc/rts_gmlc/2020-08-12.json",
    "pglib-uc/ca/2014-09-01_reserves_0.json",
    "ucjl/case118.json.gz",
    "ucjl/case300.json.gz",
  ])("%s agrees with its recorded cost", { timeout: 2000 * timeLimit }, async (file) => {
  const rows = JSON.parse(readFileSync(join(shared, "recorded-costs.json"), "utf8"));
  const recorded = rows.find((row) => row.file === file);
  const plan = await solve(await loadCase(join(shared, file)), { gap: 0.005, timeLimit });
  expect(plan.status).toBe("optimal");
  expect(plan.objective).toBeGreaterThanOrEqual(recorded.lowerBound * (1 - 1e-8));
  expect(plan.bound).toBeLessThanOrEqual(recorded.cost * 1.003);
});
