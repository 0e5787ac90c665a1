/// <reference lib="dom" />
import { checkCase } from "../../../src/core/case/check-case";
import type { Plan } from "../../../src/core/plan/types";
import { checkOptions } from "../../../src/core/problem/options";
import { problemOf } from "../../../src/core/problem/problem";
import { planFrom } from "../../../src/core/solve/certified";
import { solveHere } from "../../../src/studies/solving/here";
import type { Jobs, Reply, Request } from "../messages";
import { useSolver } from "./highs";
import { openCase } from "./open-case";
import { viewOf } from "./view";

const reply = (message: Reply<unknown>): void => self.postMessage(message);

async function solve({ started, solver, findings, ...given }: Jobs["solve"]["task"]): Promise<Plan> {
  const system = checkCase(given.system);
  const options = checkOptions(system, given.options);
  if (findings)
    return { ...(planFrom(problemOf(system, options), findings) as Plan), seconds: (Date.now() - started) / 1000 };
  useSolver(solver);
  return solveHere({ system, options, started }, (progress) => reply({ progress }));
}

self.onmessage = async ({ data: { name, task } }: MessageEvent<Request>) => {
  try {
    reply({ result: await (name === "open" ? openCase(task) : name === "solve" ? solve(task) : viewOf(task)) });
  } catch (error) {
    reply({ failure: error instanceof Error ? error.message : String(error) });
  }
};
