import { forcedIn } from "../../core/case/forced";
import { total } from "../../core/basics/lists";
import type { Case } from "../../core/case/types";
import { loadSolver } from "../../core/milp/runtime";
import { type LinearSolver, withLinearSolver } from "../../core/milp/solver";
import type { Formulation } from "../../core/model/formulation";
import { busInjections } from "../../core/model/lines";
import { flowAfter, ratings } from "../../core/network/outage";
import { commitmentOf, decisionsOf, setValues, valuesOf } from "../../core/plan/decisions";
import { Operation } from "../../core/plan/operation";
import { plannedScenario, scenarioOf } from "../../core/plan/scenario";
import type { Plan, Schedule } from "../../core/plan/types";
import { type Problem, problemOf } from "../../core/problem/problem";
import type { Affine } from "../../core/robust/affine";
import { TOLERANCE } from "../../core/robust/robust-program";
import type { Method } from "../../core/solve/method";
import { methodOf } from "../solving/method";
import { costUnitOf, inCostUnit } from "../../core/model/cost-unit";
import { account, type Day } from "./account";
import { setBounds, setValue } from "./bounds";
import { type Clock, clockOf } from "./clock";
import { Follower, surplusesIn } from "./follower";
import { decideStatuses, isQuick, quickStatus, withPlannedRuns } from "./quick-starts";
import { type Range, reachOf } from "./reach";
import { Reliefs } from "./relief";
import { allowMisses, missPrice } from "./shortfall";
import type { Replay, ReplayTask } from "./types";

export async function replayHere(task: ReplayTask): Promise<Replay> {
  await loadSolver();
  const clock = clockOf(task);
  const problem = problemOf(operated(task, clock), task.options);
  return account(problem, runDay(await methodOf(task.options), problem, task, clock), task);
}

/** The case as an operator meets it: every line can be overloaded, and `Reliefs` says what can be curtailed and shed. */
function operated({ plan, prices }: ReplayTask, clock: Clock): Case {
  const system = plan.case;
  return {
    ...system,
    generators: system.generators.map((unit) => withPlannedRuns(unit, plan.commitment[unit.id], clock)),
    renewables: system.renewables.map((plant) => ({ ...plant, curtailable: false })),
    loads: system.loads.map((load) => ({ ...load, sheddingCost: undefined })),
    lines: system.lines.map((line) => ({ ...line, overloadCost: line.overloadCost ?? prices.overload })),
  };
}

/** One program for the day, with the plan's commitment but for the quick units. */
function programOf(
  method: Method,
  problem: Problem,
  { plan, prices }: ReplayTask,
): { model: Formulation; reliefs: Reliefs } {
  const { system } = problem;
  const quick = system.generators.map(isQuick);
  let reliefs!: Reliefs;
  // The solver's tolerances are absolute, so large costs are solved in a larger unit.
  const costUnit = Math.max(1, costUnitOf(problem));
  const model = method.solverFor(problem).build(inCostUnit(problem, costUnit), {
    keepsRows: true,
    commitment: commitmentOf(system, plan).map((row, place) => (quick[place] ? row.map(() => null) : row)),
    penalties: { device: missPrice(plan.case, prices, costUnit) },
    changes: {
      status: quickStatus,
      extra: { declare: (formulation) => (reliefs = new Reliefs(formulation, plan, prices, costUnit)) },
    },
  });
  allowMisses(model);
  return { model, reliefs };
}

/** Each step solves the program again, with its errors revealed and the past frozen, or follows the last solution. */
function runDay(method: Method, problem: Problem, task: ReplayTask, { perPeriod, interval, lead, isLate }: Clock): Day {
  const { system } = problem;
  const { plan, trip, prices } = task;
  const errors = scenarioOf({ ...problem, system: { ...system, periods: system.periods * perPeriod } }, task.errors);
  const { model, reliefs } = programOf(method, problem, task);
  const { robust, units, periods } = model;

  // What has been run, and then what would follow if all that can be redispatched stood still.
  const schedule: Schedule = { commitment: {}, setpoint: {}, curtailment: {}, gains: [] };
  const decided = decisionsOf(system).flatMap((decision) => {
    const { kind, id, quantity, timing } = decision;
    if (decision.isOptional) return [];
    const variables = model.series.get(id, quantity)!;
    const run = valuesOf(plan, decision)!.map((value) => (timing === "rule" || kind === "plant" ? 0 : value));
    setValues(schedule, decision, run);
    if (kind === "plant") return [];
    if (timing === "ahead") run.forEach((value, t) => setBounds(model, variables[t], value));
    return { kind, timing, variables, run };
  });
  const day: Day = { schedule, outputs: units.map(() => []), steps: [] };
  // Until a quick unit's status is settled, it need stop only where it is forced to.
  const isOn = system.generators.map((unit) =>
    plan.commitment[unit.id].map((planned, t) => (isQuick(unit) ? (forcedIn(unit, t) ?? 1) : planned)),
  );
  const reach = (): Range[] =>
    system.generators.map((unit, place) => {
      const [outputs, t] = [day.outputs[place], Math.floor(day.steps.length / perPeriod)];
      if (unit.id === trip?.unit && t + 1 >= trip.period) return [0, 0];
      const fixed = plan.setpoint[unit.id][t];
      return unit.regulating ? reachOf(system, unit, isOn[place], outputs, perPeriod) : [fixed, fixed];
    });

  let settled = 0;
  /** It expects the present errors to last until its next redispatch could start a unit. */
  const redispatch = (solver: LinearSolver, step: number, t: number): Float64Array => {
    const horizon = Math.min(system.periods, Math.ceil((step + interval + lead) / perPeriod));
    reliefs.reveal(t, errors[step]);
    for (let later = t + 1; later < horizon; later++) reliefs.reveal(later, persisting(problem, errors[step], later));
    if (step > t * perPeriod) reach().forEach((range, unit) => setBounds(model, units[unit].output[t], ...range));
    const solve = (): Float64Array | undefined =>
      decideStatuses(model, solver, [settled, horizon], !isLate && robust.program.isSmall).values;
    let values = solve();
    if (!values) {
      allowMisses(model, new Operation(problem, schedule));
      if (isLate) reliefs.forget(t);
      values = solve();
    }
    if (!values) throw new Error(`The plan's commitment cannot keep its units' own limits from period ${t + 1} on.`);
    for (; settled < horizon; settled++)
      units.forEach((unit, place) => (isOn[place][settled] = Math.round(unit.isOn[settled].certain.valueAt(values))));
    return values;
  };

  const follower = interval > 1 ? new Follower(model, reliefs, task) : undefined;
  let orders = interval === Infinity ? asPlanned(model, reliefs, plan) : undefined;
  withLinearSolver(robust.program, (solver) => {
    for (const t of periods) {
      if (trip?.period === t + 1) lose(model, reliefs, trip.unit, t);
      const injections = busInjections(model, t);
      const valueOf = (series: Affine[], values: Float64Array): number => rounded(series[t].certain.valueAt(values));
      const lived = Array.from({ length: perPeriod }, () => {
        const step = day.steps.length;
        const isDue = interval < Infinity && step % interval === 0;
        const values = isDue
          ? (orders = redispatch(solver, step, t))
          : follower!.follow(orders!, t, errors[step], reach());
        units.forEach(({ output }, unit) => day.outputs[unit].push(valueOf(output, values)));
        const cuts = reliefs.all.flatMap(({ id, kind, price, power }) => {
          const amount = valueOf(power, values);
          if (kind === "curtailment") schedule.curtailment[id][t] += amount / perPeriod;
          return amount ? { kind, price, amount } : [];
        });
        // A device holds its order between redispatches, even if nothing is left to feed it or to take its power.
        for (const surplus of isDue ? [] : surplusesIn(model, t, values).values()) {
          if (surplus > TOLERANCE) cuts.push({ kind: "spill", price: prices.spill, amount: surplus });
          if (surplus < -TOLERANCE) cuts.push({ kind: "unservedEnergy", price: prices.shedding, amount: -surplus });
        }
        day.steps.push({ cuts, overload: overloadsOf(problem, injections, values) });
        return values;
      });
      // A unit ramps on from its last step, and a stock from what all the steps did to it.
      for (const { kind, timing, variables, run } of decided) {
        const steps = lived.map((values) => valueOf(variables, values));
        run[t] = timing === "binary" ? Math.round(steps[0]) + 0 : total(steps) / perPeriod;
        setBounds(model, variables[t], kind === "unit" && timing !== "binary" ? steps.at(-1)! : run[t]);
      }
    }
  });
  if (trip) schedule.commitment[trip.unit].fill(0, trip.period - 1);
  return day;
}

/** The errors as they would be in a later period, in which a plant still gives between nothing and its capacity. */
function persisting({ sources }: Problem, errors: Float64Array, t: number): Float64Array {
  return errors.map((error, source) => {
    const { forecast, plant } = sources[source];
    return Math.min(
      (plant?.capacity ?? Infinity) - forecast[t],
      Math.max(forecast[t] < 0 ? -Infinity : -forecast[t], error),
    );
  });
}

/** The plan's own dispatch, and the errors that it was made for, as a solution of the program. */
function asPlanned(model: Formulation, reliefs: Reliefs, plan: Plan): Float64Array {
  const values = new Float64Array(model.robust.program.columns.length);
  for (const decision of decisionsOf(plan.case)) {
    if (decision.kind === "line" || decision.kind === "reserve") continue;
    const variables = model.series.get(decision.id, decision.quantity)!;
    valuesOf(plan, decision)?.forEach((value, t) => setValue(values, variables[t], value));
  }
  plannedScenario(problemOf(plan.case, { ...plan.options, security: "none", outages: [] })).forEach((errors, t) =>
    reliefs.sources.forEach(({ error }, source) => setValue(values, error[t], errors[source])),
  );
  return values;
}

/** From period `t` on the unit gives nothing, and no limit on its output binds. Its statuses then affect nothing. */
function lose(formulation: Formulation, reliefs: Reliefs, id: string, t: number): void {
  const { robust, series } = formulation;
  const lost = series.get(id, "output")!.slice(t);
  const columns = lost.flatMap(({ certain }) => [...certain.terms.keys()]);
  for (const { label, excess, row } of robust.requirements) {
    if (!label.line && columns.some((column) => excess.certain.terms.has(column)))
      robust.program.rows[row].upper = Infinity;
  }
  const cuts = reliefs.all.flatMap((relief) => (relief.id === id ? relief.power.slice(t) : []));
  for (const power of [...lost, ...cuts]) setBounds(formulation, power, 0);
}

/** Each line counts once, at its worst outage. */
function overloadsOf({ network, states }: Problem, injections: Affine[], values: Float64Array): number[] {
  if (states.length === 0) return [];
  const flows = network.flows(Float64Array.from(injections, ({ certain }) => certain.valueAt(values)));
  const limitsIn = ratings(network);
  return network.lines.map((_, line) => {
    const excess = states.reduce(
      (most, state) => Math.max(most, Math.abs(flowAfter(state, flows, line)) - limitsIn(state)[line]),
      0,
    );
    return excess > 10 * TOLERANCE ? rounded(excess) : 0;
  });
}

function rounded(value: number): number {
  return Math.round(value * 1e9) / 1e9 + 0;
}
