import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { box, certify, loadCase, loadPlan, solve } from "../../../src";
import { folderWith } from "../../support/cases";
import { HANG_AFTER_FIRST_PLAN } from "../../support/command";
import { canRunSlurm, isInstalled, startSlurm, until } from "./slurm";

const root = join(__dirname, "../../..");
const blocks = [...readFileSync(join(root, "docs/long-studies.md"), "utf8").matchAll(/```\w+\n(.*?)```/gs)];
const recipe = (start) => blocks.find(([, code]) => code.startsWith(start))[1];

function project() {
  const cwd = folderWith({ "study.cjs": recipe("// study.cjs") });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/robust-uc"));
  const cache = join(cwd, "cache");
  return {
    cwd,
    shell: (command, env = process.env) => promisify(execFile)("sh", ["-c", command], { cwd, env }),
    // An entry that is written again is another file.
    entries: () =>
      (existsSync(cache) ? readdirSync(cache) : [])
        .filter((name) => !name.endsWith(".tmp"))
        .map((name) => [name, statSync(join(cache, name)).ino]),
    results: () => readFileSync(join(cwd, "results.csv"), "utf8"),
  };
}

async function solvedWithoutCache() {
  let table = "theta,status,cost\n";
  for (const theta of [0.02, 0.05, 0.1, 0.15]) {
    table += `${theta},optimal,${(await solve(await loadCase("six-bus"), { uncertainty: box(theta) })).objective}\n`;
  }
  return table;
}

/** Holds task 1 with half of its entry written. */
const STALL = `const files = require("node:fs/promises");
if (process.env.SLURM_ARRAY_TASK_ID === "1") {
  files.rename = async (draft) => {
    await files.truncate(draft, 500);
    await files.writeFile("stalled", process.env.SLURM_ARRAY_JOB_ID + "_1");
    await new Promise((resolve) => setTimeout(resolve, 200000));
  };
}`;

test.skipIf(!canRunSlurm)("the documented job array survives a killed task", async () => {
  const { cwd, shell, entries, results } = project();
  const env = await startSlurm();
  const [submit, gather] = recipe("sbatch").trim().split("\n");
  writeFileSync(join(cwd, "stall.cjs"), STALL);
  const first = shell(submit, { ...env, NODE_OPTIONS: `--require ${join(cwd, "stall.cjs")}` }).catch((error) => error);
  const stalled = await until(() => existsSync(join(cwd, "stalled")) && readFileSync(join(cwd, "stalled"), "utf8"));
  await shell(`scancel --full --signal=KILL ${stalled}`, env);
  await first;
  const survivors = entries();
  expect(survivors).toHaveLength(3);
  expect(readFileSync(join(cwd, "task-1.log"), "utf8")).not.toContain("optimal");

  await shell(submit, env);
  const all = entries();
  expect(all).toHaveLength(4);
  expect(all).toEqual(expect.arrayContaining(survivors));
  await shell(gather);
  expect(entries()).toEqual(all);
  expect(results()).toBe(await solvedWithoutCache());
  expect(results()).toContain("0.05,optimal,58651.27");
});

test.skipIf(!canRunSlurm)("at the wall time, the script and the command line save their best plans", async () => {
  const { cwd, shell, entries } = project();
  writeFileSync(join(cwd, "hang.cjs"), HANG_AFTER_FIRST_PLAN);
  const env = { ...(await startSlurm()), NODE_OPTIONS: `--require ${join(cwd, "hang.cjs")}` };
  const script = recipe("sbatch").split("\n")[0].replace("--time=30", "--time=1").replace("0-3", "2");
  const command = script
    .replace("--array=2", "--array=0")
    .replace(/node study.*'/, "node_modules/robust-uc/dist/cli/main.js solve six-bus --theta 0.1 --out plan.json'");
  await Promise.allSettled([script, command].map((submit) => shell(submit, env)));
  for (const [log, saved] of [
    ["task-2.log", "stopped-0.1.json"],
    ["task-0.log", "plan.json"],
  ]) {
    expect(readFileSync(join(cwd, log), "utf8")).toContain("TIME LIMIT");
    await until(() => existsSync(join(cwd, saved)));
    expect(certify(await loadPlan(join(cwd, saved))).robust).toBe(true);
  }
  expect(entries()).toEqual([]);
});

test.skipIf(!isInstalled("parallel"))("GNU parallel gives the results of one process", async () => {
  const { shell, entries, results } = project();
  const [spread, gather] = recipe("seq").trim().split("\n");
  await shell(spread);
  const all = entries();
  expect(all).toHaveLength(4);
  await shell(gather);
  expect(entries()).toEqual(all);
  expect(results()).toBe(await solvedWithoutCache());
});
