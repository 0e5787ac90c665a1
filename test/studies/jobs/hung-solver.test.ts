import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { box } from "../../../src";
import { fileWith } from "../../support/cases";
import { town } from "../experiments/support";
import { solved } from "../../support/systems";

/** Stands in for HiGHS on every thread. It reports that it was called, and then never returns. */
const MOCK = `const file = ${JSON.stringify(require.resolve("highs"))};
const hang = () => {
  new BroadcastChannel("solver").postMessage("called");
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
};
const load = async () => ({ createModel: hang, withModel: hang });
require.cache[file] = { id: file, loaded: true, exports: load };`;

const noPlan = { status: "time-limit", objective: null };
const noCost = [{ status: "time-limit", cost: null }];

const calls = [
  ["uc.solve(town, { uncertainty, timeLimit })", noPlan],
  ["uc.solveScenarios(town, [{}], { timeLimit })", noPlan],
  ["uc.boundAnyRule(plan, { timeLimit })", { bound: null }],
  ['uc.thetaSweep(town, { levels: [0.1], models: ["affine"], timeLimit })', noCost],
  ["uc.memorySweep(town, { uncertainty, memories: [0], timeLimit })", noCost],
  [
    "uc.perfectInformation(town, { uncertainty, samples: 2, workers: 1, timeLimit })",
    { scenarios: [1, 2].map((sample) => ({ sample, status: "time-limit", perfect: null })) },
  ],
  ["uc.largestTheta(town, { timeLimit })", expect.stringContaining("timeLimit: too short")],
];

let answers;

// One process makes all the calls, and must then end by itself. Its clock moves only when the solver hangs.
beforeAll(async () => {
  const source = `const { timers } = require("node:test").mock;
    timers.enable({ apis: ["setTimeout", "Date"], now: Date.now() });
    const uc = require(${JSON.stringify(join(__dirname, "../../.."))});
    const [town, plan] = ${JSON.stringify([town, await solved(town, { uncertainty: box(0.1) })])};
    const [uncertainty, timeLimit] = [uc.box(0.1), 100];
    const solver = new BroadcastChannel("solver");
    let hasHung;
    solver.onmessage = () => {
      hasHung = true;
      for (let second = 0; second < timeLimit + 2; second++) timers.tick(1000);
    };
    (async () => {
      const answers = {};
      for (const call of ${JSON.stringify(calls.map(([call]) => call))}) {
        hasHung = false;
        answers[call] = { answer: await eval(call).catch((error) => error.message), hasHung };
      }
      console.log(JSON.stringify(answers));
      solver.close();
    })();`;
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(fileWith("mock.cjs", MOCK))}` };
  const { stdout } = await promisify(execFile)(process.execPath, [fileWith("call.cjs", source)], { env, timeout: 1e5 });
  answers = JSON.parse(stdout);
});

test.each(calls)("%s ends though the solver never does", (call, answer) => {
  expect(answers[call]).toMatchObject({ answer, hasHung: true });
});
