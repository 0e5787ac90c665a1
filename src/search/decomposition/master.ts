import { total } from "../../core/basics/lists";
import type { Context } from "../../core/milp/context";
import { type GrowingColumn, GrowingProgram, type GrowingRow } from "../../core/milp/growing-program";
import type { LineRow } from "../../core/model/label";
import { lineLimit } from "../../core/model/lines";
import { addScaled, dot } from "../../core/network/linear-system";
import type { Problem } from "../../core/problem/problem";
import { chordsOf } from "./chords";
import type { PeriodTask, Weights } from "./period";
import { type PeriodData, type Surplus, weightsOf } from "./resources";

/** How each resource changes for one more MW of a surplus. */
export type Response = [resource: number, change: number][];

/** A row that must hold for all errors: the limit of a line, or the worst-case cost. */
export interface Limit {
  row: GrowingRow;
  line?: LineRow;
  /** What a MW at each bus, and a unit of each resource, adds to it. */
  factors: Float64Array;
  weights: Float64Array;
  /** For each surplus of several sources: the row of what its response adds, and the error of its chords. */
  groups: Map<Surplus, { row: GrowingRow; error: number }>;
}

export interface Duals {
  islands: number[];
  lines: Map<Limit, number>;
  worstCost: number;
  /** What it costs to move each resource up, and down. */
  up: Float64Array;
  down: Float64Array;
}

/** A column, with what it does. Without a surplus it is the lowest value of a resource. */
export interface Activity {
  column: GrowingColumn;
  surplus?: Surplus;
  response: Response;
  /** The number of solves in a row in which it was not basic. */
  idle: number;
}

/**
 * Where the limit on the worst-case cost is tight, its dual can reach the hundreds, and all other duals grow with it. So
 * exceeding it has this penalty for each unit of money, and the other penalties are raised by the second factor.
 */
const WITH_COST_LIMIT = { penalty: 3000, factor: 100 };

/**
 * The restricted master problem of one period. Over a box, the worst case of a limit is a sum over the signals. So a plant's
 * response is a column, whose entries are what it uses of each limit. The demand is one signal with many sources, and has a
 * column for each resource that it moves.
 *
 * A resource's value at peak net load is its lowest value plus all its downward moves. Its range then takes one row.
 */
export class Master {
  readonly program: GrowingProgram;
  readonly weights: Weights;
  readonly islandAt: Int32Array;
  readonly costs: Float64Array;
  readonly balances: { row: GrowingRow; weights: Float64Array }[];
  readonly limits: Limit[] = [];
  /** The row of each resource that is in the master. All others are zero. */
  readonly ranges = new Map<number, GrowingRow>();
  /** For a plant: the row that shares out its width. For a group: the balance of its response on each island. */
  readonly surplusRows = new Map<Surplus, GrowingRow[]>();
  /** By line. */
  readonly overloads = new Map<number, GrowingColumn>();
  activities: Activity[] = [];
  private readonly artificials: GrowingColumn[] = [];
  private readonly penalty: number;

  constructor(
    private readonly problem: Problem,
    readonly data: PeriodData,
    { weights, maxWorstCost }: PeriodTask,
    penalty: number,
    context: Context,
  ) {
    const { islands, islandAt } = problem.network;
    this.penalty = penalty * (maxWorstCost < Infinity ? WITH_COST_LIMIT.factor : 1);
    [this.program, this.weights, this.islandAt] = [new GrowingProgram(context), weights, islandAt];
    this.costs = Float64Array.from(data.resources, ({ cost }) => cost);
    this.balances = islands.map((_, island) => ({
      row: this.softEquality(-total(Array.from(data.injections).filter((_, bus) => islandAt[bus] === island))),
      weights: weightsOf(data.resources, (bus) => Number(islandAt[bus] === island)),
    }));
    for (const surplus of data.surpluses) {
      const { isPlant, width, signal } = surplus;
      const amounts = isPlant ? [width] : islands.map((_, island) => (island === signal.island ? -width : 0));
      const canCurtail = surplus.ownCurtailment !== undefined;
      const rows = amounts.map((amount) =>
        canCurtail ? this.program.addRow(amount, amount) : this.softEquality(amount),
      );
      this.surplusRows.set(surplus, rows);
    }
    if (weights.worstCase > 0 || maxWorstCost < Infinity) {
      const { row } = this.addLimit(new Float64Array(data.injections.length), this.costs, 0, WITH_COST_LIMIT.penalty);
      this.program.addColumn(weights.worstCase, [[row, -1]], maxWorstCost - data.cost, -Infinity);
    }
    for (const surplus of data.surpluses) {
      if (surplus.ownCurtailment !== undefined) this.addActivity([[surplus.ownCurtailment, 1]], surplus);
    }
  }

  /** Whether the last solution needs no artificial column, so that it keeps all rows of the master. */
  get isFeasible(): boolean {
    return this.artificials.every(({ value }) => value < 1e-7);
  }

  /** Puts a resource into the master, if it is not there yet. */
  activate(resource: number): void {
    if (this.ranges.has(resource)) return;
    this.ranges.set(resource, this.program.addRow(-Infinity, this.data.resources[resource].width));
    this.addActivity([[resource, 1]]);
  }

  addActivity(response: Response, surplus?: Surplus): void {
    const activity = { response, surplus };
    const entries: [GrowingRow, number][] = [];
    // A plant that curtails its own error uses none of its range, because it has that much more to curtail.
    for (const [resource, change] of isOwnCurtailment(activity) ? [] : response) {
      this.activate(resource);
      entries.push([this.ranges.get(resource)!, Math.abs(change)]);
    }
    for (const { row, weights } of this.balances) entries.push([row, atPeak(activity, weights)]);
    for (const limit of this.limits) {
      entries.push([limit.row, usage(activity, limit)]);
      if (surplus && !surplus.isPlant) entries.push([limit.groups.get(surplus)!.row, effect(response, limit.weights)]);
    }
    for (const [island, row] of (surplus ? this.surplusRows.get(surplus)! : []).entries())
      entries.push([row, surplus!.isPlant ? 1 : effect(response, this.balances[island].weights)]);
    const cost = atPeak(activity, this.costs) + (surplus?.atForecast ?? 0) * effect(response, this.costs);
    this.activities.push({
      ...activity,
      idle: 0,
      column: this.program.addColumn(this.weights.forecast * cost, entries),
    });
  }

  addLine(line: LineRow, overloadCost?: number): void {
    const { factors, room } = lineLimit(this.problem, line)!;
    if (overloadCost !== undefined && !this.overloads.has(line.line)) {
      const onCost = this.limits.flatMap(({ row, line }): [GrowingRow, number][] =>
        line ? [] : [[row, overloadCost]],
      );
      this.overloads.set(line.line, this.program.addColumn(this.weights.forecast * overloadCost, onCost));
    }
    const weights = weightsOf(this.data.resources, (bus) => factors[bus]);
    this.addLimit(factors, weights, room - dot(factors, this.data.injections), this.penalty, line);
  }

  /** Removes the responses of plants that have not been basic for some solves. */
  removeIdle(maxIdle: number): void {
    for (const activity of this.activities) activity.idle = activity.column.reducedCost > 1e-6 ? activity.idle + 1 : 0;
    const isIdle = (each: Activity): boolean => each.idle > maxIdle && !!each.surplus && !isOwnCurtailment(each);
    this.program.removeColumns(new Set(this.activities.filter(isIdle).map(({ column }) => column)));
    this.activities = this.activities.filter((activity) => !isIdle(activity));
  }

  duals(): Duals {
    const { limits, balances, costs, weights, ranges } = this;
    const net = costs.map((cost) => weights.forecast * cost);
    for (const { row, weights } of [...balances, ...limits]) if (row.dual !== 0) addScaled(net, weights, -row.dual);
    const up = net.map((cost, resource) => Math.max(0, -cost, -(ranges.get(resource)?.dual ?? 0)));
    return {
      islands: balances.map(({ row }) => row.dual),
      lines: new Map(limits.flatMap((limit) => (limit.line ? [[limit, -limit.row.dual]] : []))),
      worstCost: Math.max(0, -(limits.find(({ line }) => !line)?.row.dual ?? 0)),
      up,
      down: up.map((cost, resource) => cost + net[resource]),
    };
  }

  private addLimit(factors: Float64Array, weights: Float64Array, room: number, penalty: number, line?: LineRow): Limit {
    const { program, activities } = this;
    const entries = activities.map((each): [GrowingColumn, number] => [each.column, usage(each, { factors, weights })]);
    const overload = line && this.overloads.get(line.line);
    const row = program.addRow(-Infinity, room, overload ? [...entries, [overload, -1]] : entries);
    this.artificials.push(program.addColumn(penalty, [[row, -1]]));
    const limit: Limit = { row, line, factors, weights, groups: new Map() };
    for (const surplus of this.data.surpluses.filter(({ isPlant }) => !isPlant)) {
      const { start, chords, error } = chordsOf(surplus, factors);
      const moves = activities.filter((each) => each.surplus === surplus);
      const added = program.addRow(
        -Infinity,
        start,
        moves.map(({ column, response }) => [column, effect(response, weights)]),
      );
      for (const { slope, length } of chords)
        program.addColumn(
          0,
          [
            [added, -1],
            [row, slope],
          ],
          length,
        );
      limit.groups.set(surplus, { row: added, error });
    }
    this.limits.push(limit);
    return limit;
  }

  /** The artificial columns keep the master feasible before it has the right columns. */
  private softEquality(amount: number): GrowingRow {
    const row = this.program.addRow(amount, amount);
    for (const side of [1, -1]) this.artificials.push(this.program.addColumn(10 * this.penalty, [[row, side]]));
    return row;
  }
}

type Action = Pick<Activity, "response" | "surplus">;

export function isOwnCurtailment({ response, surplus }: Action): boolean {
  return response.length === 1 && response[0][0] === surplus?.ownCurtailment && response[0][1] > 0;
}

function effect(response: Response, weights: Float64Array): number {
  let sum = 0;
  for (const [resource, change] of response) sum += change * weights[resource];
  return sum;
}

/** What an activity adds to a row at peak net load. A resource that will move down must be that much higher there. */
function atPeak({ response, surplus }: Action, weights: Float64Array): number {
  if (!surplus) return effect(response, weights);
  let sum = 0;
  for (const [resource, change] of response) if (change < 0) sum -= change * weights[resource];
  return sum;
}

/** What an activity adds to the worst case of a limit. */
function usage(activity: Action, { factors, weights }: Pick<Limit, "factors" | "weights">): number {
  const { surplus, response } = activity;
  const added = surplus?.isPlant ? factors[surplus.members[0].bus] + effect(response, weights) : 0;
  return atPeak(activity, weights) + Math.max(0, added);
}
