import type { LineRow } from "../../core/model/label";
import type { TripCut } from "./headroom";
import type { Screen } from "./screening";

/** The rows that the models of one problem have needed so far. A later model starts with them. */
export class CutPool {
  readonly lineRows = new Map<string, LineRow>();
  /** The groups of loads whose shedding was written load by load, each with its period. */
  readonly shedding = new Set<string>();
  readonly tripCuts: { cut: TripCut; units: number[]; name: string }[] = [];
  /** Each of those cuts' names with each of its units. */
  readonly knownCuts = new Set<string>();
  readonly secondDispatches = new Map<string, { unit: number; t: number }>();
  private readonly days: CutPool[] = [];

  /** The grid is the same on every day of a scenario model, so they share its screen. */
  constructor(readonly grid: { screen?: Screen } = {}) {}

  addLineRow(row: LineRow): void {
    this.lineRows.set(keyOf(row), row);
  }

  ofDay(day: number): CutPool {
    return day === 0 ? this : (this.days[day] ??= new CutPool(this.grid));
  }
}

export function keyOf({ period, state, line, direction }: LineRow): string {
  return `${period} ${state} ${line} ${direction}`;
}
