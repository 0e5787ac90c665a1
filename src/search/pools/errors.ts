import { total } from "../../core/basics/lists";
import type { Outlook, Seen } from "../../core/model/rule";
import type { Problem } from "../../core/problem/problem";
import { Affine } from "../../core/robust/affine";
import { Block, Signal } from "../../core/robust/block";
import type { Axis } from "../../core/sets/shape";
import { isOneSignal, seenIn } from "./detail";
import type { Detail, Motion, Pool } from "../words";

/** What the rule sees of a pool: its net load error ÷ `scale`, with its origin at the anchor. */
export interface PoolSignal extends Seen {
  pool: Pool;
}

export interface PeriodErrors extends Outlook {
  block: Block;
  signals: PoolSignal[];
  anchor: Float64Array;
}

/** One period's uncertain parameters, before they join a block. */
interface Draft {
  /** Each parameter's value at the highest net load, if the limits are left aside. */
  highest: number[];
  /** For each source in a pool: its parameter, and its MW for each unit of that. */
  follows: Map<number, [number, number]>;
  signals: { pool: Pool; weights: Map<number, number>; scale: number }[];
}

/**
 * Declares the uncertain parameters, and writes each source's error in them. Periods that a limit joins share a block.
 *
 * Tied errors give a valid bound for every rule and objective: they keep within the set's bounds, budget and limits,
 * hold the forecast, and leave the rule a gain on all that it could see of them.
 */
export function outlooksOf(problem: Problem, { pools }: Detail, motion: Motion): PeriodErrors[] {
  const { sources, set } = problem;
  return set.spans.flatMap(({ periods, shape }) => {
    const parameters: Axis[] = [];
    const drafts = new Map(periods.map((t) => [t, draftOf(problem, t, pools[t], motion, parameters)]));
    [...drafts.values()].forEach(({ follows }, rank) =>
      follows.forEach(([axis, size], source) =>
        parameters[axis].members.push({ place: rank * sources.length + source, size }),
      ),
    );
    const block = new Block(shape.section(parameters));
    const netLoad = new Float64Array(parameters.length);
    for (const { follows } of drafts.values())
      follows.forEach(([place, size], source) => (netLoad[place] += sources[source].sign * size));
    const anchor =
      block.shape.ties.length > 0
        ? block.shape.worst(netLoad)
        : Float64Array.from([...drafts.values()].flatMap(({ highest }) => highest));
    block.anchor = anchor;
    return [...drafts].map(([t, draft]): PeriodErrors => {
      const pooled = new Set(pools[t].flat());
      const errors = sources.map((_, source) => {
        const [place, size] = draft.follows.get(source) ?? [];
        if (place === undefined) return Affine.of(pooled.has(source) ? 0 : set.lower[t][source]);
        return Affine.product(Affine.of(size!).certain, block.signals[place]);
      });
      const signals = draft.signals.map(({ pool, weights, scale }) => {
        const [[place, weight]] = weights;
        const signal = weights.size === 1 && weight === 1 ? block.signals[place] : new Signal(block, weights);
        const [name, { bus }] = [seenIn(problem, pool[0]), sources[pool[0]]];
        return { name, island: problem.network.island(bus), pool, signal, scale, origin: signal.atAnchor };
      });
      return { block, errors, signals, anchor };
    });
  });
}

/** Adds one period's parameters to those of its block. */
function draftOf(problem: Problem, period: number, pools: Pool[], motion: Motion, parameters: Axis[]): Draft {
  const { sources, set } = problem;
  const [lower, upper] = [set.lower[period], set.upper[period]];
  const worst = set.worst(
    period,
    Float64Array.from(sources, ({ sign }) => sign),
  );
  const highest: number[] = [];
  const declare = (least: number, most: number, atHighest: number): number => {
    highest.push(atHighest);
    return parameters.push({ members: [], lower: least, upper: most }) - 1;
  };
  const follows: Draft["follows"] = new Map();
  const signals = pools.flatMap((pool) => {
    // Under a budget only some sources are off in the worst case; a pool without any of them has its own worst case.
    const isInWorst = pool.some((source) => worst[source] !== 0);
    const slopes = new Float64Array(sources.length);
    for (const source of pool) slopes[source] = sources[source].sign;
    const direction = isInWorst ? worst : set.worst(period, slopes);
    if (motion === "free" || isOneSignal(problem, pool)) {
      const scale = total(pool.map((source) => (upper[source] - lower[source]) / 2));
      const weights = new Map<number, number>();
      for (const source of pool) {
        // A source that is alone has the pool's signal for its parameter, so that rows see that the two are one.
        const size = pool.length === 1 ? sources[source].sign * scale : 1;
        const [least, most] = [lower[source] / size, upper[source] / size].sort((one, other) => one - other);
        const place = declare(least, most, worst[source] / size);
        follows.set(source, [place, size]);
        weights.set(place, pool.length === 1 ? 1 : sources[source].sign / scale);
      }
      return { pool, weights, scale };
    }
    const moving = pool.filter((source) => direction[source] !== 0);
    let reach = Infinity;
    for (const source of moving) {
      const [ahead, behind] = direction[source] > 0 ? [upper, lower] : [lower, upper];
      reach = Math.min(reach, -behind[source] / ahead[source]);
    }
    if (moving.length === 0) return [];
    const place = declare(-reach, 1, isInWorst ? 1 : 0);
    for (const source of moving) follows.set(source, [place, direction[source]]);
    // Where errors are correlated, some of a pool move against its net load.
    const scale = total(moving.map((source) => sources[source].sign * direction[source]));
    return { pool, weights: new Map([[place, 1]]), scale };
  });
  return { highest, follows, signals };
}

/**
 * With the errors of all other periods held at one point, a rule with memory acts like one without. So a model with no
 * memory that faces only such days bounds the cost for any memory.
 *
 * Valid when those days lie in the set, so no limit may join periods; and when no row of a period holds a decision that
 * follows the rule in a later one, which is so of every family.
 */
export function mayPutOffMemory(problem: Problem): boolean {
  return problem.set.spans.length === problem.system.periods;
}

/** Holds the errors of all periods but one (from 1) at their anchors, or else at zero. */
export function holdOtherPeriods(
  periods: PeriodErrors[],
  at: "anchor" | "forecast",
): (expression: Affine, period?: number) => Affine {
  return (expression, period) => {
    const seen = new Affine(expression.certain.times(1), new Map());
    for (const [signal, coefficient] of expression.terms) {
      if (period !== undefined && signal.block === periods[period - 1].block) seen.terms.set(signal, coefficient);
      else if (at === "anchor") seen.certain.add(coefficient, signal.atAnchor);
    }
    return seen;
  };
}

/** Where the cost that is minimised is taken, as a rule. */
export function costedAt({ options }: Problem): "anchor" | "forecast" {
  return options.objective === "forecast" ? "forecast" : "anchor";
}
