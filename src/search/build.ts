import type { Context } from "../core/milp/context";
import { checkSize } from "../core/milp/program";
import { assemble, daysOf } from "../core/model/build";
import { constrain, declare } from "../core/model/families";
import { type Outlook, usableMemory } from "../core/model/signals";
import { gainColumns } from "../core/model/size";
import { forcedStatuses, type PartialCommitment } from "../core/model/status";
import { decisionsOf } from "../core/plan/decisions";
import type { Problem } from "../core/problem/problem";
import { AggregatedRule } from "./aggregation/aggregated-rule";
import { aggregatedOutlooks, withoutMemory } from "./aggregation/outlooks";
import { isExact } from "./aggregation/partition";
import { addCuts } from "./cuts/list";
import type { AggregatedDay, AggregatedModel, AggregatedOptions } from "./model";
import type { CutPool } from "./row-generation/cut-pool";
import { LazyProgram } from "./row-generation/lazy-program";
import { lazyFamilies } from "./row-generation/lines";
import { standIns } from "./row-generation/stand-ins";
import { LazyTrips } from "./row-generation/trips";
import type { Settings } from "./settings";
import { isWide } from "./size";

/** What the models of one search share. */
interface Shared {
  context: Context;
  settings: Settings;
  cutPool: CutPool;
}

/** The core's model with three changes: an aggregated rule, rows generated on demand, and valid inequalities. */
export function buildAggregated(problem: Problem, options: AggregatedOptions, shared: Shared): AggregatedModel {
  const { partition, approximation, penalties, keepsRows } = options;
  const { settings } = shared;
  // Each gain is in a few rows of its unit.
  const gains = gainColumns(problem, partition, options.commitment);
  checkSize(gains, 0, 4 * gains);

  const commitment = options.commitment ?? forcedStatuses(problem.system);
  const isLinear = isComplete(problem, commitment);
  const days = daysOf(problem);
  const outlooks = days.map((day) => aggregatedOutlooks(day, partition, approximation));
  const isConservative = !!partition.isConservative && approximation === "restriction" && !isExact(problem, partition);
  const robust = programFor(days[0], outlooks[0], { ...options, isConservative }, shared);
  // Writing a rule by its ends turns limits into bounds, and a limit with a penalty cannot be a bound.
  const usesEnds = isWide({ problem, settings }) && problem.set.isBox && isLinear && !keepsRows && !penalties?.device;

  return assemble(problem, robust, { ...options, commitment }, (day, committed, given, index) => {
    const rule = new AggregatedRule(day, robust, outlooks[index], {
      partition,
      approximation,
      isConservative,
      usesEnds,
    });
    const cutPool = shared.cutPool.ofDay(index);
    // The cuts assume that every limit is hard.
    const cuts = isLinear || penalties ? undefined : () => addCuts(model);
    const changes = { ...lazyFamilies({ problem: day, settings }, cutPool, cuts), ...given };
    const model: AggregatedDay = { ...declare(day, rule, committed, changes), robust, rule, settings };
    constrain(model, changes);
    if (day.options.unitOutages) model.trips = new LazyTrips(model, cutPool);
    return model;
  });
}

function programFor(
  problem: Problem,
  outlooks: Outlook[],
  options: AggregatedOptions & { isConservative: boolean },
  { context, settings }: Shared,
): LazyProgram {
  const { partition, approximation, penalties, peakWeight, keepsRows, isConservative } = options;
  const dropsMemory = approximation === "relaxation" && partition.memory < usableMemory(problem);
  const hasLimits = problem.set.day.linkedIndices.length > 0;
  return new LazyProgram({
    context,
    penalties,
    peakWeight,
    maxRows: settings.rows.maxPerWorstCase,
    standIn: standIns(outlooks),
    mayBeBound: ({ isOwnLimit }) => !!isOwnLimit && !keepsRows,
    view: dropsMemory ? withoutMemory(problem, outlooks) : undefined,
    // Limits on the errors exist to ease the rows that compare periods, so those rows stay exact.
    isTermwise: ({ line, joinsPeriods }) => isConservative && !line && !(hasLimits && joinsPeriods),
  });
}

function isComplete({ system }: Problem, commitment: PartialCommitment): boolean {
  const switches = decisionsOf(system).filter(({ timing }) => timing === "binary");
  return commitment.length === switches.length && commitment.every((statuses) => !statuses.includes(null));
}
