import type { Case } from "../../src/core/case/types";
import { Checker } from "../../src/core/input/checker";
import type { InputError } from "../../src/core/input/input-error";
import { total } from "../../src/core/basics/lists";
import { sourcesOf } from "../../src/core/problem/sources";
import { MODELS } from "../../src/core/problem/options";
import type { ModelName, Objective, Security } from "../../src/core/problem/types";

/** The state of the page, under the names that its address and its controls use. */
export interface Settings {
  case: string;
  theta: number;
  /** Γ. Absent: the whole box. */
  budget?: number;
  rule: ModelName;
  memory: number;
  objective: Objective;
  security: Security;
  /** The bus of the added battery. */
  battery?: string;
  /** The lines that are lost. */
  out: string[];
  /** Whether the plan is made for that loss too. */
  cover: "yes" | "no";
  /** The period whose forecast is wrong, from 1. */
  hour: number;
  /** The plant or load that errs. Absent: every load up and every plant down. */
  source?: string;
  /** As a fraction of the forecast. */
  error: number;
}

/** The `case` of a file that the reader has opened. */
export const OWN = "own";

function defaultsFor({ loads, periods }: Case): Settings {
  const demand = Array.from({ length: periods }, (_, t) => total(loads.map(({ forecast }) => forecast[t])));
  return {
    case: "six-bus",
    theta: 0.1,
    budget: undefined,
    rule: "affine",
    memory: 0,
    objective: "worst-case",
    security: "n-1",
    battery: undefined,
    out: [],
    cover: "no",
    hour: demand.indexOf(Math.max(...demand)) + 1,
    source: undefined,
    error: 0,
  };
}

/** A setting that cannot be used keeps its default and is named among the `problems`; the others still count. */
export function readSettings(
  address: URLSearchParams,
  cases: Map<string, Case>,
): { settings: Settings; problems: string[] } {
  const named = address.get("case") ?? "";
  const system = cases.get(named) ?? cases.get("six-bus")!;
  const settings = defaultsFor(system);
  const sources = sourcesOf(system).map(({ id }) => id);
  const choices: Record<string, [what: string, known: string[]]> = {
    case: ["case", [...cases.keys()]],
    rule: ["model", MODELS],
    objective: ["objective", ["worst-case", "forecast"]],
    security: ["level", ["n-1", "base", "none"]],
    battery: ["bus", system.buses],
    out: ["line", system.lines.map(({ id }) => id)],
    cover: ["answer", ["yes", "no"]],
    source: ["plant or load", sources],
  };
  const ranges: Record<string, Parameters<Checker["number"]>[2]> = {
    theta: { min: 0, max: 1 },
    budget: { min: 0 },
    memory: { min: 0, max: system.periods - 1, integer: true },
    hour: { min: 1, max: system.periods, integer: true },
    error: { min: -1, max: 1 },
  };
  const take = (checker: Checker, name: string, text: string): void => {
    if (!checker.oneOf("address", name, Object.keys(settings), "setting") || text === "") return;
    if (name !== "out" && new Set(address.getAll(name)).size > 1) checker.fail(name, "is given twice.");
    else if (name === "case" && text === OWN && !cases.has(OWN)) {
      checker.fail(name, "an address cannot hold your file. Open it again.");
    } else if (name in ranges) {
      const value = /^-?(\d+(\.\d*)?|\.\d+)(e-?\d+)?$/i.test(text) ? Number(text) : text;
      if (checker.number(name, value, ranges[name])) Object.assign(settings, { [name]: value });
    } else if (checker.oneOf(name, text, choices[name][1], choices[name][0])) {
      Object.assign(settings, { [name]: name === "out" ? [...new Set([...settings.out, text])] : text });
    }
  };
  const problems = new Set<string>();
  for (const [name, text] of address) {
    const checker = new Checker();
    take(checker, name, text);
    try {
      checker.finish();
    } catch (error) {
      problems.add((error as InputError).message);
    }
  }
  if (settings.budget !== undefined && settings.budget >= sources.length) settings.budget = undefined;
  if (settings.out.length === 0) settings.cover = "no";
  return { settings, problems: [...problems].slice(0, 10) };
}

/** The settings that differ from their defaults. */
export function addressOf(settings: Settings, system: Case): URLSearchParams {
  const defaults = defaultsFor(system);
  const names = (Object.keys(defaults) as (keyof Settings)[]).filter((name) => settings[name] !== defaults[name]);
  return new URLSearchParams(names.flatMap((name) => [settings[name] ?? []].flat().map((value) => [name, `${value}`])));
}
