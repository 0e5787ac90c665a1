import { forcedIn } from "../case/forced";
import { hoursOf, periodsIn } from "../case/time";
import type { Case, Generator } from "../case/types";
import { Affine, sum } from "../robust/affine";
import type { RobustProgram } from "../robust/robust-program";
import type { Family, Status } from "./formulation";

/** 0 or 1 in each period: for each unit, and then for each binary decision of a device. */
export type Commitment = number[][];

/** A commitment in which some statuses are left open, as null. */
export type PartialCommitment = (number | null)[][];

/** Each unit's status, starts and stops, and their cost. Those that `settled` has are constants. */
export function declareStatuses(system: Case, robust: RobustProgram, fixed?: PartialCommitment): Status[] {
  return system.generators.map((data, unit) => {
    const statuses = fixed?.[unit] ?? Array<null>(system.periods).fill(null);
    const binary = (family: string, known: (now: number, before: number) => number): Affine[] =>
      statuses.map((now, t) => {
        const before = family === "isOn" || t === 0 ? Number(isOnAtFirst(data)) : statuses[t - 1];
        return now !== null && before !== null
          ? Affine.of(known(now, before))
          : robust.variable({ family, element: data.id, period: t + 1 }, { upper: 1, integer: true });
      });
    const isOn = binary("isOn", (now) => now);
    const starts = binary("starts", (now, before) => Math.max(0, now - before));
    const stops = binary("stops", (now, before) => Math.max(0, before - now));
    const cost = sum(isOn).times(hoursOf(system) * data.fixedCost);
    cost.add(sum(starts), data.startupCost).add(sum(stops), data.shutdownCost);
    return { data, isOn, starts, stops, cost: cost.add(coldStartCost(system, robust, { data, starts, stops })) };
  });
}

/** A start pays for each of the `startupSteps` unless the unit stopped less than that step's time ago. */
function coldStartCost(
  system: Case,
  robust: RobustProgram,
  { data, starts, stops }: Omit<Status, "isOn" | "cost">,
): Affine {
  const total = new Affine();
  data.startupSteps?.forEach(({ after, cost }, step, steps) => {
    const rise = cost - (steps[step - 1]?.cost ?? data.startupCost);
    const [soonest, span] = [Math.max(1, periodsIn(data.minDown, system)), periodsIn(after, system)];
    const stillWarm = isOnAtFirst(data) ? 0 : periodsIn(after + data.initialHours!, system);
    for (let t = Math.max(0, stillWarm); t < starts.length; t++) {
      const recent = sum(stops.slice(Math.max(0, t + 1 - span), Math.max(0, t + 1 - soonest)));
      if (recent.certain.isConstant) {
        if (recent.certain.constant === 0) total.add(starts[t], rise);
        continue;
      }
      const label = { family: "coldStart", element: data.id, period: t + 1, detail: String(step + 1) };
      const isCold = robust.variable(label);
      robust.atLeast({ ...label, family: "timeOff" }, isCold, starts[t].minus(recent));
      total.add(isCold, rise);
    }
  });
  return total;
}

/** Starts and stops follow the status, and each holds it for a minimum time (3.2–3.7). A status may be forced. */
export const status: Family = {
  constrain({ problem: { system }, robust, periods, units }) {
    for (const { data, isOn, starts, stops } of units) {
      const wasOn = Number(isOnAtFirst(data));
      const owed = periodsIn((wasOn ? data.minUp : data.minDown) - Math.abs(data.initialHours ?? Infinity), system);
      for (const t of periods) {
        const at = { element: data.id, period: t + 1 };
        const since = (hours: number): number => Math.max(0, t + 1 - Math.max(1, periodsIn(hours, system)));
        robust.equal({ family: "switching", ...at }, isOn[t].minus(isOn[t - 1] ?? wasOn), starts[t].minus(stops[t]));
        robust.atMost({ family: "minUp", ...at }, sum(starts.slice(since(data.minUp), t + 1)), isOn[t]);
        robust.atMost({ family: "minDown", ...at }, sum(stops.slice(since(data.minDown), t + 1)).plus(isOn[t]), 1);
        if (t < owed) robust.equal({ family: "carriedIn", ...at }, isOn[t], wasOn);
        const forced = forcedIn(data, t);
        if (forced !== null) robust.equal({ family: "forced", ...at }, isOn[t], forced);
      }
    }
  },
};

export function forcedStatuses({ generators, periods }: Case): PartialCommitment {
  return generators.map((unit) => Array.from({ length: periods }, (_, t) => forcedIn(unit, t)));
}

export function isOnAtFirst({ initialHours = 1 }: Generator): boolean {
  return initialHours > 0;
}
