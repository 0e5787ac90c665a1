import { total } from "../basics/lists";
import { certificateOf } from "../plan/certify";
import { Costs } from "../plan/costs";
import { meritOrderBound } from "../plan/merit-order-bound";
import { Operation } from "../plan/operation";
import { plannedScenario } from "../plan/scenario";
import type { Plan, ScenarioPlan, Schedule } from "../plan/types";
import { byImportance } from "../case/warnings";
import { scheduleWarnings } from "../plan/warnings";
import { foreseeing, type Problem } from "../problem/problem";
import { warningsOf } from "../problem/warnings";
import { costUnitOf } from "../model/cost-unit";

import { explanationOf } from "./explanation-text";
import type { Candidate, Findings } from "./findings";
import { curtailmentWarning } from "./forecast-warning";
import { isWithinGap, withRoundOff } from "./gap";
import { VERSIONS } from "./versions";

/** A candidate that has passed: each of its days, and the most that each can cost. */
interface Certified extends Candidate {
  operations: Operation[];
  costs: number[];
  objective: number;
}

/** The result of a search, from the best candidate that passes the certificate. One that fails is never returned. */
export function planFrom(problem: Problem, findings: Findings): Plan | ScenarioPlan {
  const { system, options, days, skippedOutages } = problem;
  const { candidates, bound, rounds } = findings;
  const warnings = [...warningsOf(problem), ...findings.warnings];
  const isInfeasible = bound === Infinity && candidates.length === 0;
  const best = bestOf(problem, candidates, warnings);
  const empty = { nominalCost: null, nominalBound: null, setpoint: {}, curtailment: {}, gains: [] };
  const plan = {
    ...(!days && { format: 1 }),
    status: isInfeasible ? "infeasible" : "time-limit",
    objective: null,
    bound: Number.isFinite(bound) ? bound : null,
    gap: null,
    commitment: best?.days[0].commitment ?? {},
    ...(days ? { days: [] } : { ...empty, skippedOutages, rounds }),
    warnings,
    seconds: 0,
    versions: VERSIONS,
    case: system,
    options,
    ...(isInfeasible && { explanation: explanationOf(problem, []) }),
  } as Plan | ScenarioPlan;
  if (!best) return { ...plan, warnings: byImportance(warnings) };
  const bounds = boundsOf(problem, best.objective, findings, warnings);
  const found = { ...plan, ...bounds, ...(days ? dispatchesOf(best) : ruleOf(problem, best, warnings)) };
  best.operations.forEach((operation, day) => {
    for (const warning of scheduleWarnings(operation))
      warnings.push(days ? `Scenario ${day + 1}: ${warning}` : warning);
  });
  const curtailment = !days && curtailmentWarning(found as Plan, best.minCurtailment);
  return { ...found, warnings: byImportance(curtailment ? [curtailment, ...warnings] : warnings) };
}

/** Makes a result in advance, and measures how long that takes. It has no plan if no candidate passes yet. */
export function rehearse(problem: Problem, findings: Findings): { plan?: Plan | ScenarioPlan; seconds: number } {
  const before = Date.now();
  let plan: Plan | ScenarioPlan | undefined;
  try {
    plan = planFrom(problem, findings);
  } catch {
    // The last certificate reports the fault, if it lasts.
  }
  return { plan, seconds: (Date.now() - before) / 1000 };
}

function bestOf(problem: Problem, candidates: Candidate[], warnings: string[]): Certified | undefined {
  let fault: string | undefined;
  for (const candidate of candidates) {
    const verdict = certified(problem, candidate);
    if (typeof verdict === "string") {
      fault ??= verdict;
      continue;
    }
    if (fault)
      warnings.push(`A better plan failed its certificate and is withheld${problem.days ? "" : `: ${fault}`}.`);
    return verdict;
  }
  if (!fault) return undefined;
  throw new Error(
    `The solver's plan failed its certificate and is withheld: ${fault}. ` +
      "Numbers of very different sizes in the case can cause this; otherwise it is a fault in robust-uc.",
  );
}

/** The candidate with its true costs, or its first fault. */
function certified(problem: Problem, candidate: Candidate): Certified | string {
  const { scenarios, weights } = problem.days ?? {};
  const promised = withRoundOff(candidate.cost, costUnitOf(problem));
  const operations = candidate.days.map((schedule, day) =>
    scenarios
      ? new Operation(foreseeing(problem, scenarios[day]), { ...schedule, costCeilings: undefined })
      : new Operation(problem, schedule),
  );
  const costs: number[] = [];
  for (const [day, operation] of operations.entries()) {
    const { breaches, worstCost } = certificateOf(operation, scenarios ? {} : { objective: promised }, 1);
    if (breaches.length > 0)
      return (scenarios ? `scenario ${day + 1}, ` : "") + JSON.stringify({ ...breaches[0], errors: undefined });
    costs.push(worstCost);
  }
  let objective = weights ? total(costs.map((cost, day) => cost * weights[day])) : Math.max(...costs);
  if (scenarios && objective > promised) return `it costs ${objective}`;
  if (problem.options.objective === "forecast") objective = new Costs(operations[0]).at(plannedScenario(problem));
  return { ...candidate, operations, costs, objective };
}

function dispatchesOf({ days, costs }: Certified): Pick<ScenarioPlan, "days"> {
  const dispatches = days.map((schedule, day) => {
    const dispatch = { cost: costs[day], ...schedule };
    for (const field of ["commitment", "gains", "costCeilings"] as const) delete (dispatch as Partial<Schedule>)[field];
    return dispatch;
  });
  return { days: dispatches };
}

function ruleOf(problem: Problem, best: Certified, warnings: string[]): Partial<Plan> {
  const { objective, nominalBound = -Infinity, nominalLeeway = 0 } = best;
  const [costs, worstCost] = [new Costs(best.operations[0]), best.costs[0]];
  const nominalCost = costs.at(plannedScenario(problem));
  const isLeast =
    nominalBound === "itself" || (nominalBound > nominalCost && nominalBound <= nominalCost + nominalLeeway);
  const dearestCost = costs.curves.flat().length > 0 ? Math.min(worstCost, costs.highestFound()) : undefined;
  const { gap } = problem.options;
  if (dearestCost !== undefined && !isWithinGap(objective, withRoundOff(dearestCost, costUnitOf(problem)), gap))
    warnings.push(overstated(dearestCost, worstCost));
  return {
    ...best.days[0],
    nominalCost,
    // A bound that is missing or withdrawn is replaced by a weak one that always holds.
    nominalBound: isLeast
      ? nominalCost
      : (checkedBound(problem, nominalBound, nominalCost, warnings) ??
        checkedBound(problem, meritOrderBound(best.operations[0]), nominalCost, warnings)),
    worstCost,
    ...(dearestCost !== undefined && { dearestCost }),
  };
}

function overstated(dearestCost: number, worstCost: number): string {
  const [low, high] = [dearestCost, worstCost].map((cost) => Number(cost.toPrecision(7)));
  return (
    `The ceilings over the cost curves may overstate: the dearest day found costs ${low}, and none can cost more ` +
    `than ${high}. The objective and its bound are those of the ceilings.`
  );
}

/** A certified cost beside a bound that holds. Any fault in the search's own bound joins the warnings. */
function boundsOf(
  problem: Problem,
  objective: number,
  { bound: found, weakBound }: Findings,
  warnings: string[],
): Pick<Plan, "status" | "objective" | "bound" | "gap"> {
  let bound = checkedBound(problem, found, objective, warnings);
  if (bound === null && found > objective && weakBound) bound = checkedBound(problem, weakBound(), objective, []);
  const isClosed =
    bound !== null && isWithinGap(objective, withRoundOff(bound, costUnitOf(problem)), problem.options.gap);
  return {
    status: isClosed ? "optimal" : "time-limit",
    objective,
    bound,
    gap: bound === null ? null : (objective - bound) / Math.max(Math.abs(objective), 1e-9),
  };
}

/** The certificate's sum may differ from the solver's in the last digits. A bound further above it is false. */
function checkedBound(problem: Problem, bound: number, cost: number, warnings: string[]): number | null {
  if (bound === -Infinity) return null;
  if (bound <= withRoundOff(cost, costUnitOf(problem)) + 1e-6 * Math.abs(cost)) return Math.min(bound, cost);
  warnings.push(
    `The search gave a false bound, ${bound}, above this plan's certified ${cost}, and it is withdrawn. The plan holds, ` +
      `but a cheaper one may exist: try method "full". This is a fault in robust-uc or its solver.`,
  );
  return null;
}

/** A guess at how long the certificate takes, from the sizes that it works through, until there is a plan to time. */
export function secondsToCertify({ system, sources, states, options, days }: Problem): number {
  const slopes = options.uncertainty ? sources.length * (1 + options.rule.memory) : 0;
  const lines = states.length > 0 ? system.lines.length : 0;
  const work = 5 * lines * states.length + slopes * (15 * lines + 200 * system.generators.length);
  return 1e-9 * (days?.scenarios.length ?? 1) * system.periods * (work + 2e4 * system.generators.length);
}
