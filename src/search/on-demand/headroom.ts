import { Linear } from "../../core/milp/linear";
import { Program } from "../../core/milp/program";
import { LinearSolver } from "../../core/milp/solver";
import type { Formulation } from "../../core/model/formulation";
import { busInjections } from "../../core/model/lines";
import { jointLimits, type Mover } from "../../core/model/unit-outages";
import { INTACT, ratings } from "../../core/network/outage";
import type { Trip } from "../../core/plan/types";
import { type Affine, sum } from "../../core/robust/affine";
import { TOLERANCE } from "../../core/robust/robust-program";
import { tidy } from "../../core/basics/tidy";
import { Swings } from "./swings";

/** Multipliers on each island's balance and on some lines, under which a loss cannot be made up. */
export interface TripCut {
  t: number;
  islands: number[];
  lines: { line: number; direction: number; weight: number }[];
}

/** The change in each mover, by its place; and if that does not make up all of a loss, how much is missing and why. */
export interface Answer {
  changes: Map<number, number>;
  missing: number;
  cut?: TripCut;
}

/** The least and the most that a unit may lose, and an answer to each. */
export interface Cover {
  amounts: number[];
  answers: Answer[];
}

/** What an overload costs beside a MW that is not made up, so that there is always an answer. */
const OVERLOAD = 1e3;

/**
 * The room that one period of a solution leaves in every mover and line, under the worst errors that `view` leaves in.
 * An answer within that room holds for all those errors at once.
 */
export class Headroom {
  private readonly ranges: [number, number][];
  /** The units, with the most room upward first. */
  private readonly helpers: number[];
  private readonly flows: Float64Array;
  private readonly swings: Swings;
  private readonly ratings: Float64Array;
  private calm?: boolean;
  private program?: {
    solver: LinearSolver;
    program: Program;
    pushes: [number, Linear][];
    losses: Map<number, Linear>;
    lines: TripCut["lines"];
    first: number;
  };

  constructor(
    private readonly formulation: Formulation,
    private readonly t: number,
    private readonly movers: Mover[],
    private readonly values: Float64Array,
    private readonly view: (expression: Affine) => Affine,
  ) {
    const { problem, series } = formulation;
    const { network, options } = problem;
    const room = (gap: Affine, cap?: Affine): number =>
      Math.max(0, Math.min(-this.worst(gap), cap?.certain.valueAt(values) ?? Infinity));
    this.ranges = movers.map(({ value, least, most, fall, rise }) => [
      -room(least.minus(value), fall),
      room(value.minus(most), rise),
    ]);
    this.helpers = [...movers.keys()].filter((place) => movers[place].unit !== undefined);
    this.helpers.sort((one, other) => this.ranges[other][1] - this.ranges[one][1]);
    const injections = busInjections(formulation, t).map((injection) => view(injection));
    this.flows = network.flows(Float64Array.from(injections, ({ certain }) => certain.valueAt(values)));
    this.swings = new Swings(network, injections, values);
    const raised = network.lines.map(({ id }) => series.get(id, "overload")?.[t].certain.valueAt(values) ?? 0);
    this.ratings = options.security === "none" ? new Float64Array() : ratings(network, raised, true)(INTACT);
  }

  /**
   * Answers to the least and the most that a unit may lose. What lies between is answered in proportion. Doing nothing
   * answers a loss of zero where no line is past its emergency rating, and then serves as the nearer end.
   */
  cover(unit: number, lost: Affine): Cover {
    const amounts = [-this.worst(lost.times(-1)), this.worst(lost)];
    if (this.isCalm) [amounts[0], amounts[1]] = [Math.min(0, amounts[0]), Math.max(0, amounts[1])];
    const answers = amounts.map((amount) =>
      this.isCalm && Math.abs(amount) < TOLERANCE
        ? { changes: new Map(), missing: 0 }
        : (this.quickly(unit, amount) ?? this.exactly(unit, amount)),
    );
    return { amounts, answers };
  }

  /** A cover as a plan holds it. */
  tripOf(unit: number, { amounts: [low, high], answers }: Cover): Trip {
    const moves = [...new Set(answers.flatMap(({ changes }) => [...changes.keys()]))].map((place) => {
      const [from, to] = answers.map(({ changes }) => changes.get(place) ?? 0);
      const share = high - low > TOLERANCE ? (to - from) / (high - low) : 0;
      return { ...this.movers[place].target, base: tidy(from - share * low), share: tidy(share) };
    });
    return { unit: this.formulation.units[unit].data.id, period: this.t + 1, moves };
  }

  dispose(): void {
    this.program?.solver.dispose();
  }

  private get isCalm(): boolean {
    return (this.calm ??= this.overloads(new Float64Array(this.formulation.problem.system.buses.length)).length === 0);
  }

  private worst(expression: Affine): number {
    return this.view(expression).worstAt(this.values);
  }

  /** The units with the most room take it, which is enough for most losses. */
  private quickly(unit: number, amount: number): Answer | undefined {
    const {
      problem: { network, system },
      units,
    } = this.formulation;
    const [changes, pushes] = [new Map<number, number>(), new Float64Array(system.buses.length)];
    const lostAt = network.bus(units[unit].data.bus);
    pushes[lostAt] = -amount;
    let left = amount;
    for (const place of this.helpers) {
      const bus = network.bus(units[this.movers[place].unit!].data.bus);
      if (left === 0 || this.movers[place].unit === unit || network.islandAt[bus] !== network.islandAt[lostAt])
        continue;
      const change = Math.max(this.ranges[place][0], Math.min(this.ranges[place][1], left));
      if (change !== 0) changes.set(place, change);
      [pushes[bus], left] = [pushes[bus] + change, left - change];
    }
    return Math.abs(left) < TOLERANCE && this.overloads(pushes).length === 0 ? { changes, missing: 0 } : undefined;
  }

  /** A linear program makes up as much as can be. One serves all units of the period, and its lines join on demand. */
  private exactly(unit: number, amount: number): Answer {
    const { network, system } = this.formulation.problem;
    const { program, solver, pushes, losses, lines, first } = (this.program ??= this.write());
    const own = this.movers.findIndex((mover) => mover.unit === unit);
    const hold = (column: Linear, lower: number, upper: number, cost: number): unknown =>
      Object.assign(program.columnOf(column), { lower, upper, cost });
    for (const [each, loss] of losses)
      hold(
        loss,
        ...((each === unit ? [Math.min(0, amount), Math.max(0, amount), -Math.sign(amount)] : [0, 0, 0]) as [
          number,
          number,
          number,
        ]),
      );
    this.ranges.forEach(([least, most], place) =>
      hold(Linear.column(place), place === own ? 0 : least, place === own ? 0 : most, 0),
    );
    for (;;) {
      const { values, duals, objective } = solver.run();
      const injected = new Float64Array(system.buses.length);
      for (const [bus, push] of pushes) injected[bus] += push.valueAt(values!);
      const broken = this.overloads(injected).filter(
        (over) => !lines.some(({ line, direction }) => line === over.line && direction === over.direction),
      );
      for (const { line, direction, room } of broken.slice(0, 3)) {
        const flow = program.addColumn("overload", { cost: OVERLOAD }).times(-1);
        for (const [bus, push] of pushes) flow.add(push, direction * network.ptdf(line)[bus]);
        program.addRow("flow", -Infinity, flow, room);
        lines.push({ line, direction, weight: 0 });
      }
      if (broken.length > 0) continue;
      const changes = new Map(
        [...this.movers.keys()].flatMap((place) => (values![place] === 0 ? [] : [[place, values![place]] as const])),
      );
      const missing = objective + Math.abs(amount);
      if (missing < 2 * TOLERANCE) return { changes, missing: 0 };
      const binding = lines
        .map((each, row) => ({ ...each, weight: -duals![first + row] }))
        .filter(({ weight }) => weight > 1e-9);
      return {
        changes,
        missing,
        cut: { t: this.t, islands: network.islands.map((_, island) => -duals![island]), lines: binding },
      };
    }
  }

  /** The movers are its first columns, and the islands its first rows. */
  private write(): NonNullable<Headroom["program"]> {
    const { problem, units } = this.formulation;
    const { network } = problem;
    const program = new Program();
    const pushes = this.movers.flatMap(({ id, injects }) => {
      const change = program.addColumn(id);
      return Object.entries(injects).map(([bus, weight]): [number, Linear] => [network.bus(bus), change.times(weight)]);
    });
    const losses = new Map(units.map(({ data }, unit) => [unit, program.addColumn(data.id)]));
    for (const [unit, loss] of losses) pushes.push([network.bus(units[unit].data.bus), loss.times(-1)]);
    const balances = network.islands.map(() => new Linear());
    for (const [bus, push] of pushes) balances[network.islandAt[bus]].add(push);
    for (const balance of balances) program.addRow("balance", 0, balance, 0);
    for (const { id, terms, atMost } of jointLimits(problem, this.movers, this.t)) {
      const used = this.worst(sum(terms.map(([place, weight]) => this.movers[place].value.times(weight))));
      program.addRow(id, -Infinity, new Linear(0, new Map(terms)), Math.max(0, atMost - used));
    }
    return { program, solver: new LinearSolver(program), pushes, losses, lines: [], first: program.rows.length };
  }

  /** The lines that these changes of injection would overload, worst first, with the room that each had. */
  private overloads(pushes: Float64Array): { line: number; direction: number; room: number }[] {
    if (this.ratings.length === 0) return [];
    const moved = this.formulation.problem.network.response(pushes);
    const found: { line: number; direction: number; room: number; over: number }[] = [];
    this.ratings.forEach((rating, line) => {
      for (const direction of [1, -1]) {
        const steady = rating - direction * this.flows[line];
        if (direction * moved[line] + this.swings.rough[line] <= steady + TOLERANCE) continue;
        const room = steady - this.swings.exactly(line, direction, INTACT);
        if (direction * moved[line] > room + TOLERANCE)
          found.push({ line, direction, room, over: direction * moved[line] - room });
      }
    });
    return found.sort((one, other) => other.over - one.over);
  }
}
