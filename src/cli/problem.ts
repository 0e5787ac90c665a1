import type { Case, Generator } from "../core/case/types";
import { sampleErrors, type SampleOptions } from "../studies/experiments/sampling";
import { loadCase } from "../formats/load-case";
import { readJson } from "../formats/read-json";
import { checkerOf } from "../core/input/checker";
import { InputError } from "../core/input/input-error";
import { findName } from "../core/input/names";
import { isRecord } from "../core/input/shape";
import { checkCache } from "../studies/jobs/cache";
import { scenarioTask, type ScenarioOptions } from "../studies/jobs/scenarios";
import { splitOutage } from "../core/plan/scenario";
import { checkOptions, OPTION_NAMES } from "../core/problem/options";
import type { Errors, ProblemOptions, Rule, Theta, Uncertainty, UnitOutages } from "../core/problem/types";
import { type Arguments, type FlagKinds, numberFrom } from "./arguments";

/** The flags that say which model of a case is meant. */
export const PROBLEM_FLAGS: FlagKinds = {
  options: "value",
  model: "value",
  theta: "value",
  memory: "value",
  budget: "value",
  objective: "value",
  security: "value",
  outage: "values",
  "unit-outages": "value",
  "outage-minutes": "value",
};

/** What a file of options may hold. */
interface Study extends ProblemOptions {
  /** The errors of each day, or how many days to draw from `uncertainty`. */
  scenarios?: Errors[] | SampleOptions;
  cache?: string;
}

/** Checked arguments for `solve`, or with scenarios for `solveScenarios`. */
export type Question = { system: Case; cache?: string } & (
  { scenarios?: undefined; options: ProblemOptions } | { scenarios: Errors[]; options: ScenarioOptions }
);

export async function readProblem({ positionals, flags }: Arguments): Promise<Question> {
  if (positionals.length !== 1) {
    const cause =
      positionals.length === 0 ? "none was given" : `got ${positionals.map((each) => `"${each}"`).join(", ")}`;
    throw new InputError(`Name one case, such as six-bus, a file or a folder: ${cause}.`);
  }
  const path = flags.get("options")?.[0];
  const file = (path === undefined ? {} : await readJson(path)) as Study;
  checkerOf(path ?? "", file, [...OPTION_NAMES, "scenarios", "weights", "cache"]).finish();
  const system = await loadCase(positionals[0]);
  const study = withFlags(file, flags, system);
  try {
    return questionOf(system, study);
  } catch (error) {
    if (!(error instanceof InputError) || path === undefined) throw error;
    // A problem lies in the part that has it by itself too.
    const [ofFile, ofFlags] = [() => file, () => withFlags({}, flags, system)].map((part) => problemsOf(system, part));
    const placed = (problem: string): string => {
      if (ofFile.includes(problem)) return `${path}, ${problem}`;
      return ofFlags.includes(problem) ? problem : `${path} with the flags, ${problem}`;
    };
    throw new InputError(error.problems.map(placed));
  }
}

function problemsOf(system: Case, study: () => Study): string[] {
  try {
    questionOf(system, study());
    return [];
  } catch (error) {
    return error instanceof InputError ? error.problems : [];
  }
}

function withFlags(file: Study, flags: Arguments["flags"], { lines, generators }: Case): Study {
  const text = (name: string): string | undefined => flags.get(name)?.[0];
  const number = (name: string): number | undefined =>
    flags.has(name) ? numberFrom(`--${name}`, text(name)!) : undefined;
  const theta = flags.has("theta") ? thetaFrom(text("theta")!) : undefined;
  if (flags.has("budget") && theta === undefined && !file.uncertainty)
    throw new InputError("--budget: needs --theta, which sets the box it cuts.");
  const rule = typeof file.rule === "string" ? { model: file.rule } : file.rule;
  // The file's memory, signals and shares belong to the file's model.
  const isOtherModel = flags.has("model") && rule?.model !== undefined && rule.model !== text("model");
  const lineIds = lines.map(({ id }) => id);
  return overridden(file, {
    uncertainty: overridden(file.uncertainty, { theta, budget: number("budget") }),
    rule: overridden(isOtherModel ? undefined : rule, { model: text("model"), memory: number("memory") }),
    objective: text("objective"),
    security: text("security"),
    outages: flags.get("outage")?.map((name) => splitOutage(name, lineIds)),
    unitOutages: unitOutagesFrom(file.unitOutages, text("unit-outages"), number("outage-minutes"), generators),
    gap: number("gap"),
    timeLimit: number("time-limit"),
    method: text("method"),
    cache: text("cache"),
  });
}

/** "all", or ids with commas between. An id may itself be "all", or hold a comma. */
function unitOutagesFrom(
  file: UnitOutages | undefined,
  names: string | undefined,
  minutes: number | undefined,
  units: Generator[],
): UnitOutages | undefined {
  if (names === undefined) return overridden(file, { minutes });
  const isOneId =
    findName(
      names,
      units.map(({ id }) => id),
    ) !== undefined;
  const listed = isOneId ? [names] : names.split(",").map((id) => id.trim());
  return { ...overridden(file, { minutes }), units: names === "all" && !isOneId ? undefined : listed };
}

/** What is no object is left as it is, for the check to name. */
function overridden<Base>(base: Base, changes: object): Base {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return given.length > 0 && (base === undefined || isRecord(base)) ? { ...base, ...Object.fromEntries(given) } : base;
}

function questionOf(system: Case, { scenarios, cache, ...options }: Study): Question {
  checkCache(cache);
  if (scenarios === undefined) {
    const model = options.uncertainty ? "affine" : "deterministic";
    const rule = isRecord(options.rule) ? { model, memory: 0, ...(options.rule as Partial<Rule>) } : options.rule;
    return { system, cache, options: checkOptions(system, { ...options, rule } as ProblemOptions) };
  }
  const { uncertainty, rule, ...others } = options;
  const checker = checkerOf("options", options);
  const areDrawn = isRecord(scenarios) as boolean;
  if (areDrawn) checker.object("scenarios", scenarios, ["samples", "seed"]);
  if (rule !== undefined)
    checker.fail("scenarios", "each has its own dispatch, so leave out the rule, model and memory.");
  if (areDrawn && !uncertainty)
    checker.fail("scenarios", "there is no set to draw them from. Give uncertainty or --theta.");
  if (Array.isArray(scenarios) && uncertainty)
    checker.fail("scenarios", "they are listed, so leave out uncertainty and --theta.");
  checker.finish();
  const days = areDrawn
    ? sampleErrors(system, uncertainty as Uncertainty, scenarios as SampleOptions)
    : (scenarios as Errors[]);
  scenarioTask(system, days, others as ScenarioOptions);
  return { system, cache, scenarios: days, options: others as ScenarioOptions };
}

/** "0.1", or "wind=0.1,demand=0.05". */
function thetaFrom(text: string): Theta {
  if (!text.includes("=")) return numberFrom("--theta", text);
  const byKind = new Map<string, number>();
  for (const part of text.split(",")) {
    const [, kind, value] = /^\s*(.+?)\s*=([^=]*)$/.exec(part) ?? [];
    if (!kind)
      throw new InputError(
        `--theta: "${part}" is not of the form kind=0.1. Use a decimal point, and commas between kinds.`,
      );
    if (byKind.has(kind)) throw new InputError(`--theta: ${kind} is given twice.`);
    byKind.set(kind, numberFrom(`--theta, ${kind}`, value));
  }
  return Object.fromEntries(byKind);
}
