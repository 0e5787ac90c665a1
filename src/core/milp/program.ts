import { Context } from "./context";
import { Linear } from "./linear";

export interface Column {
  name: string;
  lower: number;
  upper: number;
  cost: number;
  integer: boolean;
}

/** lower ≤ Σ weight · column ≤ upper */
export interface Row {
  name: string;
  lower: number;
  upper: number;
  /** Where its weights stand in the program's lists. */
  start: number;
  end: number;
}

/** A program is larger than the solver can hold. */
export class TooLargeError extends Error {}

// The solver has 2 GiB and keeps several copies of a program; these limits leave it room for the search.
const MAX_COLUMNS_AND_ROWS = 1_500_000;
const MAX_NONZEROS = 12_000_000;

export function checkSize(columns: number, rows: number, nonzeros: number): void {
  if (columns + rows <= MAX_COLUMNS_AND_ROWS && nonzeros <= MAX_NONZEROS) return;
  const size =
    columns + rows > MAX_COLUMNS_AND_ROWS
      ? `${millions(columns + rows)} columns and rows`
      : `${millions(nonzeros)} nonzeros`;
  throw new TooLargeError(`The model is too large for the solver's 2 GiB: it needs some ${size} or more.`);
}

function millions(count: number): string {
  return `${Number((count / 1e6).toPrecision(2)).toLocaleString("en-US")} million`;
}

/** A mixed-integer linear program to minimise. Rows and columns are only ever added; bounds and costs may change. */
export class Program {
  readonly columns: Column[] = [];
  readonly rows: Row[] = [];
  /** The column and weight of each entry, row after row. Both lists have room to spare. */
  entries: { columns: Int32Array; weights: Float64Array } = {
    columns: new Int32Array(1024),
    weights: new Float64Array(1024),
  };
  offset: number = 0;
  nonzeros: number = 0;

  private integers: number = 0;

  constructor(readonly context: Context = new Context()) {}

  /** Whether the presolve and the heuristics of HiGHS would take more time than they save. */
  get isSmall(): boolean {
    const { smallColumns, fewIntegers } = this.context.settings;
    return this.columns.length <= (this.integers > 0 && this.integers <= fewIntegers ? 4 : 1) * smallColumns;
  }

  get isLinear(): boolean {
    return !this.columns.some(({ integer }) => integer);
  }

  addColumn(name: string, { lower = 0, upper = Infinity, cost = 0, integer = false }: Partial<Column> = {}): Linear {
    checkSize(this.columns.length, this.rows.length, this.nonzeros);
    this.integers += Number(integer);
    return Linear.column(this.columns.push({ name, lower, upper, cost, integer }) - 1);
  }

  /** Adds lower ≤ expression ≤ upper and returns the row's index. */
  addRow(name: string, lower: number, expression: Linear, upper: number): number {
    const { constant, terms } = expression;
    const [start, end] = [this.nonzeros, this.nonzeros + terms.size];
    checkSize(this.columns.length, this.rows.length, end);
    if (end > this.entries.columns.length) {
      const { columns, weights } = this.entries;
      this.entries = { columns: new Int32Array(2 * end), weights: new Float64Array(2 * end) };
      this.entries.columns.set(columns);
      this.entries.weights.set(weights);
    }
    const { columns, weights } = this.entries;
    terms.forEach((weight, column) => {
      columns[this.nonzeros] = column;
      weights[this.nonzeros++] = weight;
    });
    return this.rows.push({ name, lower: lower - constant, upper: upper - constant, start, end }) - 1;
  }

  /** Makes expression ≤ 0 a bound, if it has one continuous column and leaves that a range. */
  tighten(expression: Linear): boolean {
    if (expression.terms.size !== 1) return false;
    const [[index, weight]] = expression.terms;
    const [column, end] = [this.columns[index], -expression.constant / weight];
    if (column.integer || (weight > 0 ? end < column.lower : end > column.upper)) return false;
    if (weight > 0) column.upper = Math.min(column.upper, end);
    else column.lower = Math.max(column.lower, end);
    return true;
  }

  /** A free column that equals the expression. It takes over the expression's terms. */
  define(name: string, expression: Linear): Linear {
    const column = this.addColumn(name, { lower: -Infinity });
    this.addRow(name, 0, expression.add(column, -1), 0);
    return column;
  }

  /** Does the work with these columns fixed at these values. */
  withFixedColumns<Result>(fixings: [Column, number][], work: () => Result): Result {
    const ranges = fixings.map(([{ lower, upper }]) => ({ lower, upper }));
    for (const [column, value] of fixings) column.lower = column.upper = value;
    const result = work();
    fixings.forEach(([column], index) => Object.assign(column, ranges[index]));
    return result;
  }

  /** Does the work with every integer column fixed at its rounded value in a solution. */
  withIntegersFixed<Result>(values: Float64Array, work: () => Result): Result {
    const integers = this.columns.flatMap((column, index): [Column, number][] =>
      column.integer ? [[column, Math.round(values[index])]] : [],
    );
    return this.withFixedColumns(integers, work);
  }

  /** The column behind an expression that `addColumn` returned. */
  columnOf(variable: Linear): Column {
    return this.columns[variable.terms.keys().next().value!];
  }

  minimise(objective: Linear): void {
    this.columns.forEach((column, index) => (column.cost = objective.terms.get(index) ?? 0));
    this.offset = objective.constant;
  }
}
