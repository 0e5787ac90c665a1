import { partition, total } from "../core/basics/lists";
import { effort, withinEffort } from "../core/milp/runtime";
import { forecastCost, totalCost } from "../core/model/cost";
import type { Schedule } from "../core/plan/types";
import { TOLERANCE } from "../core/robust/robust-program";
import { fullDetail, hasCeilings, isExact, uncertainSources, usableMemory } from "./pools/detail";
import { dearPeriods } from "./pools/hidden-cost";
import { conservativeDetail, partByCurtailment, refine } from "./pools/refine";
import { readSchedule } from "./read-schedule";
import { EFFORT_TO_WRITE, type Incumbent, isWithinGap, type Session, type Solved } from "./session";
import { gainColumns } from "./size";
import type { Detail, Motion } from "./words";

/** With up to this many columns of gains the cheapest rule is found exactly, and with more to the gap. */
const SMALL = 3_000;
/** If the full model has more than this many, its rules start conservative, and no refinement goes beyond it. */
const LARGE = 18_000;
/** With more than this many in its first model, the step would use up its effort and find nothing. */
const OUT_OF_REACH = 40_000;
/** The step may spend as much effort as the search did, or this if that is more: about two seconds. */
const LEAST_EFFORT = 1_500_000;
/** A bound gets this share of the effort that is left, since only a rule makes the plan any better. */
const SHARE_FOR_BOUND = 0.35;

export interface Cheapest {
  schedule: Schedule;
  /** Absent if the schedule is the cheapest as it stands. */
  bound?: number;
  /** How far below the bound a rule may come by missing rows within their tolerance. Over a curved set that can show. */
  leeway?: number;
}

/**
 * Many rules share the least worst-case cost. This keeps the commitment and that cost, and finds the rule that is
 * cheapest at the forecast, between the same two kinds of bound as the search itself.
 */
export function cheapestRule(session: Session, best: Incumbent): Cheapest {
  const { problem } = session;
  const { rule, objective } = problem.options;
  if (objective === "forecast") return { schedule: best.schedule, bound: session.bound };
  // With no errors the two costs are one, and with no gains to choose and no curves they differ by a constant.
  if (uncertainSources(problem).flat().length === 0 || (rule.model !== "affine" && !hasCeilings(problem)))
    return { schedule: best.schedule };
  return withinEffort(Math.max(session.effort, LEAST_EFFORT), () => improve(session, best));
}

function improve(session: Session, best: Incumbent): Cheapest {
  const { problem } = session;
  const sizeOf = (detail: Detail): number => gainColumns(problem, { detail, commitment: best.commitment });
  // Writing a model is wasted unless as much again is left to solve it.
  const canAfford = (detail: Detail): boolean =>
    session.secondsLeft > 0 && 2 * EFFORT_TO_WRITE.column * sizeOf(detail) < effort.limit - effort.spent;
  let detail = withEverySource(session, best.detail);
  let [schedule, cost, bound, leeway] = [best.schedule, Infinity, -Infinity, 0];
  if (sizeOf(detail) > OUT_OF_REACH) return { schedule, bound };
  const isLarge = sizeOf(fullDetail(problem)) > LARGE;
  if (isLarge && problem.set.isBox) detail = conservativeDetail(problem, detail);
  let latest: { pools: number; tied: Solved } | undefined;
  const raiseBound = ({ outcome: { bound: found, duals } }: Solved): void => {
    if (duals && found > bound) [bound, leeway] = [found, TOLERANCE * total(Array.from(duals, Math.abs))];
  };
  const tighten = (): Solved => {
    const pools = detail.pools.flat().length;
    if (latest?.pools === pools) return latest.tied;
    // Only the whole memory gives a bound. If that is out of reach, less of it still shows how to pool.
    const whole = { ...detail, memory: usableMemory(problem) };
    const canBound = whole.memory === detail.memory || (sizeOf(whole) <= 2 * LARGE && canAfford(whole));
    // Every round's optimum is a bound, so this one may stop short.
    const end = effort.spent + SHARE_FOR_BOUND * (effort.limit - effort.spent);
    latest = { pools, tied: solveAt(session, best, canBound ? whole : detail, "tied", () => effort.spent > end) };
    if (canBound && latest.tied.outcome.values) raiseBound(latest.tied);
    return latest.tied;
  };
  // Parting a conservative pool under a budget or limits could lose the plan in hand.
  if (!isExact(problem, detail) && canAfford(detail) && (problem.set.isBox || !detail.isConservative))
    detail = partByCurtailment(detail, tighten());
  while (canAfford(detail) && (cost === Infinity || sizeOf(detail) <= LARGE)) {
    const isSmall = sizeOf(detail) <= SMALL;
    const free = solveAt(session, best, detail, "free");
    const { values, objective, status } = free.outcome;
    const isKept = !!values && free.formulation.robust.broken(values).length === 0;
    // A small model that misses the worst-case cost at this detail is worth refining all the same.
    if (!isKept && (!isSmall || status === "stopped" || isExact(problem, detail))) break;
    if (isKept && objective < cost)
      [schedule, cost] = [readSchedule(free.formulation, values, session.costUnit), objective];
    if (isExact(problem, detail)) {
      raiseBound(free);
      break;
    }
    const isDone = (): boolean => isWithinGap(cost, bound, isSmall ? 1e-8 : problem.options.gap);
    if (isDone() || !canAfford(detail)) break;
    const tied = tighten();
    if (isDone()) break;
    detail = refine(problem, detail, free, tied, dearPeriods(free, tied, "forecast"), objective - bound);
  }
  return { schedule, bound, leeway };
}

/** Plants that curtailed their own errors could be left out of the worst case, but are worth having at the forecast. */
function withEverySource({ problem }: Session, detail: Detail): Detail {
  const pools = uncertainSources(problem).map((sources, period) => {
    const known = detail.pools[period];
    const absorbed = sources.filter((source) => !known.some((pool) => pool.includes(source)));
    return [...known, ...partition(absorbed, (source) => problem.network.island(problem.sources[source].bus))];
  });
  return { ...detail, pools };
}

function solveAt(
  session: Session,
  { commitment, cost: worstCost }: Incumbent,
  detail: Detail,
  motion: Motion,
  enough?: () => boolean,
): Solved {
  // A row that can only just be met stalls the solver, or ends it with no verdict. At a price it can always be met.
  const scale = 1 / Math.max(1, Math.abs(worstCost) / 1e3);
  const prices = { worstCost: 1e4 / scale };
  const formulation = session.build({ detail, motion, commitment, prices });
  const cost = totalCost(formulation);
  // In money this row is so large that its round-off passes the solver's tolerance, which then cannot tell if it holds.
  formulation.robust.atMost(
    { family: "worstCost" },
    cost.times(scale),
    scale * (worstCost + 1e-9 * Math.abs(worstCost)) + 1e-7,
  );
  formulation.robust.minimise(forecastCost(formulation));
  return session.settle(formulation, enough);
}
