import { cleanName } from "../../core/input/names";
import { shown } from "../../core/input/problems";
import type { Importance } from "../notes";
import type { Reading } from "../reading";
import type { ReadNumber } from "../tables/numbers";
import { placeIn, type Table } from "../tables/sheet";
import { commitmentAttributes, defaultOf, inert, type Kind, type Value } from "./attributes";
import type { Feature, Version } from "./versions";

/** A file, with the column of each attribute or, in a series, of each component. */
export interface Columns {
  table: Table;
  columns: Map<string, number>;
  readNumber: ReadNumber;
}

type Cell = [file: Columns, row: number, column: number];

const blank = /^(nan)?$/i;

/** A row of one of PyPSA's tables, with its series. It remembers what was asked for, so that the rest can be named. */
export class Component {
  private readonly asked: Set<string> = new Set();

  constructor(
    private readonly reading: Reading,
    readonly version: Version,
    readonly kind: Kind,
    readonly name: string,
    private readonly source: { file: Columns; row: number; series: Map<string, Columns> },
  ) {}

  get file(): string {
    return this.source.file.table.place;
  }

  /** The columns of its file. */
  get attributes(): string[] {
    return [...this.source.file.columns.keys()];
  }

  place(...keys: string[]): string {
    return [`${placeIn(this.source.file.table, this.source.row)} (${shown(this.name)})`, ...keys].join(", ");
  }

  refuse(attribute: string, cause: string): number {
    this.reading.problems.add(this.place(attribute), cause);
    return NaN;
  }

  note(sentence: string, importance?: Importance, name: string = this.name.slice(0, 60)): void {
    this.reading.notes.add(`${this.kind}.csv: ${sentence}`, name, importance);
  }

  /** Whether it differs from the default anywhere. That does not count as reading it. */
  has(attribute: string): boolean {
    const fallback = defaultOf(this.kind, attribute) ?? "";
    const cells = this.seriesCells(attribute) ?? this.staticCells(attribute);
    return cells.some((cell) => !Object.is(this.valueIn(cell, fallback), fallback));
  }

  hasSeries(attribute: string): boolean {
    return this.seriesCells(attribute) !== undefined;
  }

  /** Whether any component of its kind has such a series. */
  kindHasSeries(attribute: string): boolean {
    return Boolean(this.source.series.get(attribute)?.columns.size);
  }

  /** For what has been accounted for in another way. */
  ignore(...attributes: string[]): void {
    for (const attribute of attributes) this.asked.add(attribute).add(`${attribute} series`);
  }

  /** Whether the folder's version of PyPSA reads an attribute. If it does not, the attribute is ignored here too. */
  counts(attribute: string, feature: Feature): boolean {
    if (!this.version.has[feature]) this.ignoreInVersion(attribute);
    return this.version.has[feature];
  }

  ignoreInVersion(attribute: string): void {
    this.ignore(attribute);
    if (!this.has(attribute)) return;
    const { text, isStated } = this.version;
    const sentence = `${shown(attribute)} was left out, as PyPSA ${text} leaves it out`;
    if (isStated) this.note(sentence, "caution");
    else this.note(`${sentence}. Other versions read it, and network.csv states no pypsa_version`);
  }

  ignoreWithoutCommitment(): void {
    // Old versions wrote a start and stop limit of 1 by default, and modules serve investment too.
    const isMeant = (attribute: string): boolean =>
      attribute.startsWith("ramp") ? this.number(attribute) < 1 : attribute !== "p_nom_mod" && this.has(attribute);
    if (commitmentAttributes.some(isMeant))
      this.note("These are not committable, so their start, stop and stand-by data have no effect", "information");
    this.ignore(...commitmentAttributes);
  }

  text(attribute: string): string {
    return cleanName(this.value(attribute, "") as string);
  }

  flag(attribute: string): boolean {
    return this.value(attribute, false) as boolean;
  }

  number(attribute: string): number {
    return this.value(attribute, NaN) as number;
  }

  /** A value for each snapshot: its series, or else its one value. */
  series(attribute: string): number[] {
    const cells = this.seriesCells(attribute);
    if (!cells) return new Array<number>(this.reading.periods).fill(this.number(attribute));
    this.ignore(attribute);
    const mayBeBlank = Number.isNaN(defaultOf(this.kind, attribute));
    return cells.map((cell) => this.valueIn(cell, NaN, mayBeBlank) as number);
  }

  /** Names each attribute that differs from its default and was never asked for. */
  noteUnread(): void {
    for (const attribute of new Set([...this.attributes, ...this.source.series.keys()])) {
      const isKnown = defaultOf(this.kind, attribute) !== undefined;
      const wasRead = this.asked.has(this.hasSeries(attribute) ? `${attribute} series` : attribute);
      if (wasRead || (!isKnown && inert.test(attribute)) || !this.has(attribute)) continue;
      if (isKnown) this.note(`${shown(attribute)} was left out of`);
      else if (!this.version.isNewer) this.note("Unknown attributes were left out", "information", shown(attribute));
      else
        this.note(
          `Unknown attributes were left out, which PyPSA ${this.version.text} may read`,
          "changed",
          shown(attribute),
        );
    }
  }

  private value(attribute: string, unknownDefault: Value): Value {
    this.asked.add(attribute);
    const fallback = defaultOf(this.kind, attribute) ?? unknownDefault;
    const [cell] = this.staticCells(attribute);
    return cell ? this.valueIn(cell, fallback) : fallback;
  }

  private staticCells(attribute: string): Cell[] {
    const { file, row } = this.source;
    const column = file.columns.get(attribute);
    return column === undefined ? [] : [[file, row, column]];
  }

  private seriesCells(attribute: string): Cell[] | undefined {
    const file = this.source.series.get(attribute);
    const column = file?.columns.get(this.name);
    return column === undefined ? undefined : file!.table.rows.map((_, row) => [file!, row, column]);
  }

  /** A cell as a value of the fallback's type. */
  private valueIn([{ table, readNumber }, row, column]: Cell, fallback: Value, mayBeBlank = true): Value {
    const text = String(table.rows[row].cells[column] ?? "");
    const refuse = (cause: string): Value => {
      this.reading.problems.add(placeIn(table, row, column), cause);
      return fallback;
    };
    if (typeof fallback === "string") return text || fallback;
    if (blank.test(text)) return mayBeBlank ? fallback : refuse("a number is missing.");
    if (typeof fallback === "boolean") {
      if (/^(true|1([.,]0+)?)$/i.test(text)) return true;
      return /^(false|0([.,]0+)?)$/i.test(text) ? false : refuse(`${shown(text)} is not True or False.`);
    }
    const value = /^-inf(inity)?$/i.test(text) ? -Infinity : readNumber(text, refuse);
    return typeof value === "number" ? value + 0 : refuse(`${shown(text)} is not a number.`);
  }
}
