import { total } from "../core/basics/lists";
import { checkCaseFrom } from "../core/case/check-case";
import { type TableName, tableNames } from "../core/case/fields";
import { limits } from "../core/case/limits";
import type { Locate } from "../core/case/locate";
import type { Case, CaseInput } from "../core/case/types";
import { InputError } from "../core/input/input-error";
import { Problems } from "../core/input/problems";
import { Notes, type Subject } from "./notes";

/** A row of a case, and the table that it belongs in. */
export type TableRow = { [Table in TableName]: [table: Table, row: Required<CaseInput>[Table][number]] }[TableName];

/** What a row was read from. */
export interface Origin {
  place(...keys: string[]): string;
}

const kinds: [string, RegExp][] = [
  ["wind", /wind|(?<![a-z])wt(?![a-z])/i],
  ["solar", /solar|(?<![a-z])((rt|u|d)?pv|csp)(?![a-z])/i],
  ["hydro", /hydro(?!gen)|(?<![a-z])ror(?![a-z])/i],
];

/** The kind of plant that a name tells of, if it does. */
export function kindIn(name: string): string | undefined {
  return kinds.find(([, words]) => words.test(name))?.[0];
}

/** Another tool's files on their way to a case. A fault in a row is reported where they have it. */
export class Reading {
  readonly problems: Problems = new Problems();
  readonly notes: Notes;
  periods: number = 1;
  private readonly tables = new Map(tableNames.map((table): [string, { id: string; bus?: string }[]] => [table, []]));
  private readonly origins: Map<unknown, Origin> = new Map();
  private readonly ids: Set<string> = new Set(["demand"]);
  private readonly lineIds: Set<string> = new Set();
  /** The part of an hour's cost that no decision changes. */
  private constantCost: number = 0;
  private values: number = 0;

  /** `source` is the other tool's name. */
  constructor(
    readonly path: string,
    source: string,
  ) {
    this.notes = new Notes(source);
  }

  /** A value for each period. They are counted, since one number in the file can stand for thousands. */
  overPeriods<Value>(valueAt: (period: number) => Value): Value[] {
    const { path, periods } = this;
    this.values += periods;
    if (this.values <= limits.forecastValues) return Array.from({ length: periods }, (_, period) => valueAt(period));
    throw new InputError(`${path}: its series have more than ${limits.forecastValues} values, the most that is read.`);
  }

  /** The source names each table's rows apart, so a name that is taken gets a number. Gives the id. */
  add(origin: Origin, ...[table, row]: TableRow): string {
    const isBoth = table === "links" || table === "devices";
    const taken = isBoth ? [this.lineIds, this.ids] : [table === "lines" ? this.lineIds : this.ids];
    const name = row.id;
    for (let copy = 2; taken.some((ids) => ids.has(row.id)); copy++) row.id = `${name} (${copy})`;
    for (const ids of taken) ids.add(row.id);
    this.tables.get(table)!.push(row);
    this.origins.set(row, origin);
    return row.id;
  }

  /** Charges all of a forecast, for a row that is refunded what it leaves unused. */
  charge(origin: Subject, cost: number, forecast: number[]): void {
    if (cost === 0) return;
    this.constantCost += (cost * total(forecast)) / forecast.length;
    origin.note(
      'The unit "constant cost" carries the price of these forecasts, and their errors are not priced',
      "caution",
    );
  }

  /** `keys` has the source's words for the case's tables and fields. */
  toCase(rest: Partial<CaseInput>, name: string, keys: Record<string, string>): Case {
    const { path, periods, problems, notes } = this;
    const [generators, renewables, loads] = ["generators", "renewables", "loads"].map((key) => this.tables.get(key)!);
    const first = generators[0] ?? renewables[0] ?? loads[0];
    // A case needs a unit, even where plants and storage do all the work.
    if (this.constantCost !== 0 || (generators.length === 0 && renewables.length > 0)) {
      const unit = { id: "constant cost", bus: first.bus!, pMax: 0, variableCost: 0, fixedCost: this.constantCost };
      this.add(this.origins.get(first)!, "generators", { ...unit, forced: 1, regulating: false });
    }
    const locate: Locate = (key, row, field, period) => {
      const origin = this.origins.get(this.tables.get(key)?.[row ?? -1]);
      const words = [field && (keys[field] ?? field), period !== undefined && `period ${period + 1}`];
      const within = words.filter((word) => typeof word === "string");
      return origin?.place(...within) ?? `${path}: ${[keys[key.split(".")[0]] ?? key, ...within].join(", ")}`;
    };
    const tables = Object.fromEntries(this.tables);
    return checkCaseFrom({ periods, ...rest, ...tables, notes: notes.list() }, { problems, locate }, name);
  }
}
