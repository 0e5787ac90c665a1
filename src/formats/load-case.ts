import { readdir, stat } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import { checkCase } from "../core/case/check-case";
import { InputError, suggestion } from "../core/input/input-error";
import { readMatpower } from "./matpower/read";
import { readText, unreadable } from "./read-file";
import { refuseByExtension } from "./other-tools";
import { parseJsonCase } from "./json-case";
import { isPypsa } from "./pypsa/folder";
import { readPypsa } from "./pypsa/read";
import { readFolder } from "./tables/read-folder";
import { readWorkbook } from "./tables/workbook";
import { refuseUnfinished } from "./write-together";
import type { Case, CaseInput } from "../core/case/types";

const bundledFolder = join(__dirname, "..", "..", "data");

/**
 * Reads and checks a case: a folder of CSV files (ours or PyPSA's), an .xlsx workbook, JSON (ours, pglib-uc's or
 * UnitCommitment.jl's), a MATPOWER .m file, a plain object, or the name of a bundled case ("six-bus", "six-bus-slow").
 * JSON and MATPOWER files may be gzipped. A folder of the user's own comes before a bundled case of that name.
 */
export async function loadCase(source: string | CaseInput): Promise<Case> {
  if (typeof source !== "string") return checkCase(source);
  const facts = await stat(source).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return undefined;
    throw unreadable(source, error);
  });
  if (!facts) return loadBundled(source);
  if (facts.isDirectory()) {
    refuseUnfinished(source);
    await refuseRtsGmlc(source);
    return (await isPypsa(source)) ? readPypsa(source) : readFolder(source);
  }
  const { name, ext } = parse(source.replace(/\.gz$/i, ""));
  switch (ext.toLowerCase()) {
    case ".json":
      return parseJsonCase(await readText(source), source, name);
    case ".xlsx":
    case ".xlsm":
      return readWorkbook(source);
    case ".m":
      return readMatpower(source, name);
    case ".csv":
      throw new InputError(`${source}: is one table of a case. Give its folder, "${dirname(source)}".`);
  }
  refuseByExtension(source, ext.toLowerCase());
  // A download may lose its extension. A file that is not text is of no known kind, but a damaged .gz says why.
  const text = await readText(source).catch((error: unknown) => (/\.gz$/i.test(source) ? Promise.reject(error) : ""));
  if (/^\s*\{/.test(text)) return parseJsonCase(text, source, name);
  throw new InputError(`${source}: a case is a .json, .xlsx or .m file, or a folder of CSV files.`);
}

async function refuseRtsGmlc(folder: string): Promise<void> {
  const names = await readdir(folder).catch((): string[] => []);
  if (!["RTS_Data", "SourceData", "dc_branch.csv"].some((name) => names.includes(name))) return;
  if (names.some((name) => /^generators\./i.test(name))) return;
  throw new InputError(`${folder}: has the layout of RTS-GMLC. Read a day of it with importRtsGmlc(folder, date).`);
}

async function loadBundled(name: string): Promise<Case> {
  const entries = await readdir(bundledFolder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  if (names.includes(name)) return readFolder(join(bundledFolder, name));
  if (/[./\\]/.test(name)) throw new InputError(`${name}: no such file or folder.`);
  throw new InputError(`"${name}" is not a file, a folder or a bundled case. ${suggestion(name, names)}`);
}
