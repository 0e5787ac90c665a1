import { expect, test, vi } from "vitest";
import { Solves } from "../../../scripts/playground/browser/solves";
import { box, certify } from "../../../src";
import { checkCase } from "../../../src/core/case/check-case";
import { checkOptions } from "../../../src/core/problem/options";
import { solveHere } from "../../../src/studies/solving/here";
import { town } from "../../studies/experiments/support";
import { fakeWorkers } from "./fake-workers";

const options = { uncertainty: box(0.1), timeLimit: 600 };
const system = checkCase(town);
/** The page's worker, on this thread. */
const scope = { onmessage: undefined, postMessage: undefined };

/** A solve whose worker has told all that a real search tells, and has not ended. */
async function stuckSolve() {
  const told = [];
  await solveHere({ system, options: checkOptions(system, options) }, (news) => told.push(news));
  vi.stubGlobal("self", scope);
  await import("../../../scripts/playground/worker/main");
  const [workers, heard, solves] = [fakeWorkers(), [], new Solves("script")];
  const ask = () => solves.run({ system, options, started: Date.now(), solver: {} }, (reply) => heard.push(reply));
  ask();
  for (const progress of told) workers[0].onmessage({ data: { progress } });
  return { workers, heard, ask };
}

test.each([
  ["never returns", () => vi.advanceTimersByTime(601_000), "overran"],
  ["dies", (worker) => worker.onerror({ message: "out of memory" }), "out of memory"],
])("the plan of a worker that %s is certified by another", async (_, fail, warning) => {
  const { workers, heard } = await stuckSolve();
  fail(workers[0]);
  expect(workers[0].terminate).toHaveBeenCalled();
  scope.postMessage = (data) => workers[1].onmessage({ data });
  await scope.onmessage({ data: { name: "solve", task: workers[1].tasks[0] } });
  const { result } = heard.at(-1);
  expect(result.objective).toBeCloseTo(2100, 4);
  expect(result.warnings).toEqual([expect.stringContaining(warning)]);
  expect(certify(result).robust).toBe(true);
});

test("an overtaken solve's limit does not stop the next one", async () => {
  const { workers, ask } = await stuckSolve();
  vi.advanceTimersByTime(500_000);
  ask();
  vi.advanceTimersByTime(500_000);
  expect(workers.map(({ terminate }) => terminate.mock.calls.length)).toEqual([1, 0]);
});
