import { devicesOf } from "../case/devices";
import { hoursOf } from "../case/time";
import type { Case } from "../case/types";
import type { Constraint, SeriesTerm } from "./types";

/** One row of a constraint: Σ weight · a series in a period (from 0). `period` counts from 1, if the row has one. */
export interface ConstraintRow extends Pick<Constraint, "name" | "atMost" | "atLeast"> {
  period?: number;
  terms: { id: string; of: string; weight: number; t: number }[];
}

const UNIT_SERIES = ["output", "isOn", "starts", "stops"] as const;

/** The user's constraints in one form, with a row for each period or for the day. */
export function constraintRows(system: Case, constraints: Constraint[]): ConstraintRow[] {
  const periods = Array.from({ length: system.periods }, (_, t) => t);
  return constraints.flatMap(({ terms: given, eachPeriod, ...bounds }) => {
    const weighted = given.flatMap((term): SeriesTerm[] => {
      if (term.unit !== undefined)
        return UNIT_SERIES.flatMap((of) =>
          term[of] ? { id: term.unit, of, weight: term[of], periods: term.periods } : [],
        );
      return [eachPeriod || isAmount(system, term) ? term : { ...term, weight: term.weight * hoursOf(system) }];
    });
    const termsIn = (t: number): ConstraintRow["terms"] =>
      weighted.flatMap(({ id, of, weight, periods: only }) =>
        (only?.includes(t + 1) ?? true) ? { id, of, weight, t } : [],
      );
    return eachPeriod
      ? periods.map((t) => ({ ...bounds, period: t + 1, terms: termsIn(t) }))
      : { ...bounds, terms: periods.flatMap(termsIn) };
  });
}

/** Starts, stops and stocks are amounts. Every other quantity is a rate, which a sum over periods multiplies by hours. */
function isAmount(system: Case, { id, of }: SeriesTerm): boolean {
  const device = devicesOf(system).find(
    (each) => each.id === id && (of in each.decisions || of in (each.stocks ?? {})),
  );
  return device ? !(of in device.decisions) : of === "starts" || of === "stops";
}

/** Whether any constraint has a term of this quantity: of one element, or of any. */
export function isConstrained(constraints: Constraint[], quantity: string, id?: string): boolean {
  return constraints.some(({ terms }) =>
    terms.some((term) => "of" in term && term.of === quantity && term.id === (id ?? term.id)),
  );
}
