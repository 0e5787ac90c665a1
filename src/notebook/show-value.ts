import { format, inspect } from "node:util";
import type { Plan } from "../core/plan/types";
import type { MimeBundle } from "./display";
import type { Figure } from "./figure";
import { drawable, figureBundle } from "./plot";
import { tableBundle } from "./table";
import type { TableData } from "./table-cells";

// Values are known by their shape, because they may come from a file or from another copy of this package.
type Fields = Record<string, unknown>;

const MOST_ROWS = 12;
const MOST_CHARACTERS = 80;
const MOST_DEPTH = 3;
const ROUNDING_NOISE = 1e-12;
/** Fields of a plan that tell of its file and its search. */
const UNSHOWN = ["format", "rounds", "seconds", "nominalBound", "versions", "options.gap", "options.method"];

/**
 * The outputs for the value that ends a cell. The first is the value itself: a picture, a table or a summary if it is
 * one, and else what Node prints. Any others are notes on it, such as the warnings of a plan.
 */
export async function valueBundles(value: unknown): Promise<MimeBundle[]> {
  if (isFigure(value)) return [await figureBundle(drawable(value))];
  if (isFrame(value)) return [tableBundle(value, { maxRows: MOST_ROWS })];
  if (isRows(value)) return [rowsBundle(value)];
  if (isPlan(value)) return planBundles(value);
  const hasTables = isFields(value) && Object.values(value).some((each) => isRows(each) || isPlan(each));
  return [hasTables ? summaryBundle(value) : { "text/plain": format(value) }];
}

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function isRows(value: unknown): value is Fields[] {
  return Array.isArray(value) && Array.from(value).every(isFields) && value.some((row) => !isEmpty(row));
}

function isFigure(value: unknown): value is Figure {
  return isFields(value) && Array.isArray(value.data) && isFields(value.layout);
}

function isFrame(value: unknown): value is TableData {
  const { columns, values, index } = (value ?? {}) as Fields;
  return [columns, values, index].every(Array.isArray);
}

function isPlan(value: unknown): value is Plan {
  return isFields(value) && typeof value.status === "string" && isFields(value.commitment);
}

function isEmpty(value: unknown): boolean {
  return value == null || ((Array.isArray(value) || isFields(value)) && Object.keys(value).length === 0);
}

function rowsBundle(rows: Fields[]): MimeBundle {
  const cellOf = (value: unknown): unknown => (Array.isArray(value) || isFields(value) ? brief(value) : value);
  const flat = rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, cellOf(value)])));
  return tableBundle(flat, { maxRows: MOST_ROWS });
}

function planBundles({ explanation, warnings = [], options, ...result }: Plan): MimeBundle[] {
  const asked = Object.entries(options ?? {}).map(([name, value]) => [`options.${name}`, value] as const);
  const ofDevices = Object.entries(result.devices ?? {}).flatMap(([id, decisions]) =>
    Object.entries(decisions).map(([name, values]) => [`${id}.${name}`, values]),
  );
  const fields = [...Object.entries({ ...result, devices: Object.fromEntries(ofDevices) }), ...asked];
  const summary = Object.fromEntries(fields.filter(([name, value]) => !UNSHOWN.includes(name) && !isEmpty(value)));
  const notes = [explanation?.summary, ...warnings.map((warning) => `Warning: ${warning}`)];
  return [summaryBundle(summary), ...notes.flatMap((text) => (text ? { "text/plain": text } : []))];
}

/** A line for each field, under the name by which the reader can ask for the whole of it. */
function summaryBundle(fields: Fields): MimeBundle {
  const lines = Object.entries(fields).filter(([, value]) => value !== undefined);
  return tableBundle(lines.map(([field, value]) => ({ field, value: brief(value) })));
}

/** Any value in a few words. */
function brief(value: unknown, depth = 0): string {
  const inner = (part: unknown): string => brief(part, depth + 1);
  if (typeof value === "string") return value.length > MOST_CHARACTERS ? `${value.slice(0, MOST_CHARACTERS)}…` : value;
  if (typeof value === "number") return briefNumber(value);
  if (isEmpty(value)) return "none";
  if (depth > MOST_DEPTH) return "…";
  if (isRows(value)) return `${counted(value.length, "row")} of ${listed(Object.keys(value[0]))}`;
  if (Array.isArray(value)) return listed(value.map(inner), "values");
  if (isPlan(value)) return `plan: ${value.status}`;
  if (!isFields(value)) return inspect(value, { depth: 0, breakLength: Infinity });
  if (typeof value.name === "string" && isRows(value.generators)) return value.name;

  const entries = Object.entries(value).filter(([, each]) => !isEmpty(each));
  const lengths = new Set(entries.map(([, each]) => (Array.isArray(each) && !isRows(each) ? each.length : 0)));
  const [length] = lengths;
  if (lengths.size === 1 && length > 1) return `${length} values for ${listed(entries.map(([name]) => name))}`;
  return listed(entries.map(([name, each]) => `${name}: ${isFields(each) ? `{ ${inner(each)} }` : inner(each)}`));
}

function briefNumber(value: number): string {
  if (Math.abs(value) < ROUNDING_NOISE) return "0";
  if (Math.abs(value) < 1e-4) return value.toExponential(1).replace(".0", "");
  const digits = Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 };
  return value.toLocaleString("en-US", { ...digits, useGrouping: Math.abs(value) >= 10_000 });
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** As many as fit on a line, and how many there are if that is not all. */
function listed(words: string[], noun = "in all"): string {
  let room = MOST_CHARACTERS;
  const kept = words.filter((word, place) => (room -= word.length + 2) >= 0 || place === 0);
  return kept.join(", ") + (kept.length < words.length ? `, … (${words.length} ${noun})` : "");
}
