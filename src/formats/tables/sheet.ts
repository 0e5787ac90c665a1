import { InputError } from "../../core/input/input-error";

/** Text is trimmed, and an empty cell is "". */
export type Cell = string | number | boolean;

/** A CSV file or a sheet of a workbook. Blank rows are kept, so that row numbers are the spreadsheet's. */
export interface Sheet {
  /** The file or sheet, as messages name it. */
  place: string;
  rows: Cell[][];
  /** Absent in a workbook. */
  delimiter?: string;
}

/** The rows below a header. */
export interface Table extends Omit<Sheet, "rows"> {
  header: string[];
  headerRow: number;
  rows: { number: number; cells: Cell[] }[];
  /** The rows above the header, and the comments below it. */
  titles: { number: number; text: string }[];
}

/** A header or a file name without what people vary: case, accents, spaces and punctuation. */
export function simplified(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** How many rows may stand above a header. */
export const headerSearchRows = 50;

/** The row with the most known headers. What stands above it is a title. */
export function findHeader(rows: Cell[][], isHeader: (text: string) => boolean): { index: number; known: number } {
  let best = { index: rows.findIndex((row) => row.some((cell) => cell !== "")), known: 0 };
  rows.slice(0, headerSearchRows).forEach((row, index) => {
    const known = [...new Set(row)].filter((cell) => cell !== "" && isHeader(String(cell))).length;
    if (known <= best.known) return;
    const isData = row.filter((cell) => isNumber(cell) && !isHeader(String(cell))).length > known;
    if (!isData) best = { index, known };
  });
  return best;
}

export function tableOf(sheet: Sheet, isHeader: (text: string) => boolean): Table {
  const { index } = findHeader(sheet.rows, isHeader);
  const header = (sheet.rows[index] ?? []).map(String);
  const rows: Table["rows"] = [];
  const titles: Table["titles"] = [];
  sheet.rows.forEach((cells, row) => {
    if (row === index || cells.every((cell) => cell === "")) return;
    if (row > index && !isComment(cells, header)) rows.push({ number: row + 1, cells });
    else titles.push({ number: row + 1, text: cells.join(" ") });
  });
  // Sorting a sheet together with its header moves rows above it, where they would pass for a title.
  const above = shapeOf(sheet.rows[index - 1]);
  if (/\S \S/.test(above) && above.includes("number") && above === shapeOf(rows[0]?.cells ?? sheet.rows[index - 2])) {
    throw new InputError(
      `${sheet.place}, row ${index}: looks like data, but stands above the header. Move it below, or leave a blank row after a title.`,
    );
  }
  return { ...sheet, header, headerRow: index + 1, rows, titles };
}

/** Units of power and energy that are not MW or MWh. */
export const otherUnits =
  /(?<!\p{L})(?:[kg]w[hpe]?|twh|kva|(?:kilo|giga)[- ]?(?:watt|vatio)\p{L}*|watts|vatios|wh|(?<=\b(?:in|en) |[([]|units?\W{1,4})w)(?!\p{L})/giu;

/** A row of words below the header: a comment, or a row of units. Names may look like either, so few rows qualify. */
function isComment(cells: Cell[], header: string[]): boolean {
  const [first, ...others] = cells;
  const isAlone = others.every((cell) => cell === "");
  const hasNoName = isAlone || first === "" || /^$|time|period|date|hour|fecha|hora|mtu/i.test(header[0]);
  if (header.length < 2 || !hasNoName || cells.some(isNumber)) return false;
  return /^#(.*\s|$)/.test(String(first)) || cells.join(" ").search(otherUnits) >= 0;
}

function isNumber(cell: Cell): boolean {
  return /^[-\d.,]+$/.test(String(cell));
}

function shapeOf(cells: Cell[] = []): string {
  return cells
    .map((cell) => (cell === "" ? "" : isNumber(cell) ? "number" : "text"))
    .join(" ")
    .trimEnd();
}

/** Places such as `lines.csv, row 4, column "limit"`. */
export function placeIn(table: Table, row?: number, column?: number): string {
  const rowPart = row === undefined ? "" : `, row ${table.rows[row].number}`;
  if (column === undefined) return table.place + rowPart;
  return `${table.place}${rowPart}, column ${table.header[column] ? `"${table.header[column].slice(0, 60)}"` : column + 1}`;
}
