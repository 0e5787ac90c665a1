// Where groups of sources are split, and which plan the search has in the meantime.
import { expect, test } from "vitest";
import { box, certify } from "../../src";
import { loadSolver } from "../../src/core/milp/runtime";
import { conservativePartition, firstPartition } from "../../src/search/aggregation/first-partition";
import { expensivePeriods, largestContributors, splitByPrice } from "../../src/search/aggregation/gap-attribution";
import { refinedAlike } from "../../src/search/aggregation/partition";
import { refine } from "../../src/search/aggregation/refine";
import { LARGE, sessionFor } from "../support/paths";
import { solved } from "../support/systems";

const farm = (id, bus, forecast, more = {}) => ({ id, bus, kind: "wind", forecast, ...more });

// The line is full in period 1, whatever the wind. In period 2 it has room.
const behindALine = {
  referenceBus: "town",
  generators: [{ id: "gas", bus: "town", pMax: 300, variableCost: 50 }],
  lines: [{ id: "weak", from: "hill", to: "town", reactance: 0.1, limit: 50 }],
  renewables: [farm("hill", "hill", [100, 30], { curtailable: true, curtailmentCost: 10 })],
  loads: [{ id: "town", bus: "town", forecast: [200, 200] }],
};
const options = { uncertainty: box({ wind: 0.2, demand: 0.1 }), security: "base" };
const second = 50 * (220 - 24);
const [withLeastWind, withMostWind] = [80, 120].map((wind) => 50 * (220 - 50) + 10 * (wind - 50) + second);

async function firstModels() {
  await loadSolver();
  const session = sessionFor(behindALine, options);
  const partition = firstPartition(session.problem);
  const [relaxed, restricted] = (["relaxation", "restriction"] as const).map((approximation) =>
    session.solveLinear(session.build({ partition, approximation, commitment: [[1, 1]] })),
  );
  return { problem: session.problem, partition, relaxed, restricted };
}

test("a negative price shows the aggregation error, and its period", async () => {
  const { relaxed } = await firstModels();
  expect(relaxed.outcome.bound).toBeCloseTo(withLeastWind);
  const split = splitByPrice(relaxed);
  expect(split.error).toBeCloseTo(withMostWind - withLeastWind);
  expect(split.partition.groups.map(({ length }) => length)).toEqual([2, 1]);
});

test("so the bound is the optimum before any commitment is tried", async () => {
  const plan = await solved(behindALine, options);
  expect(plan.objective).toBeCloseTo(withMostWind);
  expect(plan.rounds.slice(0, 2)).toMatchObject([
    { step: "relaxation", bound: expect.closeTo(withLeastWind) },
    { step: "relaxation", bound: expect.closeTo(withMostWind) },
  ]);
});

test("a refinement leaves the periods alone in which plan and bound agree", async () => {
  const bracket = await firstModels();
  const expensive = expensivePeriods(bracket, "peak");
  expect([...expensive]).toEqual([0]);
  expect(refine(bracket, expensive).groups.map(({ length }) => length)).toEqual([2, 1]);
});

test("the bound takes the plan's groups in an expensive period, even if those cannot be split", async () => {
  const { problem, partition, relaxed, restricted } = await firstModels();
  const ofPlan = conservativePartition(problem, partition);
  expect(ofPlan.groups.map(({ length }) => length)).toEqual([2, 2]);
  const ofBound = refinedAlike(partition, ofPlan, ofPlan, expensivePeriods({ restricted, relaxed }, "peak"));
  expect(ofBound.groups.map(({ length }) => length)).toEqual([2, 1]);
  const session = sessionFor(behindALine, options);
  const { outcome } = session.solveLinear(
    session.build({ partition: ofBound, approximation: "relaxation", commitment: [[1, 1]] }),
  );
  expect(outcome.bound).toBeCloseTo(withMostWind);
});

test("the fewest items with most of the score are taken, and none without a score", () => {
  expect(largestContributors([5, 60, -20, 25, 10], (score) => score, 0.8)).toEqual([60, 25]);
  expect(largestContributors([0, -1], (score) => score, 0.8)).toEqual([]);
});

test("a commitment that leaves a line no room is repaired before the finer relaxation", async () => {
  // West to east carries a third of (100 + west's error − east's − the local unit). In the relaxation the errors cancel.
  const line = (from, to, limit?) => ({ id: `${from}-${to}`, from, to, reactance: 0.1, limit });
  const plan = await solved(
    {
      referenceBus: "hub",
      generators: [
        { id: "cheap", bus: "hub", pMax: 300, variableCost: 10 },
        { id: "local", bus: "east", pMax: 100, variableCost: 60, fixedCost: 100 },
      ],
      lines: [line("hub", "west"), line("hub", "east"), line("west", "east", 40)],
      renewables: [farm("W", "west", [100]), farm("E", "east", [100])],
      loads: [
        { id: "west", bus: "west", forecast: [100] },
        { id: "east", bus: "east", forecast: [200] },
      ],
    },
    { uncertainty: box({ wind: 0.2 }), security: "base" },
    LARGE,
  );
  // The most expensive day has wind in the west alone, and needs 20 MW of the local unit.
  const objective = expect.closeTo(100 + 60 * 20 + 10 * (100 - 20));
  const withPlan = plan.rounds.findIndex((round) => round.objective !== null);
  expect(plan.rounds[withPlan - 1]).toMatchObject({ step: "dispatch", objective: null });
  expect(plan.rounds.slice(withPlan, withPlan + 2).map(({ step }) => step)).toEqual(["dispatch", "relaxation"]);
  expect(plan.objective).toEqual(objective);
  expect(certify(plan).robust).toBe(true);
});
