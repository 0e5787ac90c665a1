import { hoursOf } from "../../core/case/time";
import { InputError } from "../../core/input/input-error";
import type { ReplayTask } from "./types";

/** A replay's times, in steps. By default a step is a period, with a redispatch in each and no lead. */
export interface Clock {
  perPeriod: number;
  /** From one redispatch to the next. */
  interval: number;
  /** From the order to start a quick unit to its start. */
  lead: number;
  /** Whether errors can change after a period's statuses are settled. */
  isLate: boolean;
}

/** The errors say how long a step is. A list of any other length is left for their own check to refuse. */
export function clockOf({ plan, errors, redispatchMinutes, startMinutes = 0 }: ReplayTask): Clock {
  const ratio = Object.values(errors)[0]?.length / plan.case.periods;
  const perPeriod = Number.isInteger(ratio) && ratio > 1 ? ratio : 1;
  const minutes = (60 * hoursOf(plan.case)) / perPeriod;
  const asked = (redispatchMinutes ?? minutes) / minutes;
  const interval = Math.round(asked);
  if (interval < 1 || Math.abs(asked - interval) > 1e-3 * interval) {
    throw new InputError(
      `redispatchMinutes: ${redispatchMinutes} is not one or more whole steps of the errors, ` +
        `which last ${+minutes.toFixed(3)} minutes. For shorter steps, give more errors for each period.`,
    );
  }
  const lead = interval === Infinity ? Infinity : Math.max(0, Math.ceil(startMinutes / minutes - 1e-3));
  return { perPeriod, interval, lead, isLate: perPeriod > 1 || interval > 1 || lead > 0 };
}
