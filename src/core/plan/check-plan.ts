import { groupBy } from "../basics/lists";
import { checkSolvedCase } from "../case/check-case";
import type { Case } from "../case/types";
import { InputError } from "../input/input-error";
import { checked } from "../input/checker";
import { unknown } from "../input/problems";
import {
  anObject,
  anything,
  isRecord,
  listOf,
  number,
  oneOf,
  record,
  required,
  type Shape,
  integer,
} from "../input/shape";
import { checkOptions } from "../problem/options";
import { signalsOf } from "../problem/sources";
import { decisionsOf, DISPATCH_FIELDS, targetOf, valuesOf } from "./decisions";
import type { Gain, Plan, ScenarioPlan, Trip } from "./types";

/** Checks that a plan is well formed, whether or not it is robust, and returns it with its case and options checked. */
export function checkPlan(input: Plan): Plan {
  checked("plan", input, anObject);
  if (isScenarioPlan(input)) {
    throw new InputError(
      "plan: this is a commitment for scenarios, which has no rule. loadScenarioPlan opens one, and replay takes it.",
    );
  }
  if (input.format === undefined) throw notAPlan();
  return checkShared(input, (plan) => {
    const { case: system, costCeilings } = plan;
    const held = decisionsOf(system).filter((decision) => !decision.isOptional || valuesOf(plan, decision));
    const bounded = Object.keys(costCeilings?.atForecast ?? {}).map((target) => ({ target }));
    const targets = held.flatMap((decision) => targetOf(decision) ?? []);
    return {
      worstCost: number(),
      ...dispatchShapes(system),
      gains: gainsShape(targets, system),
      trips: tripsShape(targets, system),
      costCeilings: record({
        atForecast: seriesBy(idsOf(system.generators), system, false),
        gains: gainsShape(bounded, system),
      }),
    };
  });
}

export function isScenarioPlan(input: unknown): input is ScenarioPlan {
  return isRecord(input) && "days" in input && !("setpoint" in input);
}

/** The same for a result of `solveScenarios`. */
export function checkScenarioPlan(input: ScenarioPlan): ScenarioPlan {
  checked("plan", input, anObject);
  if (!isScenarioPlan(input)) {
    throw new InputError(
      "setpoint" in input
        ? "plan: this is not a commitment for scenarios. loadPlan opens it."
        : `plan: this is not a commitment for scenarios, which would have "days" and comes from solveScenarios.`,
    );
  }
  const plan = checkShared(input, ({ case: system }) => {
    const day = record({ cost: required(number()), ...dispatchShapes(system) }, { open: true });
    return { days: listOf(day, { required: true, empty: "the list is empty." }) };
  });
  checked("plan, days", plan.days, { type: "list" });
  return plan;
}

function notAPlan(): InputError {
  return new InputError(`plan: this is not a plan, which would have "format": 1. Plans come from solve or loadPlan.`);
}

/** What both kinds of plan have. One for scenarios states no format until there is a second. `own` is what else a solved one has. */
function checkShared<Kind extends Plan | ScenarioPlan>(input: Kind, own: (plan: Kind) => Record<string, Shape>): Kind {
  const { format = 1 } = input as { format?: unknown };
  if (typeof format === "number" && format > 1)
    throw new InputError(`plan: format ${format} comes from a later robust-uc; upgrade to open it.`);
  if (format !== 1) throw notAPlan();
  const status = required(oneOf(["optimal", "time-limit", "infeasible"], "status"));
  checked("plan", input, record({ status, case: required(anObject), options: required(anObject) }, { open: true }));
  const system = checkSolvedCase(input.case);
  const plan = { ...input, case: system, options: checkOptions(system, input.options) };
  if (plan.objective === null && plan.status !== "optimal") return plan;
  const commitment = seriesBy(idsOf(system.generators), system, true);
  checked("plan", plan, record({ objective: required(number()), commitment, ...own(plan) }, { open: true }));
  return plan;
}

/** Every decision but the units' statuses. */
function dispatchShapes(system: Case): Record<string, Shape> {
  const byField = groupBy(decisionsOf(system), ({ field }) => field);
  const shapes = DISPATCH_FIELDS.map((field) => {
    const decisions = byField.get(field) ?? [];
    const isNeeded = decisions.some(({ isOptional }) => !isOptional);
    const shape = seriesBy(idsOf(decisions), system, isNeeded);
    const pick = (_: unknown, id: string): Shape => {
      const quantities = decisions.flatMap((decision) => (decision.id === id ? decision.quantity : []));
      return seriesBy(quantities, system, true);
    };
    return [field, field === "devices" ? { ...shape, of: { type: "any", pick } } : shape];
  });
  return Object.fromEntries(shapes) as Record<string, Shape>;
}

function seriesBy(words: string[], { periods }: Case, needsAll: boolean): Shape {
  return { type: "map", words, what: "name", required: needsAll, complete: needsAll, of: { type: "series", periods } };
}

function idsOf(rows: { id: string }[]): string[] {
  return rows.map(({ id }) => id);
}

type Target = Pick<Gain, "target" | "quantity">;

/** A list of rows that each name one of these decisions. */
function movingShape<Row>(
  targets: Target[],
  fields: Record<string, Shape>,
  ownFault?: (row: Row) => string | false,
): Shape {
  const byId = groupBy(targets, ({ target }) => target);
  const fault = (row: Row & Target): string | false => {
    const known = byId.get(row.target)!.map(({ quantity }) => quantity);
    if (known.includes(row.quantity)) return ownFault?.(row) ?? false;
    return unknown("quantity", row.quantity, known.filter(Boolean) as string[]);
  };
  const target = required(oneOf([...byId.keys()], "target"));
  return listOf(record({ target, quantity: anything, ...fields }, { open: true, fault }), { required: true });
}

function gainsShape(targets: Target[], system: Case): Shape {
  const { periods } = system;
  const fields = {
    signal: required(oneOf(signalsOf(system), "signal")),
    period: required(integer(1, { max: periods })),
    lag: required(number({ integer: true })),
    value: required(number()),
  };
  const fault = ({ period, lag }: Gain): string | false =>
    (lag >= period || lag < period - periods) &&
    `a lag of ${lag} from period ${period} leads outside the plan's periods.`;
  return movingShape(targets, fields, fault);
}

function tripsShape(targets: Target[], system: Case): Shape {
  const fields = {
    unit: required(oneOf(idsOf(system.generators), "unit")),
    period: required(integer(1, { max: system.periods })),
    moves: movingShape(targets, { base: required(number()), share: required(number()) }),
    gains: { ...gainsShape(targets, system), required: false },
  };
  const fault = ({ period, gains = [] }: Trip): string | false =>
    gains.some((gain) => gain.period !== period) && `its gains must all be of its own period, ${period}.`;
  return listOf(record(fields, { fault }));
}

/** The same, for work that needs a schedule. */
export function checkSolvedPlan(input: Plan): Plan {
  const plan = checkPlan(input);
  if (plan.objective !== null) return plan;
  const cause = plan.status === "infeasible" ? "the problem is infeasible" : "time ran out before one was found";
  throw new InputError(`There is no plan to work with: ${cause}. ${plan.explanation?.summary ?? ""}`.trim());
}
