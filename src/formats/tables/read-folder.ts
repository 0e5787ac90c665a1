import { readdir } from "node:fs/promises";
import { basename, join, parse, resolve } from "node:path";
import { unreadable } from "../read-file";
import type { Case } from "../../core/case/types";
import { caseFromTables } from "./from-tables";
import type { Source } from "./layout";
import { readCsv } from "./read-csv";

export const csvFiles = (folder: string): Promise<Source[]> => filesIn(folder, /\.(csv|tsv|txt)$/i);
export const workbookFiles = (folder: string): Promise<Source[]> => filesIn(folder, /\.(xls[xmb]?|ods)$/i);

/** Hidden files and the lock files of spreadsheets hold no tables. */
async function filesIn(folder: string, extensions: RegExp): Promise<Source[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw unreadable(folder, error);
  });
  return names
    .filter((name) => /^[^.~]/.test(name) && extensions.test(name))
    .sort()
    .map((name) => ({ label: parse(name).name, place: join(folder, name) }));
}

export async function readFolder(folder: string): Promise<Case> {
  return caseFromTables({
    path: folder,
    // The root of a drive has no name.
    name: basename(resolve(folder)) || "case",
    sheets: await csvFiles(folder),
    workbooks: await workbookFiles(folder),
    placeOf: (name) => join(folder, `${name}.csv`),
    read: ({ place }, isHeader, _, mostRows) => readCsv(place, isHeader, mostRows),
  });
}
