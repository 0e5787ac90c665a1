import { open, stat } from "node:fs/promises";
import { InputError } from "../core/input/input-error";
import { shown } from "../core/input/problems";
import { openWorkbook } from "./tables/workbook";

/** The first characters of a file, or none if there is no such file. */
export async function startOf(path: string): Promise<string> {
  // Opening a pipe would wait for its writer.
  if (!(await stat(path).catch(() => undefined))?.isFile()) return "";
  const file = await open(path).catch(() => undefined);
  const start = await file?.read(Buffer.alloc(200), 0, 200, 0).catch(() => undefined);
  await file?.close();
  return start?.buffer.toString("utf8", 0, start.bytesRead).replace(/^\uFEFF/, "") ?? "";
}

/** Refuses to write over a workbook that is someone's own work. `foreign` picks the sheets that would be lost. */
export async function checkReplaceable(path: string, foreign: (sheets: string[]) => string[]): Promise<void> {
  if (/^\s*$/.test(await startOf(path))) return;
  const sheets = await openWorkbook(path).then(
    ({ book }) => foreign(book.SheetNames),
    () => undefined,
  );
  if (sheets?.length === 0) return;
  const loss = sheets ? `the sheets ${sheets.map(shown).join(", ")}` : "a file that cannot be read as a workbook";
  throw new InputError(`${path}: saving would lose ${loss}. Choose another name, or delete the file first.`);
}
