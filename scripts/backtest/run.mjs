// `npm run backtest` adds days to the results in data/, from where the last run stopped.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { codeFingerprint } from "../../dist/studies/jobs/built-code.js";
import { root } from "../setup/project.mjs";
import { entriesOf, runDay } from "./day.mjs";
import { BLOCK, dateOf, DAYS, FIRST_DAY, readWind, STUDIES, systemOf } from "./design.mjs";
import { replace, Results } from "./results.mjs";

const USAGE = "RTS_GMLC_DIR=<a copy of RTS-GMLC> npm run backtest -- [--study small|rts] [--days 336] [--out folder]";

function readArguments() {
  const text = { type: "string" };
  const { values } = parseArgs({ options: { study: text, days: text, out: text } });
  const names = values.study === undefined ? Object.keys(STUDIES) : [values.study];
  if (!Object.hasOwn(STUDIES, names[0])) throw new Error(`--study: expected small or rts, not "${values.study}".`);
  const days = Number(values.days ?? DAYS.length);
  if (!Number.isInteger(days) || days < 1 || days > DAYS.length)
    throw new Error(`--days: expected a whole number from 1 to ${DAYS.length}, not "${values.days}".`);
  if (!process.env.RTS_GMLC_DIR) throw new Error("RTS_GMLC_DIR is not set.");
  const out = values.out ? resolve(process.env.INIT_CWD ?? ".", values.out) : join(root, "data");
  return { names, days, out, folder: process.env.RTS_GMLC_DIR };
}

/** The commit, whether the code differed from it, and a hash of the built package and its solver. */
function code() {
  const git = (...args) => spawnSync("git", args, { cwd: root, encoding: "utf8" }).stdout?.trim();
  const edited = Boolean(git("status", "--porcelain", "src", "scripts/backtest"));
  return { commit: git("rev-parse", "--short", "HEAD") || null, edited, build: codeFingerprint().slice(0, 12) };
}

async function backtest(name, { folder, days, out }) {
  const study = STUDIES[name];
  const [results, log] = [new Results(join(out, `backtest-${name}.csv`)), join(out, `backtest-${name}.json`)];
  const runs = results.days > 0 && existsSync(log) ? JSON.parse(readFileSync(log, "utf8")) : [];
  const due = DAYS.slice(results.days, Math.min(days, study.days));
  const [run, year] = [{ ...code(), days: 0, cpuSeconds: 0 }, due.length > 0 && (await readWind(folder, study))];
  const began = process.cpuUsage();
  for (const day of due) {
    const [block, rows] = [1 + Math.floor((day - FIRST_DAY) / BLOCK), []];
    let entries;
    for (const { rooms, ...cell } of study.cells) {
      const system = await systemOf(folder, study, day, cell);
      entries ??= entriesOf(study, system, year, day);
      for (const row of await runDay(study, system, entries, year[day].errors, rooms))
        rows.push({ block, ...cell, ...row });
    }
    results.add(rows);
    const { user, system } = process.cpuUsage(began);
    Object.assign(run, { days: run.days + 1, cpuSeconds: Math.round((user + system) / 1e6) });
    replace(log, JSON.stringify([...runs, run], null, 2));
    console.error(`${name}: ${dateOf(day)} is day ${results.days} of ${study.days}, after ${run.cpuSeconds} s`);
  }
  console.log(`${results.path}: ${results.days} of ${study.days} days.`);
}

let settings;
try {
  settings = readArguments();
} catch (error) {
  console.error(`${error.message}\nUsage: ${USAGE}`);
  process.exit(2);
}
mkdirSync(settings.out, { recursive: true });
for (const name of settings.names) await backtest(name, settings);
