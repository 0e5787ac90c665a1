import { total } from "../../core/basics/lists";
import { type Cell, simplified } from "./sheet";

type Row = Record<string, unknown>;

/** Spreadsheets save TRUE and FALSE in the user's language. */
export function flagOf(cell: Cell): Cell {
  const word = /^[\p{L}\p{M}]+$/u.test(String(cell)) ? simplified(String(cell)) : String(cell);
  if (/^(true|t|yes|y|1([.,]0+)?|verdadero|si|wahr|ja|vrai|oui|verdadeiro|sim|vero)$/.test(word)) return true;
  return /^(false|f|no|n|0([.,]0+)?|falso|falsch|nein|faux|non|nao)$/.test(word) ? false : cell;
}

/** A forced status as 1 or 0. What is neither comes back as it is, for the checks to report. */
export function statusOf(cell: Cell): Cell {
  if (/^[01](\.0*)?e\+?0+$/i.test(String(cell))) return Number(cell);
  const flag = /^(on|off)$/i.test(String(cell)) ? /n/i.test(String(cell)) : flagOf(cell);
  return typeof flag === "boolean" ? Number(flag) : cell;
}

/** pandas writes bus 3 as "3.0" in some columns. It is bus "3", unless the table of buses lists both. */
export function mergeBusSpellings(buses: Row[], rows: Row[]): void {
  const cells = [
    ...buses.map((row) => ({ row, key: "id" })),
    ...rows.flatMap((row) => ["bus", "from", "to"].filter((key) => key in row).map((key) => ({ row, key }))),
  ];
  const listed = new Set(buses.map(({ id }) => id));
  const used = new Set(cells.map(({ row, key }) => row[key]));
  for (const { row, key } of cells) {
    const whole = /^(\d+)[.,]0$/.exec(String(row[key]))?.[1];
    if (whole && used.has(whole) && !(listed.has(whole) && listed.has(row[key]))) row[key] = whole;
  }
}

/** A whole word for a total, so not the start of "Summit" or "TotalEnergies". */
const totalWord = /^(grand |sub-?)?(total(s|es?|i|izado)?|sum(s|as?|men?|atoria|mary)?)(?![\p{L}\p{N}])/iu;

/** Whether a label says "total" and nothing else, as in "SUMA (MW):". */
export function isTotalLabel(label: string): boolean {
  return totalWord.test(label) && !/[\p{L}\p{N}]/u.test(label.replace(totalWord, "").replace(/[([].*/, ""));
}

/**
 * Whether the last row only adds up the rows above it, among them the column `key`. A name such as "Total Donges" may
 * be a unit's, so it needs more evidence: every number is a sum, or the row has no bus.
 */
export function endsInTotal(rows: Row[], key: string): boolean {
  const [last, above] = [rows.at(-1), rows.slice(0, -1)];
  const label = String(last?.id);
  if (!last || above.length === 0 || !totalWord.test(label)) return false;
  const isSum = (column: string): boolean => {
    const sum = total(above.map((row) => Number(row[column] ?? 0)));
    // A spreadsheet may show the sum rounded.
    return Math.abs(sum - Number(last[column])) <= Math.min(0.5, 0.05 * Math.abs(sum));
  };
  const numbers = Object.keys(last).filter((column) => typeof last[column] === "number");
  const lacksBus = (last.bus ?? last.from) === undefined;
  return isSum(key) && (isTotalLabel(label) || lacksBus || (above.length > 1 && numbers.every(isSum)));
}
