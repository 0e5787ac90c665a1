import type { LineRow } from "../../core/model/lines";
import type { TripCut } from "./headroom";
import type { Screen } from "./screening";

/** What the models of one problem have needed so far. A later model writes it at once. */
export class Needs {
  readonly lineRows = new Map<string, LineRow>();
  readonly shedding = new Set<string>();
  readonly tripCuts: { cut: TripCut; units: number[]; name: string }[] = [];
  /** Each of those cuts' names with each of its units. */
  readonly knownCuts = new Set<string>();
  readonly secondDispatches = new Map<string, { unit: number; t: number }>();
  private readonly days: Needs[] = [];

  /** The grid is the same on every day of a scenario model, so they share its screen. */
  constructor(readonly grid: { screen?: Screen } = {}) {}

  addLineRow(row: LineRow): void {
    this.lineRows.set(keyOf(row), row);
  }

  ofDay(day: number): Needs {
    return (this.days[day] ??= new Needs(this.grid));
  }
}

export function keyOf({ period, state, line, direction }: LineRow): string {
  return `${period} ${state} ${line} ${direction}`;
}
