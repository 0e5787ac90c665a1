import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { shared } from "./cases";

/** Runs the built command line. */
export function robustUc(...args) {
  return new Promise((resolve) => {
    const main = join(__dirname, "../../dist/cli/main.js");
    execFile(process.execPath, [main, ...args], { maxBuffer: 1e8 }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** Each known answer, with the arguments that ask for it, and whether its case is at hand. */
export const answers = JSON.parse(readFileSync(join(__dirname, "../cases/answers.json"), "utf8")).map((row) => {
  const isBundled = row.case.startsWith("six-bus");
  const file = join(row.case.startsWith("edge/") ? join(__dirname, "..") : shared, "cases", `${row.case}.json`);
  const theta =
    typeof row.theta === "object"
      ? Object.entries(row.theta)
          .map((pair) => pair.join("="))
          .join()
      : row.theta;
  const flags = Object.entries({
    model: row.model,
    theta,
    memory: row.memory,
    budget: row.budget,
    security: row.security,
  })
    .concat((row.outages ?? []).map((lines) => ["outage", lines.join("+")]))
    .flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)]));
  const args = ["solve", isBundled ? row.case : file, ...flags, "--json"];
  return { ...row, title: [row.case, ...flags].join(" "), args, isAbsent: !isBundled && !existsSync(file) };
});
