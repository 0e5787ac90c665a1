import type { Round, Schedule } from "../plan/types";
import type { Incumbent, Session } from "./session";

/** A plan that is not certified yet, with the cost that the solver gives it. */
export interface Candidate {
  /** A schedule for each scenario. A rule is the case of one day. */
  days: Schedule[];
  cost: number;
  /** No rule with this commitment and cost is cheaper at the forecast. `itself`: there was nothing to choose. */
  nominalBound?: number | "itself";
  /** By how much the solver's tolerances alone may put that bound above the plan. */
  nominalLeeway?: number;
  /** The MWh that a dispatch for the forecast alone curtails, with this commitment. */
  minCurtailment?: number;
}

/** How far a solve has come, in the case's own money. It is enough to make a plan from, on any thread. */
export interface Findings {
  /** Best first. */
  candidates: Candidate[];
  /** Infinity once it is proven that there is no plan. */
  bound: number;
  /** A bound that rests on none of the search's shortcuts. It takes a solver, so not every thread has it. */
  weakBound?: () => number;
  rounds: Round[];
  warnings: string[];
}

/** What a solve reports while it runs, so that its best plan survives if it is stopped. */
export interface News {
  round?: Round;
  /** At least as good as any before. */
  candidate?: Candidate;
  isInfeasible?: boolean;
  /** True: only the certificate is left, and no solver runs. False: a solver runs after all. */
  isFinishing?: boolean;
  /** A step threw an error and ended early. Another run may do better, so the result must not be cached. */
  hasFailed?: boolean;
}

/** The warning of a plan whose search had to be stopped from outside. */
export const OVERRUN = "The solver overran its share of the time limit and was stopped.";

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function failureWarning(error: unknown): string {
  return `${messageOf(error)} This is the best plan found before that.`;
}

export function candidateOf({ costUnit }: Session, { days, cost, atForecast = {} }: Incumbent): Candidate {
  const { bound = -Infinity, minCurtailment } = atForecast;
  return { days, cost: cost * costUnit, nominalBound: bound * costUnit, minCurtailment };
}

export function noFindings(): Findings {
  return { candidates: [], bound: -Infinity, rounds: [], warnings: [] };
}

/** Keeps what a search tells, on another thread than the search's, which may never come back. */
export function takeNote(findings: Findings, { round, candidate, isInfeasible }: News): void {
  if (candidate) findings.candidates.unshift(candidate);
  findings.bound = isInfeasible ? Infinity : (round?.bound ?? findings.bound);
  if (round) findings.rounds.push(round);
}
