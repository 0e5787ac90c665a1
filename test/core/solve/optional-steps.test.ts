// A failure in the cheapest rule, the explanation or a remedy never loses the main result.
import { expect, test } from "vitest";
import { box, certify } from "../../../src";
import { checkCase } from "../../../src/core/case/check-case";
import { checkOptions } from "../../../src/core/problem/options";
import { full } from "../../../src/core/solve/full";
import { solveWith } from "../../../src/core/solve/solve-with";
import { fault, solved, twoUnits } from "../../support/systems";

const fail = () => {
  throw new Error("No verdict.");
};

/** Solves by `full`, with some parts of each solver replaced. */
async function solveChanged(input, change) {
  let count = 0;
  const method = { ...full, solverFor: (...given) => ({ ...full.solverFor(...given), ...change(count++) }) };
  const [system, news] = [checkCase(input), []];
  const options = checkOptions(system, { uncertainty: box(0.1) });
  const plan = await solveWith(method, { system, options }, (each) => news.push(each));
  expect(news).toContainEqual({ hasFailed: true });
  return plan;
}

test("the plan is kept if the cheapest rule fails", async () => {
  const plan = await solveChanged(twoUnits([50]), () => ({ cheapestRule: fail }));
  expect(plan).toMatchObject({ status: "optimal", objective: expect.closeTo(550) });
  expect(plan.warnings).toContain("No verdict. This is the best plan found before that.");
  expect(certify(plan).robust).toBe(true);
});

test("the proof of infeasibility is kept if the explanation fails", async () => {
  const plan = await solveChanged(twoUnits([500]), () => ({ relaxations: () => [fail] }));
  expect(plan).toMatchObject({ status: "infeasible", explanation: { causes: [] } });
  expect(plan.warnings.join()).toMatch(/explanation's steps failed. No verdict/);
});

test("the causes are kept if the test of a remedy fails", async () => {
  const system = { ...twoUnits([10]), renewables: [{ id: "W", bus: "A", kind: "wind", forecast: [40] }] };
  const { explanation } = await solveChanged(system, (count) => count > 0 && { optimise: fail });
  expect(explanation.causes).toMatchObject([{ constraint: "surplus", missing: expect.closeTo(44 - 9) }]);
  expect(explanation.remedies[0]).toBe("Let plants be curtailed: set curtailable for W.");
});

test("a cause is found where HiGHS reaches a verdict only with presolve", async () => {
  const plan = await solved(fault("explanation-throws"), { security: "base", ...fault("explanation-throws.options") });
  expect(plan.status).toBe("infeasible");
  expect(plan.explanation.causes[0]).toMatchObject({ constraint: "rampUp", element: "G2" });
});
