import { readFileSync } from "node:fs";
import { InputError } from "../core/input/input-error";

export const FIGURE_PACKAGES = ["plotly.js-dist", "jsdom", "@resvg/resvg-js"];
export const KERNEL_PACKAGES = ["tslab"];

/** Solving needs none of the optional packages. Names all that `purpose` lacks, with the line that installs them. */
export function needPackages(purpose: string, names: readonly string[]): void {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const { peerDependencies } = JSON.parse(readFileSync(require.resolve("../../package.json"), "utf8"));
  const wanted = missing.map((name) => `${name}@${peerDependencies[name].replace("^", "")}`);
  throw new InputError(`${purpose} needs ${missing.join(", ")}. Install with: npm install ${wanted.join(" ")}`);
}

function isInstalled(name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** Loads at first use, so that importing the notebook tools is quick and works without the optional packages. */
export function load<Module>(name: string): Module {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(name);
}
