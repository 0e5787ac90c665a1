import { createHash } from "node:crypto";
import { limits } from "../core/case/limits";
import { InputError } from "../core/input/input-error";
import type { Plan } from "../core/plan/types";
import { planSheets } from "./plan-tables";
import { checkReplaceable, startOf } from "./replaceable";
import type { Rows } from "./tables/to-tables";
import { openWorkbook, sheetsBytes } from "./tables/workbook";

/** The last sheet holds the whole plan as JSON, cut into cells, since the tables lack the case and the options. */
const SAVED = "saved plan";
const NOTE = "The plan with its case and options, for loadPlan. Do not edit this sheet.";
const CELL_LENGTH = 30_000;
/** More rows do not fit a sheet, and more cells would not open again. */
const [MOST_ROWS, MOST_CELLS] = [1_000_000, limits.workbookForecastValues];

interface Saved {
  plan: Plan;
  /** The extent of each table, and a digest of its numbers. */
  sheets: Record<string, { rows: number; columns: number; digest: string }>;
}

export async function planWorkbookBytes(plan: Plan, path: string): Promise<Uint8Array> {
  const tables = planSheets(plan);
  const sheets: Saved["sheets"] = {};
  for (const [name, rows] of Object.entries(tables)) {
    sheets[name] = { rows: rows.length, columns: rows[0].length, digest: digestOf(rows) };
  }
  // Only plain letters, which no spreadsheet trims or rewrites.
  const text = JSON.stringify({ plan, sheets } satisfies Saved).replace(
    /[^!-~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const extents = Object.values(sheets);
  const cells = extents.reduce((sum, { rows, columns }) => sum + rows * columns, text.length / 50);
  if (cells > MOST_CELLS || extents.some(({ rows }) => rows > MOST_ROWS)) {
    throw new InputError(`${path}: the plan is too large for a workbook. Save it as .json or .csv.`);
  }
  const pieces = Array.from({ length: Math.ceil(text.length / CELL_LENGTH) }, (_, piece) => [
    text.slice(piece * CELL_LENGTH, (piece + 1) * CELL_LENGTH),
  ]);
  return sheetsBytes({ ...tables, [SAVED]: [[NOTE], ...pieces] });
}

/** The plan in a workbook, unchecked. One whose tables were edited is refused, since it is not the plan they show. */
export async function readPlanWorkbook(path: string): Promise<unknown> {
  const { saved, rowsOf } = await opened(path);
  for (const [name, { rows, columns, digest }] of Object.entries(saved.sheets)) {
    const found = rowsOf(name, rows, columns);
    if (found && digestOf(found) !== digest) {
      throw new InputError(
        `${path}, sheet "${name}": its numbers were changed, and changes are not read. To open the plan as it was saved, undo them or rename that sheet.`,
      );
    }
  }
  return saved.plan;
}

/** Only a plan's own sheets may be written over. */
export async function checkPlanWorkbook(path: string): Promise<void> {
  // JSON under a workbook's name is a saved plan.
  if (/^\s*\{/.test(await startOf(path))) return;
  const own = await opened(path).then(
    ({ saved }) => [SAVED, ...Object.keys(saved.sheets)],
    (): string[] => [],
  );
  await checkReplaceable(path, (names) => names.filter((name) => !own.includes(name)));
}

async function opened(
  path: string,
): Promise<{ saved: Saved; rowsOf(name: string, rows: number, columns: number): Rows | undefined }> {
  const { xlsx, book } = await openWorkbook(path);
  const rowsOf = (name: string, rows: number, columns: number): Rows | undefined => {
    if (!book.SheetNames.includes(name) || !(rows * columns <= MOST_CELLS)) return undefined;
    const cell = (r: number, c: number): Rows[number][number] =>
      book.Sheets[name]?.[xlsx.utils.encode_cell({ r, c })]?.v;
    return Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => cell(row, column)));
  };
  const pieces = rowsOf(SAVED, Math.ceil(limits.fileBytes / CELL_LENGTH), 1);
  if (!pieces)
    throw new InputError(`${path}: holds no plan, since it has no sheet "${SAVED}". A case opens with loadCase.`);
  try {
    const saved = JSON.parse(pieces.slice(1).flat().join("")) as Saved;
    if (Object.values(saved.sheets).every(({ digest }) => digest)) return { saved, rowsOf };
  } catch {
    // Reported below, like any other damage.
  }
  throw new InputError(`${path}, sheet "${SAVED}": was changed or is damaged, so the plan cannot be read.`);
}

/** The same after sorting the rows, and after a spreadsheet has saved the numbers with fewer digits. */
function digestOf(rows: Rows): string {
  const lines = rows.map((row) =>
    row.flatMap((cell, column) => (typeof cell === "number" ? [`${column}:${Math.fround(cell)}`] : [])).join(),
  );
  return createHash("sha256").update(lines.sort().join("\n")).digest("hex").slice(0, 16);
}
