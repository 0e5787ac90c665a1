import { SeriesBook } from "../basics/series-book";
import { hoursOf } from "../case/time";
import { loadSolver } from "../milp/runtime";
import { withLinearSolver } from "../milp/solver";
import { addSecondDispatch, lostOutput, moversIn } from "../model/unit-outages";
import { Operation } from "../plan/operation";
import type { Quantity } from "../plan/quantity";
import type { Plan, Trip } from "../plan/types";
import { problemOf, tripsOf } from "../problem/problem";
import { Affine } from "../robust/affine";
import { nameOf, RobustProgram } from "../robust/robust-program";
import type { Model } from "../../search/model";
import { fullDetail } from "../../search/pools/detail";
import { PooledRule } from "../../search/pools/pooled-rule";
import { holdOtherPeriods } from "../../search/pools/errors";
import { readTrips } from "../../search/read-schedule";
import { type Cover, Headroom } from "../../search/on-demand/headroom";

/** A loss that cannot be made up in full, and the least MW by which it falls short under the worst errors. */
export interface Uncovered {
  unit: string;
  period: number;
  missing: number;
}

const NO_VALUES = new Float64Array();

/** Looks for a second dispatch for each trip of the plan's options, with the plan itself held as it is. */
export async function coverHere(plan: Plan): Promise<{ trips: Trip[]; uncovered: Uncovered[] }> {
  await loadSolver();
  const model = modelOf(plan);
  const [trips, uncovered]: [Trip[], Uncovered[]] = [[], []];
  const missingIn = ({ answers }: Cover): number => Math.max(...answers.map(({ missing }) => missing));
  for (const t of model.periods) {
    const views = [(expression: Affine): Affine => expression, holdOtherPeriods(model.rule.outlooks, "anchor")];
    const [whole, atAnchor] = views.map((view) => new Headroom(model, t, moversIn(model, t), NO_VALUES, view));
    for (const unit of tripsOf(model.problem).units) {
      const { data, output } = model.units[unit];
      const cover = whole.cover(unit, output[t]);
      let [trip, missing] = [whole.tripOf(unit, cover), missingIn(cover)];
      // The truth lies between what is missing at the anchor, and with room kept for all errors at once.
      if (missing > 0 && missing - missingIn(atAnchor.cover(unit, output[t])) > 1e-6)
        [trip, missing] = solved(model, unit, t, trip);
      if (missing > 0) uncovered.push({ unit: data.id, period: t + 1, missing: Number(missing.toPrecision(9)) });
      else if (trip.moves.length > 0 || trip.gains) trips.push(trip);
    }
    for (const room of [whole, atAnchor]) room.dispose();
  }
  return { trips, uncovered };
}

/** The second dispatch written out, with what it leaves missing. */
function solved(known: Model, unit: number, t: number, fallback: Trip): [Trip, number] {
  const robust = new RobustProgram({
    onDemand: true,
    prices: { unitOutage: 1 },
    standIn: (label) => (label.mayWait ? { weaker: Affine.of(0), group: nameOf(label) } : undefined),
  });
  const rule = known.rule.writingInto(robust);
  const model: Model = { ...known, robust, rule, secondDispatches: [] };
  addSecondDispatch(model, unit, t, lostOutput(model, unit, t));
  const { values, objective } = withLinearSolver(robust.program, (solver) => robust.settle(solver));
  return values ? [readTrips(model, values)[0], objective > 2e-6 ? objective : 0] : [fallback, Infinity];
}

/** The plan as a model in which nothing is left to decide. */
function modelOf(plan: Plan): Model {
  const problem = problemOf(plan.case, plan.options);
  const operation = new Operation(problem, plan);
  const rule = new PooledRule(problem, { detail: fullDetail(problem), motion: "free" });
  const known = ({ base, slopes }: Quantity): Affine => {
    const value = Affine.of(base);
    for (const [t, ofPeriod] of slopes)
      ofPeriod.forEach((slope, source) => value.add(rule.outlooks[t].errors[source], slope));
    return value;
  };
  const periods = [...rule.outlooks.keys()];
  const series = new SeriesBook<Affine>();
  const actual = problem.sources.map((_, source) => periods.map((t) => known(operation.actual(source, t))));
  const injections = problem.sources.map(({ bus, sign }, source) => ({
    bus,
    power: actual[source].map((power) => power.times(-sign)),
  }));
  for (const { id, quantity, values, injects = {} } of operation.decisions) {
    const own = series.set(id, quantity, values.map(known));
    for (const [bus, weight] of Object.entries(injects))
      injections.push({ bus, power: own.map((value) => value.times(weight)) });
  }
  const none = { starts: [], stops: [], reserveUp: [], reserveDown: [], cost: Affine.of(0) };
  const units = problem.system.generators.map((data) => ({
    ...none,
    data,
    isOn: series.get(data.id, "isOn")!,
    output: series.get(data.id, "output")!,
  }));
  const rest = { switches: [], secondDispatches: [], costs: [] };
  return {
    problem,
    robust: rule.robust,
    rule,
    periods,
    hours: hoursOf(problem.system),
    actual,
    units,
    series,
    injections,
    ...rest,
  };
}
