import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "node:util";
import { vi } from "vitest";
import { runCommand } from "../../src/cli/commands";
import { shared } from "./cases";

/** Runs a command line in this process, which saves starting Node and the solver. Await each call before the next. */
export async function robustUc(...args) {
  let [stdout, stderr] = ["", ""];
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation((text) => ((stdout += text), true)),
    vi.spyOn(console, "log").mockImplementation((...parts) => (stdout += `${format(...parts)}\n`)),
    vi.spyOn(console, "error").mockImplementation((...parts) => (stderr += `${format(...parts)}\n`)),
  ];
  const status = await runCommand(args);
  for (const spy of spies) spy.mockRestore();
  return { status, stdout, stderr };
}

/** Runs the built command line in a process of its own. */
export function robustUcProcess(args, env = {}) {
  return new Promise((resolve) => {
    const main = join(__dirname, "../../dist/cli/main.js");
    const options = { env: { ...process.env, ...env }, timeout: 110_000, killSignal: "SIGKILL" };
    execFile(process.execPath, [main, ...args], options, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** A script for Node's `--require`. It blocks a solve's thread as soon as that has reported a plan. */
export const HANG_AFTER_FIRST_PLAN = `const { prototype } = require("node:worker_threads").MessagePort;
const { postMessage } = prototype;
prototype.postMessage = function (news, ...rest) {
  postMessage.call(this, news, ...rest);
  if (news?.candidate) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
};`;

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
