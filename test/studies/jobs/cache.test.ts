import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  copyFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import * as uc from "../../../src";
import { cached } from "../../../src/studies/jobs/cache";
import { fileWith, folderWith } from "../../support/cases";
import { town, triangle } from "../experiments/support";

const { box, solve } = uc;
const uncertainty = box(0.1);
/** An entry that is written again is another file. */
const entriesOf = (cache) => readdirSync(cache).map((name) => [name, statSync(join(cache, name)).ino]);
const planned = () => solve(triangle, { uncertainty });

test.each([
  ["solve", (run) => solve(triangle, { uncertainty, ...run })],
  ["an infeasible solve", (run) => solve(town, { uncertainty: box(0.5), ...run })],
  ["solveScenarios", (run) => uc.solveScenarios(town, [{ town: [5] }, { town: [-5] }], run)],
  ["boundAnyRule", async (run) => uc.boundAnyRule(await planned(), run)],
  ["prices", async (run) => uc.prices(await planned(), run)],
  ["largestTheta", (run) => uc.largestTheta(town, run)],
  ["thetaSweep", (run) => uc.thetaSweep(town, { levels: [0, 0.1], ...run })],
  ["memorySweep", (run) => uc.memorySweep(triangle, { uncertainty, ...run })],
  ["perfectInformation", (run) => uc.perfectInformation(town, { uncertainty, samples: 7, ...run })],
  ["monteCarlo", async (run) => uc.monteCarlo(await planned(), { samples: 400, ...run })],
])("%s is answered from the cache, exactly", async (_, ask) => {
  const cache = folderWith();
  const fresh = await ask({ cache });
  const entries = entriesOf(cache);
  expect(entries.length).toBeGreaterThan(0);
  expect(await ask({ cache, signal: new AbortController().signal })).toStrictEqual(fresh);
  expect(entriesOf(cache)).toEqual(entries);
  await expect(ask({ cache, signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
});

test("the key is the content, not the order of keys or the clock", async () => {
  const cache = folderWith();
  let runs = 0;
  const ask = (input, name = "task") => cached(name, input, { cache }, async () => ++runs);
  expect(await ask({ a: { x: 1, y: [Infinity] }, started: 1, plan: { cost: 1, seconds: 1, rounds: [1] } })).toBe(1);
  expect(await ask({ plan: { seconds: 2, cost: 1 }, started: 2, a: { y: [Infinity], z: undefined, x: 1 } })).toBe(1);
  const values = [Infinity, -Infinity, null, "null", 1, 1 + 2e-16, "1", [1], [1, 2], [2, 1], "1,2", {}, []];
  for (const value of [...values, { started: 1 }, { started: 2 }]) expect(await ask({ value })).toBe(runs);
  expect(runs).toBe(16);
  expect(await ask({ value: 1 }, "other")).toBe(17);
});

test("the key follows the built code, wherever it is installed", async () => {
  const [root, copy, cache] = [join(__dirname, "../../.."), folderWith(), folderWith()];
  cpSync(join(root, "dist"), join(copy, "dist"), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  const script = `require("./dist").solve(${JSON.stringify(town)}, ${JSON.stringify({ cache })})`;
  const entriesAfterSolve = () => {
    execFileSync(process.execPath, ["-e", script], { cwd: copy });
    return readdirSync(cache).length;
  };
  await solve(town, { cache });
  expect(entriesAfterSolve()).toBe(1);
  appendFileSync(join(copy, "dist/studies/solving/here.js"), "\n// A correction.\n");
  expect(entriesAfterSolve()).toBe(2);
});

test("an entry that is cut, changed or misplaced is never used, and is replaced", async () => {
  const cache = folderWith();
  const result = { limit: Infinity, zero: -0, absent: undefined, text: "Río" };
  const work = vi.fn(async () => result);
  const ask = () => cached("task", {}, { cache }, work);
  await ask();
  const path = join(cache, readdirSync(cache)[0]);
  const whole = readFileSync(path);
  const other = folderWith();
  await cached("task", { day: 2 }, { cache: other }, async () => "another day");
  const spoilers = [
    ...[0, 10, 32, whole.length - 1].map((length) => () => writeFileSync(path, whole.subarray(0, length))),
    ...[0, 40, whole.length - 3].map((place) => () => writeFileSync(path, whole.with(place, whole[place] ^ 1))),
    () => copyFileSync(join(other, readdirSync(other)[0]), path),
  ];
  for (const spoil of spoilers) {
    spoil();
    work.mockClear();
    expect([await ask(), await ask()]).toStrictEqual([result, result]);
    expect(work).toHaveBeenCalledOnce();
  }
});

test("a stopped study resumes with what it had finished", async () => {
  const [cache, controller] = [folderWith(), new AbortController()];
  const options = { levels: [0, 0.1, 0.2], workers: 1 };
  const onProgress = ({ done }) => done === 4 && controller.abort();
  await expect(uc.thetaSweep(town, { ...options, cache, signal: controller.signal, onProgress })).rejects.toThrow();
  const finished = entriesOf(cache);
  expect(finished).toHaveLength(4);
  expect(await uc.thetaSweep(town, { ...options, cache, workers: 2 })).toEqual(await uc.thetaSweep(town, options));
  expect(entriesOf(cache)).toEqual(expect.arrayContaining(finished));
});

test("running out of time with no plan is not kept", async () => {
  const cache = folderWith();
  expect(await solve(triangle, { timeLimit: 0, cache })).toMatchObject({ status: "time-limit", objective: null });
  await uc.perfectInformation(triangle, { uncertainty, samples: 2, timeLimit: 0, cache });
  expect(readdirSync(cache)).toEqual([]);
});

test("a folder that cannot be written costs one warning, and no plan", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const cache = fileWith("cache", "a file, not a folder");
  for (let call = 0; call < 2; call++) expect((await solve(town, { cache })).objective).toBeCloseTo(1800, 6);
  expect(warn.mock.calls).toEqual([[expect.stringContaining(cache)]]);
  expect(readFileSync(cache, "utf8")).toBe("a file, not a folder");
});

test.each([true, "", null])("%j is no cache folder", async (cache) => {
  await expect(solve(town, { cache })).rejects.toThrow("cache: expected the path of a folder");
});
