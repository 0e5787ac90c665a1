import { parse } from "node:path";
import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import { InputError } from "../../core/input/input-error";
import { limits } from "../../core/case/limits";
import type { Problems } from "../../core/input/problems";
import { total } from "../../core/basics/lists";
import { readBytes } from "../read-file";
import type { Case } from "../../core/case/types";
import { caseFromTables } from "./from-tables";
import { seriesNames } from "./layout";
import { type Cell, otherUnits, tableOf } from "./sheet";
import type { Rows } from "./to-tables";
import { unpacked } from "./unpack";

type Library = typeof import("@e965/xlsx");

const mostColumns = 16_384;

export async function openWorkbook(path: string): Promise<{ xlsx: Library; book: WorkBook }> {
  const archive = await unpacked(await readBytes(path), path);
  const xlsx = await import("@e965/xlsx");
  try {
    const options = { cellNF: true, cellText: false, cellHTML: false, sheetStubs: true };
    return { xlsx, book: xlsx.read(archive, { type: "array", ...options }) };
  } catch (error) {
    throw new InputError(
      `${path}: is not a readable .xlsx workbook (${String((error as Error).message ?? error).slice(0, 100)}).`,
    );
  }
}

export async function readWorkbook(path: string): Promise<Case> {
  const { xlsx, book } = await openWorkbook(path);
  const placeOf = (label: string): string => `${path}, sheet "${label}"`;
  return caseFromTables({
    path,
    name: parse(path).name,
    sheets: book.SheetNames.map((label) => ({ label, place: placeOf(label) })),
    placeOf,
    read: async ({ label, place }, isHeader, problems) => {
      if (!book.Sheets[label]) throw new InputError(`${place}: is damaged.`);
      return tableOf({ place, rows: cellsOf(xlsx, book.Sheets[label], place, problems) }, isHeader);
    },
  });
}

function cellsOf(xlsx: Library, sheet: WorkSheet, place: string, problems: Problems): Cell[][] {
  const rows: Cell[][] = [];
  let size = 0;
  for (const address of Object.keys(sheet).filter((key) => /^[A-Z]+[1-9]\d*$/.test(key))) {
    const cell = sheet[address] as CellObject;
    if (cell.f !== undefined && (cell.t === "z" || cell.v === undefined)) {
      problems.add(`${place}, cell ${address}`, "the formula has no saved result. Open the workbook and save it.");
    }
    const value = valueOf(xlsx, cell);
    if (value === "") continue;
    const { r: row, c: column } = xlsx.utils.decode_cell(address);
    size += Math.max(0, column + 1 - (rows[row]?.length ?? 0));
    if (row > limits.rows + 100 || column >= mostColumns || size > limits.cells) {
      throw new InputError(
        `${place}, cell ${address}: a table has at most ${limits.rows} rows and ${limits.cells} cells.`,
      );
    }
    (rows[row] ??= [])[column] = value;
  }
  // Only the first of merged rows holds the value; the others would silently take a default.
  for (const { s: start, e: end } of sheet["!merges"] ?? []) {
    const value = rows[start.r]?.[start.c];
    if (value === undefined || start.c !== end.c || start.r === end.r) continue;
    problems.add(
      `${place}, cell ${xlsx.utils.encode_cell(start)}`,
      "is merged over several rows. Give each row its own value.",
    );
  }
  return Array.from(rows, (row) => Array.from(row ?? [], (cell) => cell ?? ""));
}

function valueOf(xlsx: Library, { t: type, v: value, z: format }: CellObject): Cell {
  if (type === "e") return xlsx.utils.format_cell({ t: "e", v: value }) || "#ERROR";
  if (type === "z" || value === undefined) return "";
  if (typeof value === "string") return value.trim();
  if (typeof value === "boolean") return value;
  if (typeof value !== "number") return String(value);
  // A format such as 0 "kW" shows a unit that the number does not have.
  const unit = String(format ?? "")
    .replaceAll("\\", "")
    .match(otherUnits)?.[0];
  if (unit) return `${value} ${unit}`;
  if (!format || !xlsx.SSF.is_date(format) || !(Math.abs(value) < 3e6)) return value;
  // Dates are days since the end of 1899. As text, one that stands where a number belongs is reported.
  const seconds = Math.round(value * 86_400);
  const isTimeOfDay = value >= 0 && (value < 4 ? /h/i : /\[h/i).test(String(format));
  if (isTimeOfDay) return `${Math.floor(seconds / 3600)}:${new Date(1000 * seconds).toISOString().slice(14, 19)}`;
  return new Date(Date.UTC(1899, 11, 30) + 1000 * seconds).toISOString().slice(0, 19).replace("T", " ");
}

export async function workbookBytes(tables: Record<string, Rows>, path: string): Promise<Uint8Array> {
  const widths = seriesNames.map((name) => tables[name]?.[0].length ?? 0);
  if (Math.max(...widths) > mostColumns || total(widths) * tables.forecast.length > limits.workbookForecastValues) {
    throw new InputError(`${path}: the forecasts are too many for a workbook. Save as .json or a CSV folder.`);
  }
  return sheetsBytes(tables);
}

export async function sheetsBytes(sheets: Record<string, Rows>): Promise<Uint8Array> {
  const { utils, write } = await import("@e965/xlsx");
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    const sheet = utils.aoa_to_sheet(rows.map((row) => row.map(escaped)));
    sheet["!cols"] = rows[0].map((header) => ({ wch: Math.max(10, String(header).length + 2) }));
    utils.book_append_sheet(book, sheet, name);
  }
  return write(book, { type: "buffer", bookType: "xlsx", compression: true, bookSST: true }) as Uint8Array;
}

/** In a workbook "_x0041_" means "A", unless its underscore is itself escaped. The library leaves that to us. */
function escaped(cell: Cell | undefined): Cell | undefined {
  return typeof cell === "string" ? cell.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_") : cell;
}
