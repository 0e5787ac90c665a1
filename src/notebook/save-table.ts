import { extname } from "node:path";
import { csvText } from "../formats/csv-text";
import { checkReplaceable } from "../formats/replaceable";
import type { Rows } from "../formats/tables/to-tables";
import { sheetsBytes } from "../formats/tables/workbook";
import { writeWhole } from "../formats/write-file";
import { checkerOf } from "../core/input/checker";
import { InputError } from "../core/input/input-error";
import { shown } from "../core/input/problems";
import { listOf, oneOf } from "../core/input/shape";
import { snapshot } from "../core/input/snapshot";
import { type LatexOptions, latexTable } from "./latex";
import { type Column, columnsOf, formatColumns, type TableData, type TableOptions } from "./table-cells";

type SaveOptions = Omit<TableOptions, "maxRows"> & LatexOptions;

const SHEET = "table";

/**
 * Writes every row as .csv, as .xlsx, or as .tex for LaTeX's booktabs package. The first two keep full precision unless
 * `digits` is given; LaTeX is rounded as `table` is.
 */
export async function saveTable(data: TableData, path: string, options: SaveOptions = {}): Promise<void> {
  [options] = snapshot(options);
  if (typeof path !== "string") throw new InputError("saveTable: give the rows first, then the path of a file.");
  const format = extname(path).toLowerCase();
  if (![".xlsx", ".csv", ".tex"].includes(format)) {
    throw new InputError(`${path}: a table is saved as .xlsx, .csv or .tex.`);
  }
  const columns = columnsOf(data);
  if (columns.length === 0) throw new InputError(`${path}: the table has no rows.`);
  checkOptions(options, columns, format, path);
  if (format === ".tex") return writeWhole(path, latexTable(formatColumns(columns, options.digits), options));
  const rows = cellsOf(columns, options);
  if (format === ".csv") return writeWhole(path, csvText(rows));
  await checkReplaceable(path, (names) => names.filter((name) => name !== SHEET));
  // A workbook has no cell for these: the one is left empty, and the other is written as text.
  const kept = rows.map((row) =>
    row.map((cell) =>
      typeof cell !== "number" || Number.isFinite(cell) ? cell : Number.isNaN(cell) ? undefined : String(cell),
    ),
  );
  await writeWhole(path, await sheetsBytes({ [SHEET]: kept }));
}

function checkOptions(options: SaveOptions, columns: Column[], format: string, path: string): void {
  const checker = checkerOf("saveTable", options, ["digits", "caption", "label", "math"]);
  const { caption, label, math = false } = options;
  for (const name of format === ".tex" ? [] : (["caption", "label", "math"] as const)) {
    const file = format === ".csv" ? "a CSV file" : "a workbook";
    if (options[name]) checker.fail(path, `${file} has no place for ${name === "math" ? "mathematics" : `a ${name}`}.`);
  }
  if (caption) checker.read("caption", caption, { type: "text" });
  if (label !== undefined && (typeof label !== "string" || !/^[\w:.+/-]+$/.test(label))) {
    checker.fail("label", `expected letters, digits and : . _ + / -, as in "tab:costs", not ${shown(label)}.`);
  }
  if (label && !caption && format === ".tex")
    checker.fail("label", "needs a caption, which gives the table its number.");
  const names = columns.map(({ name }) => name);
  if (typeof math !== "boolean") checker.read("math", math, listOf(oneOf(names, "column")));
  checker.finish();
}

/** The header and the rows, with numbers as numbers. */
function cellsOf(columns: Column[], { digits }: TableOptions): Rows {
  const texts = formatColumns(columns, digits);
  const cell = (place: number, row: number): Rows[number][number] => {
    const { name, values } = columns[place];
    const [value, text] = [values[row], texts[place].cells[row]];
    if (value === null || value === undefined) return undefined;
    if (typeof value === "boolean") return value;
    if (typeof value !== "number") return text;
    const rounded = typeof digits === "object" ? Object.hasOwn(digits, name) : digits !== undefined;
    return rounded && Number.isFinite(value) ? Number(text.replaceAll(",", "")) : value;
  };
  const rows = columns[0].values.map((_, row) => columns.map((_, place) => cell(place, row)));
  return [columns.map(({ name }) => name), ...rows];
}
