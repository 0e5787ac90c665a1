import { parseArgs } from "node:util";
import { InputError, suggestion } from "../../src/core/input/input-error";
import type { Values } from "./parameters";

export const USAGE = `npm start -- [options] [notebooks, by number or name] [parameter=value …]

Runs the notebooks and writes their HTML edition into build/.

  --small       small sizes, for a quick check
  --full        the thesis's sizes
  --exercises   also run the answers to the exercises
  --variations  also run each notebook with the other values that its metadata lists
  --update      store the new outputs in the notebooks
  --no-run      run nothing: write the edition from the stored outputs`;

const FLAGS = ["small", "full", "exercises", "variations", "update", "no-run", "help"] as const;
export type Flags = Partial<Record<(typeof FLAGS)[number], true>>;

export function readArguments(typed: string[]): { flags: Flags; wanted: string[]; values: Values } {
  const args = [...new Set([...typed, ...takenByNpm(process.env)])];
  const { values: flags, positionals } = parseArgs({ args, strict: false });
  const known = FLAGS.map((flag) => `--${flag}`);
  for (const [name, value] of Object.entries(flags)) {
    if (!known.includes(`--${name}`))
      throw new InputError(`Unknown option --${name}. ${suggestion(`--${name}`, known)}`);
    if (value !== true) throw new InputError(`--${name} takes no value.`);
  }
  const wanted = positionals.filter((word) => !word.includes("="));
  const settings = positionals.filter((word) => word.includes("=")).map((word) => word.split(/=(.*)/s, 2));
  for (const [name, value] of settings) if (!value.trim()) throw new InputError(`${name}= needs a value.`);

  if (flags.small && flags.full) throw new InputError("Choose one of --small and --full.");
  if (flags.small && flags.update) throw new InputError("--update would store the outputs of a --small run.");
  if (settings.length > 0 && flags.update) throw new InputError("--update would store the outputs of other values.");
  if (flags["no-run"] && args.length > 1) throw new InputError("--no-run goes alone, since it runs no notebook.");
  return { flags: flags as Flags, wanted, values: Object.fromEntries(settings) };
}

/** PowerShell drops the `--` of `npm start -- --full`. npm then takes the flags as its own, and leaves traces. */
function takenByNpm(env: NodeJS.ProcessEnv): string[] {
  if (env.npm_lifecycle_event !== "start") return [];
  const isSet = (name: string): boolean => env[`npm_config_${name}`] === "true";
  // This one has a meaning of its own, and a wrong guess would overwrite the notebooks.
  if (isSet("update_notifier")) console.warn("If you meant --update, npm took it. Type: npm start '--' --update");
  return [
    ...["full", "exercises", "variations"].filter(isSet).map((name) => `--${name}`),
    // npm reads --small as -s -m -a -l -l.
    ...(isSet("small") || (isSet("all") && isSet("long") && env.npm_config_loglevel === "silent") ? ["--small"] : []),
    ...(env.npm_config_run === "" ? ["--no-run"] : []),
  ];
}

/** "5", "05", "05-the-price", "price" and "notebooks/05-the-price.ipynb" all name the same notebook. */
export function choose(names: string[], wanted: string[]): string[] {
  const picked = wanted.flatMap((word) => {
    const part = word.split(/[\\/]/).at(-1)!;
    const found = names.filter((name) => (/^\d+$/.test(part) ? parseInt(name) === Number(part) : name.includes(part)));
    if (found.length === 0) throw new InputError(`No notebook matches "${word}". ${suggestion(part, names)}`);
    return found;
  });
  return wanted.length === 0 ? names : names.filter((name) => picked.includes(name));
}
