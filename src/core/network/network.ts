import { InputError } from "../input/input-error";
import { islandsOf } from "../case/islands";
import type { Case, Line } from "../case/types";
import { addScaled } from "./linear-system";
import { factorise } from "./sparse-system";

/**
 * The DC model of a grid: flow on a line = Σ PTDF · injection + the flow that phase shifters drive. Nothing is
 * factorised until a flow is asked for, and each line's factors are made when they are first needed.
 */
export class Network {
  readonly lines: Line[];
  readonly busIndex: Map<string, number>;
  /** The two buses of each line. */
  readonly ends: [number, number][];
  /** The buses that lines join, each group with the bus that takes its imbalance: the reference bus, or its first. */
  readonly islands: { buses: string[]; reference: string }[];
  /** The island of each bus. */
  readonly islandAt: Int32Array;
  private readonly references: Set<number>;
  private readonly admittance: number[];
  private readonly factors: Float64Array[] = [];
  private solver?: (injection: Float64Array) => void;
  private shifted?: Float64Array;

  constructor(system: Pick<Case, "buses" | "referenceBus" | "lines">) {
    this.lines = system.lines;
    this.busIndex = new Map(system.buses.map((bus, index) => [bus, index]));
    this.ends = system.lines.map((line) => [this.bus(line.from), this.bus(line.to)]);
    this.islands = islandsOf(system).map((buses) => ({
      buses,
      reference: buses.includes(system.referenceBus) ? system.referenceBus : buses[0],
    }));
    this.islandAt = new Int32Array(system.buses.length);
    this.islands.forEach(({ buses }, island) => buses.forEach((bus) => (this.islandAt[this.bus(bus)] = island)));
    this.references = new Set(this.islands.map(({ reference }) => this.bus(reference)));
    // Only the ratios of reactances matter; scaling keeps the test for a singular matrix free of units.
    const scale = this.lines.reduce((largest, line) => Math.max(largest, Math.abs(line.reactance)), 0);
    this.admittance = this.lines.map((line) => scale / line.reactance);
  }

  bus(id: string): number {
    return this.busIndex.get(id)!;
  }

  island(bus: string): number {
    return this.islandAt[this.bus(bus)];
  }

  /** An island is known by its first bus, and needs no name if it is the only one. */
  islandName(island: number): string | undefined {
    return this.islands.length > 1 ? this.islands[island].buses[0] : undefined;
  }

  /** For each bus, the MW on a line for each MW put in there and taken out at its island's reference bus. */
  ptdf(line: number): Float64Array {
    // The grid's matrix is symmetric, so a line's row is the angles that a transfer between its ends would make.
    return (this.factors[line] ??= this.angles(this.across(line, this.admittance[line])).map(withoutRoundOff));
  }

  /** The MW on each line for each MW sent from one end of this line to its other end. */
  transfers(line: number): Float64Array {
    return this.response(this.across(line, 1)).map(withoutRoundOff);
  }

  /** The flows when nothing is injected. */
  get phaseShiftFlow(): Float64Array {
    if (this.shifted) return this.shifted;
    const shifted = new Float64Array(this.lines.length);
    this.lines.forEach(({ phaseShift, reactance }, shifter) => {
      if (!phaseShift) return;
      // A shifter acts as a fixed flow on its line, returned to its ends through the grid.
      const push = (100 * phaseShift * Math.PI) / 180 / reactance;
      shifted[shifter] -= push;
      addScaled(shifted, this.transfers(shifter), push);
    });
    return (this.shifted = shifted);
  }

  /** The flow on each line for an injection at each bus. The reference buses take any imbalance. */
  flows(injection: Float64Array): Float64Array {
    const flows = this.response(injection);
    addScaled(flows, this.phaseShiftFlow, 1);
    return flows;
  }

  /** What those injections add to the flows. */
  response(injection: Float64Array): Float64Array {
    const { ends, admittance } = this;
    const [angles, flows] = [this.angles(injection.slice()), new Float64Array(ends.length)];
    for (let line = 0; line < flows.length; line++) {
      flows[line] = admittance[line] * (angles[ends[line][0]] - angles[ends[line][1]]);
    }
    return flows;
  }

  private across(line: number, power: number): Float64Array {
    const injection = new Float64Array(this.busIndex.size);
    [injection[this.ends[line][0]], injection[this.ends[line][1]]] = [power, -power];
    return injection;
  }

  /** Overwrites the injections with the angles that they make. */
  private angles(injection: Float64Array): Float64Array {
    this.solver ??= factorise(this.susceptances());
    if (!this.solver)
      throw new InputError("lines: positive and negative reactances cancel, so the flows are undefined.");
    for (const reference of this.references) injection[reference] = 0;
    this.solver(injection);
    return injection;
  }

  /** By row and column, without the reference buses. */
  private susceptances(): Map<number, Map<number, number>> {
    const rows = new Map([...this.busIndex.values()].map((bus) => [bus, new Map([[bus, 0]])]));
    for (const reference of this.references) rows.delete(reference);
    const add = (row: number, column: number, value: number): unknown =>
      !this.references.has(column) && rows.get(row)?.set(column, (rows.get(row)!.get(column) ?? 0) + value);
    this.ends.forEach((ends, line) => {
      for (const row of ends)
        for (const column of ends) add(row, column, (row === column ? 1 : -1) * this.admittance[line]);
    });
    return rows;
  }
}

function withoutRoundOff(factor: number): number {
  return Math.abs(factor) < 1e-12 ? 0 : factor;
}
