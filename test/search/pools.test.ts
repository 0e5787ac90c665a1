// Where pools are parted, and what is in hand meanwhile.
import { expect, test } from "vitest";
import { box, certify } from "../../src";
import { problemOf } from "../../src/core/problem/problem";
import { partedAlike } from "../../src/search/pools/detail";
import { dearPeriods, mostOf, partByPrice } from "../../src/search/pools/hidden-cost";
import { conservativeDetail, firstDetail, refine } from "../../src/search/pools/refine";
import { Session } from "../../src/search/session";
import { asLarge } from "../support/comparison";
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
  const plan = await solved(behindALine, options);
  const session = new Session(problemOf(plan.case, plan.options));
  const detail = firstDetail(session.problem);
  const [tied, free] = (["tied", "free"] as const).map((motion) =>
    session.settle(session.build({ detail, motion, commitment: [[1, 1]] })),
  );
  return { problem: session.problem, detail, tied, free };
}

test("a negative price shows what tied errors hide, and in which period", async () => {
  const { detail, tied } = await firstModels();
  expect(tied.outcome.bound).toBeCloseTo(withLeastWind);
  const parted = partByPrice(detail, tied);
  expect(parted.hidden).toBeCloseTo(withMostWind - withLeastWind);
  expect(parted.detail.pools.map(({ length }) => length)).toEqual([2, 1]);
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
  const { problem, detail, tied, free } = await firstModels();
  const dear = dearPeriods(free, tied, "anchor");
  expect([...dear]).toEqual([0]);
  expect(refine(problem, detail, free, tied, dear).pools.map(({ length }) => length)).toEqual([2, 1]);
});

test("the bound takes the plan's pools in a dear period, even if those have nothing left to part", async () => {
  const { problem, detail, tied, free } = await firstModels();
  const ofPlan = conservativeDetail(problem, detail);
  expect(ofPlan.pools.map(({ length }) => length)).toEqual([2, 2]);
  const ofBound = partedAlike(detail, ofPlan, ofPlan, dearPeriods(free, tied, "anchor"));
  expect(ofBound.pools.map(({ length }) => length)).toEqual([2, 1]);
  const session = new Session(problem);
  const { outcome } = session.settle(session.build({ detail: ofBound, motion: "tied", commitment: [[1, 1]] }));
  expect(outcome.bound).toBeCloseTo(withMostWind);
});

test("the fewest places that hide most of the cost are taken, and none that hides nothing", () => {
  expect(mostOf([5, 60, -20, 25, 10], (score) => score)).toEqual([60, 25]);
  expect(mostOf([0, -1], (score) => score)).toEqual([]);
});

test("a commitment that leaves a line no room is repaired before the finer relaxation", async () => {
  // West to east carries a third of (100 + west's error − east's − the local unit). Tied errors cancel there.
  const line = (from, to, limit?) => ({ id: `${from}-${to}`, from, to, reactance: 0.1, limit });
  const plan = await asLarge(() =>
    solved(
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
    ),
  );
  // The dearest day has wind in the west alone, and needs 20 MW of the local unit.
  const objective = expect.closeTo(100 + 60 * 20 + 10 * (100 - 20));
  const withPlan = plan.rounds.findIndex((round) => round.objective !== null);
  expect(plan.rounds[withPlan - 1]).toMatchObject({ step: "dispatch", objective: null });
  expect(plan.rounds.slice(withPlan, withPlan + 2).map(({ step }) => step)).toEqual(["dispatch", "relaxation"]);
  expect(plan.objective).toEqual(objective);
  expect(certify(plan).robust).toBe(true);
});
