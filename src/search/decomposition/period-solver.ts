import { total } from "../../core/basics/lists";
import { hoursOf } from "../../core/case/time";
import { Context } from "../../core/milp/context";
import { Linear } from "../../core/milp/linear";
import { penalty } from "../../core/model/cost-unit";
import type { LineRow } from "../../core/model/label";
import { type Outlook, outlooksOf } from "../../core/model/signals";
import { decisionsOf, type PlanDecision } from "../../core/plan/decisions";
import type { Problem } from "../../core/problem/problem";
import { Affine } from "../../core/robust/affine";
import { keyOf } from "../row-generation/cut-pool";
import { Screen } from "../row-generation/screening";
import type { Settings } from "../settings";
import { findColumns, maxSaving } from "./columns";
import { Master } from "./master";
import type { PeriodResult, PeriodRule, PeriodTask } from "./period";
import { readRule } from "./read-rule";
import { periodData } from "./resources";

/** Finds the rule of one period at a time, by generating rows and columns. A result depends on its task alone. */
export class PeriodSolver {
  private readonly decisions: PlanDecision[];
  private readonly outlooks: Outlook[];
  private readonly penalty: number;
  /** The index of the first line's overload among the decisions. */
  private readonly firstOverload: number;

  constructor(
    private readonly problem: Problem,
    private readonly settings: Settings,
    private readonly grid: { screen?: Screen } = {},
  ) {
    this.decisions = decisionsOf(problem.system);
    this.outlooks = outlooksOf(problem);
    this.penalty = hoursOf(problem.system) * penalty(problem, settings.decomposition.penalty);
    this.firstOverload = this.decisions.findIndex(({ kind }) => kind === "line");
  }

  solve(task: PeriodTask): PeriodResult {
    const { problem, decisions } = this;
    const data = periodData(problem, decisions, task.t, task.bands, this.outlooks[task.t].signals);
    const master = new Master(problem, data, task, this.penalty, new Context(this.settings));
    this.grid.screen?.forget(task.t);
    try {
      const inUse = new Set(task.inUse);
      data.resources.forEach(({ band }, resource) => inUse.has(band.decision) && master.activate(resource));
      for (const line of task.lines) this.addLine(master, line);
      const { rule, objective } = this.generate(master, task);
      const bound = objective === undefined ? -Infinity : lowerBound(master, objective);
      const lines = master.limits.flatMap(({ line, row }) => (line && row.dual !== 0 ? line : []));
      return { rule, bound, lines, columns: master.program.columnCount, rows: master.program.rowCount };
    } finally {
      master.program.dispose();
    }
  }

  /** Returns the last robust rule, and the master's objective unless its last solve was stopped. */
  private generate(master: Master, task: PeriodTask): { rule?: PeriodRule; objective?: number } {
    const settings = this.settings.decomposition;
    const objectives: number[] = [];
    let rule: PeriodRule | undefined;
    let nextScreening = 0;
    for (let round = 0; round < settings.maxRounds; round++) {
      const { status, objective } = master.program.solve((task.deadline - Date.now()) / 1000);
      if (status !== "optimal") break;
      if (master.isFeasible) objectives.push(objective);
      const before = objectives.at(-1 - settings.stallRounds) ?? Infinity;
      const hasStalled = master.isFeasible && Math.abs(before - objective) <= task.tolerance;
      const { columns, saving } = hasStalled
        ? { columns: [], saving: 0 }
        : findColumns(master, master.duals(), settings);
      const hasConverged = columns.length === 0 || (master.isFeasible && saving <= task.tolerance);

      let overloaded: LineRow[] = [];
      if (hasConverged || round >= nextScreening) {
        const found = readRule(this.problem, master, task.bands, (line) => this.firstOverload + line);
        overloaded = this.screen(master, task.t, found);
        if (overloaded.length === 0) nextScreening = round + settings.roundsBetweenScreenings;
        if (overloaded.length === 0 && master.isFeasible) rule = found;
      }
      if (hasConverged && overloaded.length === 0) return { rule, objective };

      master.removeIdle(settings.maxIdleRounds);
      for (const line of overloaded) this.addLine(master, line);
      for (const { response, surplus } of columns) {
        if (surplus) master.addActivity(response, surplus);
        else master.activate(response[0][0]);
      }
    }
    return { rule };
  }

  private addLine(master: Master, line: LineRow): void {
    const { system } = this.problem;
    const { overloadCost } = system.lines[line.line];
    master.addLine(line, overloadCost === undefined ? undefined : hoursOf(system) * overloadCost);
  }

  /** The most violated line limits that the master lacks. */
  private screen({ limits }: Master, t: number, rule: PeriodRule): LineRow[] {
    const { problem, settings, firstOverload } = this;
    const { states, system } = problem;
    if (states.length === 0 || system.lines.every(({ limit, emergencyLimit = limit }) => !emergencyLimit)) return [];
    const written = new Set(limits.flatMap(({ line }) => (line ? keyOf(line) : [])));
    const raised = Float64Array.from(
      system.lines,
      (_, line) => rule.decisions.get(firstOverload + line)?.atForecast ?? 0,
    );
    const screen = (this.grid.screen ??= new Screen(problem, settings));
    const isWritten = (row: LineRow): boolean => written.has(keyOf(row));
    const { shareOfViolated } = settings.decomposition;
    return screen.overloads(t, this.injectionsOf(t, rule), raised, new Float64Array(), isWritten, shareOfViolated);
  }

  /** What enters the grid at each bus, as a function of the errors. */
  private injectionsOf(t: number, rule: PeriodRule): Affine[] {
    const { system, sources, network } = this.problem;
    const { errors, signals } = this.outlooks[t];
    const injections = system.buses.map(() => new Affine());
    sources.forEach(({ bus, sign, forecast }, source) => {
      injections[network.bus(bus)].add(errors[source], -sign).add(forecast[t], -sign);
    });
    // All sources of a signal have the same gain on their net load, so the first stands for the others.
    const byName = new Map(signals.map((signal) => [sources[signal.group[0]].signal, signal]));
    for (const [decision, { atForecast, gains }] of rule.decisions) {
      const value = Affine.of(atForecast);
      for (const [name, gain] of gains) {
        const seen = byName.get(name);
        if (seen) value.add(Affine.product(new Linear(gain * sources[seen.group[0]].sign * seen.scale), seen.signal));
      }
      for (const [bus, weight] of Object.entries(this.decisions[decision].injects ?? {}))
        injections[network.bus(bus)].add(value, weight);
    }
    return injections;
  }
}

/**
 * Turns the Lagrangian bound of the period's own problem into one that holds for every plan with this commitment. The bands
 * and the chords restrict the period, so what they cost at these duals is taken off.
 *
 * It is valid only for the cost at the forecast, while no limit on the worst-case cost binds. The pricing problem must
 * also be exact: there are no cost curves, and every plant's forecast is at the same point of its range.
 */
function lowerBound(master: Master, objective: number): number {
  const { data, weights, limits } = master;
  const shares = data.surpluses.flatMap(({ isPlant, atForecast }) => (isPlant ? atForecast : []));
  const isExact = data.curves.size === 0 && shares.every((share) => Math.abs(share - shares[0]) < 1e-9);
  const duals = master.duals();
  if (!isExact || weights.worstCase > 0 || duals.worstCost > 1e-9) return -Infinity;
  const costOf = (dual: number, distance: number): number => (dual > 1e-9 ? dual * distance : 0);
  const ofBands = data.resources.map(({ band: { lower, upper, outer } }, resource) => {
    return costOf(duals.up[resource], outer.upper - upper) + costOf(duals.down[resource], lower - outer.lower);
  });
  const ofChords = limits.flatMap(({ row, groups }) => Array.from(groups.values(), ({ error }) => -row.dual * error));
  return weights.forecast * data.cost + objective - maxSaving(master, duals) - total(ofBands) - total(ofChords);
}
