import { partition } from "../../core/basics/lists";
import type { Problem } from "../../core/problem/problem";
import type { Detail, Pool } from "../words";

/** The sources that have an error in each period. */
export function uncertainSources({ sources, set }: Problem): number[][] {
  return set.lower.map((lower, period) => [...sources.keys()].filter((each) => lower[each] < set.upper[period][each]));
}

/** Every signal apart and the whole memory, as in the thesis. */
export function fullDetail(problem: Problem): Detail {
  const pools = uncertainSources(problem).map((pool) => partition(pool, (source) => seenIn(problem, source)));
  return { pools, memory: usableMemory(problem) };
}

/** Memory that reaches before period 1 sees nothing more. */
export function usableMemory({ options, system }: Problem): number {
  return Math.min(options.rule.memory, system.periods - 1);
}

/** The name of the sum in which the rule sees a source's error. No pool parts one. */
export function seenIn({ sources, options, network }: Problem, source: number): string {
  if (options.rule.signals !== "total") return sources[source].signal;
  return ["total", network.islandName(network.island(sources[source].bus)) ?? []].flat().join(":");
}

export function isOneSignal(problem: Problem, pool: Pool): boolean {
  const first = seenIn(problem, pool[0]);
  return pool.every((source) => seenIn(problem, source) === first);
}

/** The detail with each pool replaced by its parts. */
export function mapPools(problem: Problem, detail: Detail, parts: (pool: Pool, period: number) => Pool[]): Detail {
  return {
    ...detail,
    pools: detail.pools.map((pools, period) =>
      pools.flatMap((pool) => (isOneSignal(problem, pool) ? [pool] : parts(pool, period))),
    ),
  };
}

/** Of two details, one of which was refined from the other. */
export function isFiner(one: Detail, other: Detail): boolean {
  return one.memory > other.memory || one.pools.flat().length > other.pools.flat().length;
}

/**
 * A coarser detail follows a refinement, but only in the periods that were parted or are `dear`. A dear one may have
 * nothing left to part, and the coarser detail would then never come to see its cost.
 */
export function partedAlike(coarser: Detail, before: Detail, after: Detail, dear: Set<number>): Detail {
  const follows = (t: number): boolean => dear.has(t) || after.pools[t].length > before.pools[t].length;
  return { ...after, pools: after.pools.map((own, t) => (follows(t) ? own : coarser.pools[t])) };
}

/** Whether the objective has ceilings over cost curves, which follow the signals even under the static rule. */
export function hasCeilings({ system, options }: Problem): boolean {
  return options.objective !== "forecast" && system.generators.some(({ costSteps }) => costSteps);
}

/**
 * Whether a model at this detail has the full model's optimum.
 *
 * Valid when each signal has its own pool and the memory is whole. Under the static rule any detail will do: outputs
 * follow each period's total error, so a ceiling in that total is exact at both its ends, where the cost is dearest.
 * That fails once the set ties periods or islands together, since the dearest day may then lie between the ends.
 */
export function isExact(problem: Problem, { pools, memory }: Detail): boolean {
  const isStatic = problem.options.rule.model === "static";
  const hasFreeEnds =
    problem.network.islands.length > 1 ? problem.set.isBox : problem.set.spans.length === pools.length;
  if (isStatic && (!hasCeilings(problem) || hasFreeEnds)) return true;
  return memory === usableMemory(problem) && pools.flat().every((pool) => isOneSignal(problem, pool));
}
