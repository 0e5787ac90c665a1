import { withoutGuard } from "../csv-text";
import { InputError } from "../../core/input/input-error";
import { limits } from "../../core/case/limits";
import { total } from "../../core/basics/lists";
import { readText } from "../read-file";
import { findHeader, headerSearchRows, type Table, tableOf } from "./sheet";

/** Reads a CSV file with whichever delimiter brings out the most known headers. */
export async function readCsv(path: string, isHeader: (text: string) => boolean, mostRows?: number): Promise<Table> {
  const { parse } = (await import("papaparse")).default;
  const whole = await readText(path);
  const text = mostRows ? whole.split("\n", mostRows).join("\n") : whole;
  refuseHuge(path, text);
  const split = (part: string, delimiter: string, preview = 0): { rows: string[][]; brokenRow?: number } => {
    // A space between a delimiter and a quote would make the quote part of the text.
    const tight = part.replace(new RegExp(`("[^"]*")|(?<=^|[${delimiter}\\n]) +(?=")`, "g"), "$1");
    const { data, errors } = parse<string[]>(tight, { delimiter, newline: "\n", preview });
    return { rows: data.map((row) => row.map((cell) => withoutGuard(cell.trim()))), brokenRow: errors[0]?.row };
  };
  // A title may hold any quotes, so each of the first lines is tried as the start of a row by itself.
  const lines = text.split("\n", 2 * headerSearchRows);
  const rowAt = (line: number, delimiter: string): string[] => {
    let { rows, brokenRow } = split(lines[line], delimiter);
    if (brokenRow !== undefined) ({ rows, brokenRow } = split(lines.slice(line).join("\n"), delimiter, 1));
    return brokenRow === undefined ? (rows[0] ?? []) : lines[line].split(delimiter);
  };
  const [{ delimiter, titles }] = [",", ";", "\t", "|"]
    .filter((candidate) => candidate === "," || text.includes(candidate))
    .map((candidate) => {
      const rows = lines.slice(0, headerSearchRows).map((_, line) => rowAt(line, candidate));
      const { index, known } = findHeader(rows, isHeader);
      const titles = rows.slice(0, Math.max(0, index));
      return { delimiter: candidate, known, width: rows[index]?.length ?? 0, titles };
    })
    .sort((a, b) => b.known - a.known || b.width - a.width);
  const body = text
    .slice(total(titles.map((_, line) => lines[line].length + 1)))
    .replace(/^#.*/gm, (line) => (split(line, delimiter).brokenRow === undefined ? line : line.replaceAll('"', "")));
  const { rows, brokenRow } = split(body, delimiter);
  if (brokenRow !== undefined) {
    const row = titles.length + brokenRow + 1;
    throw new InputError(`${path}, row ${row}: a quotation mark is not closed, or text follows it.`);
  }
  return tableOf({ place: path, rows: [...titles, ...rows], delimiter }, isHeader);
}

function refuseHuge(path: string, text: string): void {
  let [rows, cells] = [0, 0];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === "\n") rows++;
    else if (character === "," || character === ";" || character === "\t" || character === "|") cells++;
  }
  // Spreadsheets sometimes save all of their 2^20 rows, empty or not.
  if (rows > 2 ** 20 + 1 || cells > 2 * limits.cells) {
    throw new InputError(`${path}: is too large; a table has at most ${limits.rows} rows and ${limits.cells} cells.`);
  }
}
