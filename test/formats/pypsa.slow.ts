import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { solve } from "../../src/studies/jobs/solve";
import { lacks, shared } from "../support/cases";

test.skipIf(lacks("pypsa/scigrid-de"))("SciGRID costs what it does in PyPSA", { timeout: 900_000 }, async () => {
  const plan = await solve(await loadCase(join(shared, "pypsa/scigrid-de")), { security: "base", gap: 1e-9 });
  expect(plan.objective).toBeCloseTo(6_684_817.32, 1);
});
