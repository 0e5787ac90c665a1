import { byImportance } from "../case/warnings";
import { InputError } from "../input/input-error";
import type { Case } from "../case/types";
import { TooLargeError } from "../milp/program";
import { CrashError, loadSolver } from "../milp/runtime";
import { withoutPresolve } from "../milp/solver";
import { scenarioOf } from "../plan/scenario";
import type { Plan, Round, ScenarioPlan } from "../plan/types";
import { type Problem, problemOf } from "../problem/problem";
import type { Errors, PlanOptions } from "../problem/types";
import { plainBound } from "../../search/plain-bound";
import { search } from "../../search/search";
import { type Incumbent, isWithinGap, Session } from "../../search/session";
import { planFrom, rehearse, secondsToCertify } from "./certified";
import { explain } from "./explain";
import { candidateOf, type News, noFindings, troubleWarning } from "./findings";
import { polished } from "./polish";

/** A checked case and options, and the parts of the answer that the caller can do without. */
export interface SolveTask {
  system: Case;
  options: PlanOptions;
  /** When the call began, by `Date.now()`. Default: now. */
  started?: number;
  skipExplanation?: boolean;
  skipCheapestRule?: boolean;
}

export interface ScenarioTask extends SolveTask {
  scenarios: Errors[];
  /** Of each scenario's cost. Absent: the dearest counts. */
  weights?: number[];
}

export type ResultOf<Task> = Task extends ScenarioTask ? ScenarioPlan : Plan;

export function problemFor({ system, options, scenarios, weights }: SolveTask & Partial<ScenarioTask>): Problem {
  const problem = problemOf(system, options);
  if (!scenarios) return problem;
  return { ...problem, days: { scenarios: scenarios.map((errors) => scenarioOf(problem, errors)), weights } };
}

/** Solves for a rule, or for scenarios, on the calling thread, which it blocks. */
export async function solveHere<Task extends SolveTask>(
  task: Task,
  tell: (news: News) => void = () => undefined,
): Promise<ResultOf<Task>> {
  const { options, started = Date.now() } = task;
  await loadSolver();
  const problem = problemFor(task);
  const session = sessionOf(problem, started, tell);
  const attempt = (isLast: boolean): ResultOf<Task> => {
    const plan = withinMemory(options, () => solveProblem(problem, task, session, tell, isLast));
    return { ...plan, seconds: (Date.now() - started) / 1000 } as ResultOf<Task>;
  };
  try {
    return attempt(false);
  } catch (error) {
    if (!(error instanceof CrashError)) throw error;
    // The session keeps its bound, its plans and its rows.
    await loadSolver();
    return withoutPresolve(() => attempt(true));
  }
}

/** A session that tells what it finds, and leaves time for the certificate. */
function sessionOf(problem: Problem, started: number, tell: (news: News) => void): Session {
  const clock = { started, spare: secondsToCertify(problem) };
  let told: Incumbent | undefined;
  let isRehearsed = false;
  const report = (round: Round): void => {
    const { best, seconds, isOver } = session;
    tell({ round, candidate: best && best !== told ? candidateOf(session, best) : undefined });
    told = best;
    // Only a search that may use up its time pays to learn how much of it to leave.
    if (!best || isRehearsed || isOver || seconds < (problem.options.timeLimit ?? Infinity) / 2) return;
    isRehearsed = true;
    // Half as much again, so that the search ends before its watch, which times the certificate too, would end it.
    clock.spare = 1.5 * rehearse(problem, { ...noFindings(), candidates: [candidateOf(session, best)] }).seconds;
  };
  const session: Session = new Session(problem, report, clock);
  return session;
}

function solveProblem(
  problem: Problem,
  { skipCheapestRule, skipExplanation }: SolveTask,
  session: Session,
  tell: (news: News) => void,
  isLastAttempt: boolean,
): Plan | ScenarioPlan {
  const warnings: string[] = [];
  /** Trouble in a step ends it early, but must not cost the plan in hand. */
  const keepingPlan = <Result>(step: () => Result): Result | undefined => {
    try {
      return step();
    } catch (error) {
      if (!session.best || (error instanceof CrashError && !isLastAttempt)) throw error;
      warnings.push(troubleWarning(error));
      tell({ hasFailed: true });
      return undefined;
    }
  };
  const detail = keepingPlan(() => search(session));
  const { best, rounds } = session;
  const bound = session.bound * session.costUnit;
  const candidates = session.incumbents.map((incumbent) => candidateOf(session, incumbent)).reverse();
  // After trouble in the search, such as a lack of memory, the solver is not asked again.
  const cheapest = best && detail && !skipCheapestRule ? keepingPlan(() => polished(session, best)) : undefined;
  if (cheapest) candidates.splice(0, Number(cheapest.days[0] === best!.schedule), cheapest);
  tell({ candidate: cheapest, isFinishing: !!best, isInfeasible: !best && bound === Infinity });
  const weakBound = (): number => {
    tell({ isFinishing: false });
    try {
      return plainBound(session);
    } catch {
      return -Infinity; // The plan is kept, and already warns that its bound is withdrawn.
    }
  };
  const plan = planFrom(problem, { candidates, bound, weakBound, rounds, warnings });
  if ("nominalCost" in plan && detail && !skipCheapestRule && mayBeCheaper(plan))
    plan.warnings = byImportance([
      ...plan.warnings,
      "An equally robust rule may cost less at the forecast: see nominalBound for how much at most.",
    ]);
  if (plan.status === "infeasible" && !skipExplanation) plan.explanation = explain(session, detail!);
  return plan;
}

function mayBeCheaper({ nominalCost, nominalBound, options }: Plan): boolean {
  if (nominalCost === null || options.objective === "forecast") return false;
  return !isWithinGap(nominalCost, (nominalBound ?? -Infinity) + 1e-8 * Math.abs(nominalCost), options.gap);
}

/** Turns a model that outgrows the solver into advice. */
export function withinMemory<Result>({ method, rule, security }: PlanOptions, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    const ideas = [
      method === "full" && 'solving with method "auto"',
      rule.memory > 0 && "less memory",
      security === "n-1" && method === "full" && 'security "base" with the outages that matter',
      method === "auto" && "a wider gap",
      "fewer periods",
      rule.model === "affine" && "fewer regulating units",
    ];
    throw new InputError(`${error.message} Try ${ideas.filter(Boolean).join(", or ")}.`);
  }
}
