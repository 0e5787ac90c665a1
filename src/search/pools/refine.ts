import { partition, total } from "../../core/basics/lists";
import { isConstrained } from "../../core/problem/constraints";
import type { Problem } from "../../core/problem/problem";
import { PRICED } from "../../core/robust/robust-program";
import { fullDetail, isExact, isFiner, isOneSignal, mapPools, seenIn, uncertainSources, usableMemory } from "./detail";
import { mayPutOffMemory } from "./errors";
import { mostOf } from "./hidden-cost";
import type { Solved } from "../session";
import type { Detail, Pool } from "../words";

/**
 * Whether a plant may as well curtail its own error, and so needs no pool. Any rule then acts as though the plant were
 * at the bottom of its range, which is a day that it already had to serve at no more than its worst cost.
 *
 * Valid when curtailment is free, follows a rule that sees the plant and is in no constraint; the worst case is minimised; and the
 * plant can be at its bottom whatever the others do: the set is a box, but for limits by which it is not `named`.
 */
function mayAbsorb({ options, sources, set }: Problem, source: number, named: Set<number>): boolean {
  const { plant } = sources[source];
  const isFree =
    options.rule.model === "affine" && !options.rule.signals && !!plant?.curtailable && plant.curtailmentCost === 0;
  if (isConstrained(options.constraints, "curtailment", sources[source].id)) return false;
  return isFree && options.objective !== "forecast" && set.day.loose.isBox && !named.has(source);
}

/** Where a search starts: one pool for each period and island, and no memory. */
export function firstDetail(problem: Problem): Detail {
  const { options, sources, set, network } = problem;
  if (options.method === "full") return fullDetail(problem);
  const named = new Set(set.day.ties.flat().map((place) => place % sources.length));
  // A limit would hold back all of a tied pool, so the sources that limits name are kept from the others.
  const limited = new Set([...named].map((source) => seenIn(problem, source)));
  const pools = uncertainSources(problem).map((all) =>
    partition(
      all.filter((source) => !mayAbsorb(problem, source, named)),
      (source) => `${network.island(sources[source].bus)} ${limited.has(seenIn(problem, source))}`,
    ),
  );
  return { pools, memory: mayPutOffMemory(problem) ? 0 : usableMemory(problem) };
}

/**
 * The next detail to try when a plan (`free`) is dearer than the bound (`tied`) for one commitment. Pools are parted where
 * a line binds, and in the `dear` periods, which have the difference. It is always finer, so a search ends at the
 * full model.
 */
export function refine(
  problem: Problem,
  detail: Detail,
  free: Solved,
  tied: Solved,
  dear: Set<number>,
  gap: number = free.outcome.objective - tied.outcome.bound,
): Detail {
  const splits = splitsByLines(problem, free);
  const explained = total(splits.map(({ score }) => score));
  const chosen = new Map(mostOf(splits, ({ score }) => score).map((split) => [split.pool, split]));
  const split = mapPools(problem, detail, (pool, period) => {
    const curtailed = dear.has(period) ? curtailedParts(tied, period, pool) : undefined;
    return partition(pool, (source) => `${chosen.get(pool)?.sideOf(source)} ${curtailed?.(source)}`);
  });
  const isParted = isFiner(split, detail);
  const memory = usableMemory(problem);
  const isUnexplained = !isParted || explained < gap / 2;
  if (isUnexplained && detail.isConservative && !problem.set.isBox) return { ...split, isConservative: false };
  if (isUnexplained && detail.memory < memory) return { ...split, memory };
  if (isParted) return split;
  const isAnyLeft = [...dear].some((period) => detail.pools[period].some((pool) => !isOneSignal(problem, pool)));
  return mapPools(problem, detail, (pool, period) => (dear.has(period) || !isAnyLeft ? halve(problem, pool) : [pool]));
}

/** Parts each pool by how much of its own error each plant curtails in a solution with tied errors. */
export function partByCurtailment(detail: Detail, tied: Solved): Detail {
  return mapPools(tied.formulation.problem, detail, (pool, period) =>
    partition(pool, curtailedParts(tied, period, pool)),
  );
}

/** Where the plans of a large system start. Plants get a gain on their own errors only in a pool of their like. */
export function conservativeDetail(problem: Problem, detail: Detail): Detail {
  if (isExact(problem, detail)) return detail;
  const parted = mapPools(problem, detail, (pool) =>
    partition(pool, (source) => !!problem.sources[source].plant?.curtailable),
  );
  return { isConservative: true, ...parted };
}

/** None, some or all. Plants must be pooled with their like to follow the bound's solution when errors are free. */
function curtailedParts({ formulation, outcome }: Solved, period: number, pool: Pool): (source: number) => number {
  return (source) => {
    const curtailment = formulation.series.get(formulation.problem.sources[source].id, "curtailment");
    const [[signal, size] = []] = formulation.actual[source][period].terms;
    if (!curtailment || !signal || !outcome.values || pool.length === 1) return 0;
    const part = (curtailment[period].terms.get(signal)?.valueAt(outcome.values) ?? 0) / size!.constant;
    return part < 1e-6 ? 0 : part > 1 - 1e-6 ? 1 : 0.5;
  };
}

interface Split {
  pool: Pool;
  /** An estimate of the cost that the pool's tied errors hide. */
  score: number;
  sideOf: (source: number) => string;
}

/**
 * One gain cannot suit sources that act differently on a line that binds, and tied errors hide what that costs.
 * So a pool is parted into those that load the line more than its average and those that load it less.
 */
function splitsByLines(problem: Problem, { formulation, outcome: { values, duals } }: Solved): Split[] {
  if (!values || !duals) return [];
  const { sources, set } = problem;
  const splits = new Map<Pool, Split & { largest: number }>();
  for (const { label, excess, row } of formulation.robust.requirements) {
    if (!["flow", "constraint"].includes(label.family) || !label.period || Math.abs(duals[row]) < PRICED) continue;
    const period = label.period - 1;
    const { signals, errors } = formulation.rule.outlooks[period];
    for (const { pool } of signals.filter((signal) => !isOneSignal(problem, signal.pool))) {
      const widths = pool.map((source) => set.upper[period][source] - set.lower[period][source]);
      const factors = pool.map((source) => {
        const [ownError] = errors[source].terms.keys();
        return sources[source].sign * (excess.terms.get(ownError)?.constant ?? 0);
      });
      const mean = total(factors.map((factor, place) => factor * widths[place])) / total(widths);
      const pulls = factors.map((factor, place) => (factor - mean) * widths[place]);
      const score = Math.abs(duals[row]) * total(pulls.map(Math.abs));
      if (score < 1e-6) continue;
      const known = splits.get(pool);
      const scores = score + (known?.score ?? 0);
      if (known && known.largest >= score) known.score = scores;
      else splits.set(pool, { pool, score: scores, largest: score, sideOf: sides(problem, pool, pulls) });
    }
  }
  return [...splits.values()];
}

/** Loads that pull both ways get a pool of their own, where they move freely. */
function sides({ sources }: Problem, pool: Pool, pulls: number[]): (source: number) => string {
  const side = new Map(pool.map((source, place) => [source, pulls[place] > 0 ? "up" : "down"]));
  const loadsAgree = new Set(pool.filter((source) => !sources[source].plant).map((load) => side.get(load))).size <= 1;
  return (source) => (sources[source].plant || loadsAgree ? side.get(source)! : "demand");
}

function halve(problem: Problem, pool: Pool): Pool[] {
  const { sources } = problem;
  const kinds = partition(pool, (source) => `${sources[source].plant?.curtailable}`);
  if (kinds.length > 1) return kinds;
  return partition(pool, (source) => pool.indexOf(source) < pool.length / 2);
}
