import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { box, certify, interruptedPlan, solve, solveScenarios } from "../../../src";
import { checkCase } from "../../../src/core/case/check-case";
import { watched } from "../../../src/studies/jobs/watch";
import * as workers from "../../../src/studies/jobs/workers";
import * as certificates from "../../../src/core/plan/certify";
import { checkOptions } from "../../../src/core/problem/options";
import { full } from "../../../src/core/solve/full";
import { solveWith } from "../../../src/core/solve/solve-with";
import { followedBy } from "../../support/paths";
import { fileWith, folderWith } from "../../support/cases";
import { town } from "../experiments/support";

const { inWorker } = workers;
const system = checkCase(town);
const never = new AbortController().signal;
const uncertainty = box(0.1);
const scenarios = [{ town: [10] }, { town: [-10] }];
const HANG = "for (;;);";
const built = (module) => JSON.stringify(join(__dirname, "../../../dist", module));

/** The real search, which runs `fault` as soon as it has told of a plan. */
function failing(fault) {
  const source = `const real = require(${built("studies/solving/here")}).solveHere;
    exports.solveHere = (task, tell) => real(task, (news) => { tell(news); if (news.candidate) { ${fault} } });`;
  return fileWith("search.cjs", source);
}

/** Every certificate on this thread takes 100 s of a fake clock. */
function slowCertificates() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
  const { certificateOf } = certificates;
  const spy = vi.spyOn(certificates, "certificateOf").mockImplementation((...given) => {
    vi.setSystemTime(Date.now() + 100 * 1000);
    return certificateOf(...given);
  });
  onTestFinished(() => void (vi.useRealTimers(), spy.mockRestore()));
}

describe.each([
  ["a plan", { options: { uncertainty } }, 2100],
  ["scenarios", { options: {}, scenarios, weights: [0.5, 0.5] }, 1800],
])("the search for %s", (_, given, cost) => {
  const task = (more) => ({ ...given, system, options: checkOptions(system, { ...given.options, ...more }) });

  test.each([
    ["throws", 'throw new Error("Trouble.");', "Trouble. This is the best plan"],
    ["dies", "process.exit(1);", "This is the best plan"],
  ])("keeps its plan, but out of the cache, if its thread %s", async (_, fault, warning) => {
    const cache = folderWith();
    const plan = await watched(task(), never, { cache }, failing(fault));
    expect(plan.objective).toBeCloseTo(cost, 4);
    expect(plan.warnings).toEqual([expect.stringContaining(warning)]);
    expect(readdirSync(cache)).toEqual([]);
  });

  test.each([
    ["is not cached if a step fails", 'if (!task.hasThrown) { task.hasThrown = true; throw new Error("Once."); }', 0],
    ["is cached if no step fails", "", 1],
  ])("%s, whatever its warnings say", async (_, fault, entries) => {
    const cache = folderWith();
    const source = `const { solveHere } = require(${JSON.stringify(failing(fault))});
      const warnings = ${JSON.stringify(fault ? [] : ["This is the best plan found before that."])};
      exports.solveHere = async (task, tell) => ({ ...(await solveHere(task, tell)), warnings });`;
    const plan = await watched(task(), never, { cache }, fileWith("reworded.cjs", source));
    expect(plan.objective).toBeCloseTo(cost, 4);
    expect(readdirSync(cache)).toHaveLength(entries);
  });

  test("rejects if its thread dies with no plan", async () => {
    const dying = fileWith("search.cjs", "process.exit(1);");
    await expect(watched(task(), never, {}, dying)).rejects.toThrow("exited");
  });

  test("is stopped when it overruns its time, and its plan is kept", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const cache = folderWith();
    const onRound = ({ objective }) => objective !== null && vi.advanceTimersByTime(1100 * 1000);
    const plan = await watched(task({ timeLimit: 1000 }), never, { cache, onRound }, failing(HANG));
    expect(plan.objective).toBeCloseTo(cost, 4);
    expect(plan.warnings).toEqual([expect.stringContaining("overran")]);
    expect(readdirSync(cache)).toHaveLength(1);
  });

  test("is stopped sooner by as long as its certificate takes", async () => {
    slowCertificates();
    const onRound = ({ objective }) => objective !== null && vi.runAllTimers();
    const plan = await watched(task({ timeLimit: 1000 }), never, { onRound }, failing(HANG));
    expect(plan.objective).toBeCloseTo(cost, 4);
    // On the fake clock: a certificate of 100 s would still have ended within 2 % of the limit.
    expect(plan.seconds + 100).toBeLessThanOrEqual(1020);
  });

  test("is still watched while it replaces a false bound", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
    onTestFinished(() => void vi.useRealTimers());
    // The search ends with a false bound. The solver then hangs, after a round that moves the clock.
    const source = `const { full } = require(${built("core/solve/full")});
      const { solveWith } = require(${built("core/solve/solve-with")});
      const followedBy = ${followedBy};
      exports.solveHere = (task, tell) =>
        solveWith(followedBy(full, (session) => (session.bound = 1e6)), task, (news) => {
          tell(news);
          if (news.isFinishing === false) { tell({ round: { step: "last", bound: 1e6 } }); ${HANG} }
        });`;
    const onRound = ({ step }) => step === "last" && vi.runAllTimers();
    const plan = await watched(task({ timeLimit: 1000 }), never, { onRound }, fileWith("search.cjs", source));
    expect(plan).toMatchObject({ objective: expect.closeTo(cost, 4), bound: null });
    expect(plan.warnings).toEqual([expect.stringContaining("overran"), expect.stringContaining("false bound")]);
  });
});

test("a search that is past half its time learns how long the certificate takes", async () => {
  slowCertificates();
  const left = [];
  const late = followedBy(full, (session, { report }) => {
    session.bound = 0;
    vi.setSystemTime(Date.now() + 600 * 1000);
    for (const round of session.rounds.slice(-2)) left.push([session.secondsLeft, report(round)][0]);
  });
  await solveWith(late, { system, options: checkOptions(system, { uncertainty, timeLimit: 1000 }) });
  // 100 s go to the trial, and 150 s are set aside.
  expect(left).toEqual([expect.closeTo(400), expect.closeTo(150)]);
});

test.each([
  ["solve", (run) => solve(town, { uncertainty, ...run }), 2100],
  ["solveScenarios", (run) => solveScenarios(town, scenarios, run), 1800],
])("a signal rejects %s, and leaves its plan within reach", async (_, ask, cost) => {
  const [cache, controller] = [folderWith(), new AbortController()];
  const onProgress = ({ objective }) => objective !== null && controller.abort(new Error("enough"));
  await expect(ask({ cache, signal: controller.signal, onProgress })).rejects.toThrow(/^enough$/);
  expect(interruptedPlan().objective).toBeCloseTo(cost, 4);
  expect(readdirSync(cache)).toEqual([]);
  await expect(ask({ signal: controller.signal })).rejects.toThrow("enough");
  expect(interruptedPlan()).toBeUndefined();
});

test("solves that share a signal each leave their own plan", async () => {
  const controller = new AbortController();
  const waiting = new Set([0.1, 0.2].slice(0, availableParallelism()));
  const thetas = [...waiting];
  // Neither thread may finish first, so each hangs once it has told of its plan.
  const module = failing(HANG);
  const spy = vi.spyOn(workers, "inWorker").mockImplementation((_, ...rest) => inWorker(module, ...rest));
  onTestFinished(() => spy.mockRestore());
  const solves = [...thetas, 0.3].map((theta) => {
    const onProgress = ({ objective }) => {
      if (objective !== null && waiting.delete(theta) && waiting.size === 0) controller.abort("enough");
    };
    return solve(town, { uncertainty: box(theta), signal: controller.signal, onProgress });
  });
  const caught = await Promise.all(solves.map((solving) => solving.catch((error) => [error, interruptedPlan()])));
  for (const [index, theta] of thetas.entries()) {
    const own = { objective: expect.closeTo(1800 + 3000 * theta, 4), options: { uncertainty: { theta } } };
    expect(caught[index]).toMatchObject(["enough", own]);
    expect(interruptedPlan(solves[index])).toMatchObject(own);
  }
  // The last solve was waiting for a thread, unless there are more than two cores.
  expect(interruptedPlan(solves.at(-1))?.options.uncertainty.theta ?? 0.3).toBe(0.3);
});

test("interruptedPlan has nothing for a solve that ended, and refuses another promise", async () => {
  const solving = solve(town);
  await solving;
  expect(interruptedPlan(solving)).toBeUndefined();
  expect(() => interruptedPlan(solving.then())).toThrow("expected the promise that solve or solveScenarios returned");
});

test("a kernel's interrupt says where the plan is", async () => {
  const kernelsListener = () => undefined;
  process.on("SIGINT", kernelsListener);
  onTestFinished(() => void process.off("SIGINT", kernelsListener));
  const onProgress = ({ objective }) => objective !== null && process.listeners("SIGINT").at(-1)();
  await expect(solve(town, { uncertainty, onProgress })).rejects.toThrow(/^Interrupted. interruptedPlan\(\)/);
  expect(interruptedPlan().objective).toBeCloseTo(2100, 4);
  expect(certify(interruptedPlan()).breaches).toEqual([]);
});

test("many solves at once share one listener for the interrupt", async () => {
  const kernelsListener = () => undefined;
  process.on("SIGINT", kernelsListener);
  onTestFinished(() => void process.off("SIGINT", kernelsListener));
  const [before, counts] = [process.listenerCount("SIGINT"), new Set()];
  const onProgress = () => counts.add(process.listenerCount("SIGINT"));
  await Promise.all(Array.from({ length: 12 }, () => solve(town, { onProgress })));
  expect([...counts, process.listenerCount("SIGINT")]).toEqual([before + 1, before]);
});

test("a throw in onProgress rejects, and leaves the plan too", async () => {
  const onProgress = ({ objective }) => {
    if (objective !== null) throw new Error("mine");
  };
  await expect(solve(town, { uncertainty: box(0.2), onProgress })).rejects.toThrow("mine");
  expect(interruptedPlan().objective).toBeCloseTo(2400, 4);
});

test("tasks beyond the threads wait their turn, and may be stopped while they wait", async () => {
  const module = fileWith(
    "task.cjs",
    "exports.hold = (isLong) => (isLong ? new Promise((end) => setTimeout(end, 1e6)) : 7);",
  );
  const hold = () => undefined;
  const [running, queued] = [new AbortController(), new AbortController()];
  const held = Array.from({ length: availableParallelism() }, () =>
    inWorker(module, hold, true, AbortSignal.any([running.signal])).catch(() => "stopped"),
  );
  const onStart = vi.fn();
  const [leaving, staying] = [queued.signal, never].map((signal) => inWorker(module, hold, false, signal, { onStart }));
  queued.abort(new Error("enough"));
  await expect(leaving).rejects.toThrow("enough");
  expect(onStart).not.toHaveBeenCalled();
  running.abort();
  expect(await staying).toBe(7);
  expect(new Set(await Promise.all(held))).toEqual(new Set(["stopped"]));
});
