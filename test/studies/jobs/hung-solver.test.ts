import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { box } from "../../../src";
import { fileWith } from "../../support/cases";
import { town } from "../experiments/support";
import { solved } from "../../support/systems";

/** Stands in for HiGHS on every thread. It never returns from the first thing that it is asked. */
const MOCK = `const file = ${JSON.stringify(require.resolve("highs"))};
const hang = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
const load = async () => ({ createModel: hang, withModel: hang });
require.cache[file] = { id: file, loaded: true, exports: load };`;

/** What a call gives with that solver, in a process that must then end by itself. */
async function answerTo(call) {
  const source = `const uc = require(${JSON.stringify(join(__dirname, "../../.."))});
    const [town, plan] = ${JSON.stringify([town, await solved(town, { uncertainty: box(0.1) })])};
    const [uncertainty, timeLimit] = [uc.box(0.1), 1];
    const print = (answer) => console.log(JSON.stringify(answer));
    ${call}.then(print, (error) => print(error.message));`;
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(fileWith("mock.cjs", MOCK))}` };
  const { stdout } = await promisify(execFile)(process.execPath, [fileWith("call.cjs", source)], { env, timeout: 1e5 });
  return JSON.parse(stdout);
}

const noPlan = { status: "time-limit", objective: null };
const noCost = [{ status: "time-limit", cost: null }];

test.each([
  ["uc.solve(town, { uncertainty, timeLimit })", noPlan],
  ["uc.solveScenarios(town, [{}], { timeLimit })", noPlan],
  ["uc.boundAnyRule(plan, { timeLimit })", { bound: null }],
  ['uc.thetaSweep(town, { levels: [0.1], models: ["affine"], timeLimit })', noCost],
  ["uc.memorySweep(town, { uncertainty, memories: [0], timeLimit })", noCost],
  [
    "uc.perfectInformation(town, { uncertainty, samples: 2, timeLimit })",
    { scenarios: [1, 2].map((sample) => ({ sample, status: "time-limit", perfect: null })) },
  ],
  ["uc.largestTheta(town, { timeLimit })", expect.stringContaining("timeLimit: too short")],
])("%s ends though the solver never does", async (call, expected) => {
  expect({ answer: await answerTo(call) }).toMatchObject({ answer: expected });
});
