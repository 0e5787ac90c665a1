import { SeriesBook } from "../../core/basics/series-book";
import { hoursOf } from "../../core/case/time";
import { loadSolver } from "../../core/milp/runtime";
import { ruleOf } from "../../core/model/build";
import type { Formulation } from "../../core/model/formulation";
import { readTrips } from "../../core/model/read-schedule";
import { DecisionRule } from "../../core/model/rule";
import { usableMemory } from "../../core/model/signals";
import { addSecondDispatch, lostOutput, respondersIn } from "../../core/model/unit-outages";
import { Operation } from "../../core/plan/operation";
import type { Quantity } from "../../core/plan/quantity";
import type { Plan, Trip } from "../../core/plan/types";
import { problemOf, tripsOf } from "../../core/problem/problem";
import { Affine } from "../../core/robust/affine";
import { RobustProgram } from "../../core/robust/robust-program";
import { fixOtherPeriods } from "../aggregation/outlooks";
import { SETTINGS } from "../settings";
import { type OutageResponses, Headroom } from "./headroom";
import { LazyProgram } from "./lazy-program";
import { standIns } from "./stand-ins";

/** A loss that cannot be made up in full, and the least MW by which it falls short under the worst errors. */
export interface Uncovered {
  unit: string;
  period: number;
  missing: number;
}

export interface PlanCover {
  trips: Trip[];
  uncovered: Uncovered[];
}

const NO_VALUES = new Float64Array();

/** Looks for a second dispatch for each trip of the plan's options, with the plan itself fixed. */
export async function coverPlan(plan: Plan): Promise<PlanCover> {
  await loadSolver();
  const model = modelOf(plan);
  const [trips, uncovered]: [Trip[], Uncovered[]] = [[], []];
  const missingIn = ({ responses }: OutageResponses): number => Math.max(...responses.map(({ missing }) => missing));
  for (const t of model.periods) {
    const views = [(expression: Affine): Affine => expression, fixOtherPeriods(model.rule.outlooks, "peak")];
    const [whole, atPeak] = views.map((view) => new Headroom(model, t, respondersIn(model, t), NO_VALUES, view));
    for (const unit of tripsOf(model.problem).units) {
      const { data, output } = model.units[unit];
      const cover = whole.cover(unit, output[t]);
      let [trip, missing] = [whole.tripOf(unit, cover), missingIn(cover)];
      // The true shortfall lies between that at peak net load and that with one response for all errors.
      if (missing > 0 && missing - missingIn(atPeak.cover(unit, output[t])) > 1e-6)
        [trip, missing] = solved(model, unit, t, trip);
      if (missing > 0) uncovered.push({ unit: data.id, period: t + 1, missing: Number(missing.toPrecision(9)) });
      else if (trip.moves.length > 0 || trip.gains) trips.push(trip);
    }
    for (const room of [whole, atPeak]) room.dispose();
  }
  return { trips, uncovered };
}

/** The second dispatch written out, with what it leaves missing. */
function solved(known: Formulation, unit: number, t: number, fallback: Trip): [Trip, number] {
  const { outlooks } = known.rule;
  const maxRows = SETTINGS.rows.maxPerWorstCase;
  const robust = new LazyProgram({ maxRows, penalties: { unitOutage: 1 }, standIn: standIns(outlooks) });
  const rule = new DecisionRule(robust, outlooks, usableMemory(known.problem));
  const model: Formulation = { ...known, robust, rule, secondDispatches: [] };
  addSecondDispatch(model, unit, t, lostOutput(model, unit, t));
  const { values, objective } = robust.solveLinear(() => Infinity);
  return values ? [readTrips(model, values)[0], objective > 2e-6 ? objective : 0] : [fallback, Infinity];
}

/** The plan as a model in which nothing is left to decide. */
function modelOf(plan: Plan): Formulation {
  const problem = problemOf(plan.case, plan.options);
  const operation = new Operation(problem, plan);
  const rule = ruleOf(problem, new RobustProgram());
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
