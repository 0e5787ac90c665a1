import { parseArgs } from "node:util";
import { InputError, suggestion } from "../core/input/input-error";

/** A flag that takes a value once, one that may be repeated, and one that takes none. */
export type FlagKinds = Record<string, "value" | "values" | "switch">;

export interface Arguments {
  positionals: string[];
  /** The values of each flag that was given; none for a switch. */
  flags: Map<string, string[]>;
}

export function readArguments(args: string[], kinds: FlagKinds): Arguments {
  const entries = Object.entries(kinds).map(([name, kind]) => [
    name,
    { type: kind === "switch" ? "boolean" : "string" },
  ]);
  // Not strict, so that the messages are ours and "--theta -0.1" reaches the check that explains it.
  const { tokens, positionals } = parseArgs({
    args,
    options: Object.fromEntries(entries),
    strict: false,
    tokens: true,
  });
  const known = Object.keys(kinds).map((name) => `--${name}`);
  const flags = new Map<string, string[]>();
  const problems: string[] = [];
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    const kind = Object.hasOwn(kinds, name) ? kinds[name] : undefined;
    if (!kind) problems.push(`${rawName}: unknown option. ${suggestion(`--${name}`, known)}`);
    else if (kind === "switch" && value !== undefined) problems.push(`${rawName}: takes no value.`);
    else if (kind !== "switch" && (value === undefined || value.startsWith("--")))
      problems.push(`${rawName}: needs a value.`);
    else if (kind === "value" && flags.has(name)) problems.push(`${rawName}: is given twice.`);
    else flags.set(name, [...(flags.get(name) ?? []), ...(value === undefined ? [] : [value])]);
  }
  if (problems.length > 0) throw new InputError(problems);
  return { positionals, flags };
}

export function numberFrom(place: string, text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) return Number(text);
  const percent = /^(\d+\.?\d*) ?%$/.exec(text.trim());
  const hint = percent ? ` Write ${Number(percent[1]) / 100}.` : /^\d+,\d+$/.test(text) ? " Use a decimal point." : "";
  throw new InputError(`${place}: "${text}" is not a number.${hint}`);
}
