import { hoursOf, periodsIn } from "./time";
import type { Case, Generator } from "./types";

/** The status that a unit is forced to in a period (from 0), or null if it is free. */
export function forcedIn({ forced }: Generator, t: number): number | null {
  return (Array.isArray(forced) ? forced[t] : forced) ?? null;
}

/** The earliest period in which a run, on or off, may end, and the reason for that. */
interface Run {
  until: number;
  why: () => string;
}

/** The ramp that stands in for an absent start or stop limit: away from zero for a start, and back for a stop. */
function rampOf(action: "start" | "stop", draws: boolean): "rampUp" | "rampDown" {
  return (action === "start") === draws ? "rampDown" : "rampUp";
}

/** Why a unit can never start, or never stop: the limit of that period is below its minimum output. */
export function switchFault(unit: Generator, action: "start" | "stop"): string | undefined {
  const [own, ramp] = [action === "start" ? "startupLimit" : "shutdownLimit", rampOf(action, unit.pMax < 0)] as const;
  const limit = unit[own] ?? unit[ramp] ?? Infinity;
  if (!(limit < unit.pMin || limit < -unit.pMax)) return undefined;
  const source = unit[own] === undefined ? `${own}, which defaults to ${ramp},` : own;
  const minimum = limit < unit.pMin ? `pMin (${unit.pMin} MW)` : `its minimum consumption (${-unit.pMax} MW)`;
  return `can never ${action}: its ${source} is ${limit} MW, below ${minimum}.`;
}

/**
 * The first period whose forced status no schedule of the unit can meet, and why. Too little availability forces it off.
 * Of all schedules that are on in a period, the one that may stop soonest can do whatever the others can. So it is
 * enough to follow one run of each status.
 */
export function forcedFault(
  unit: Generator,
  horizon: Pick<Case, "periods" | "periodHours">,
): { field: "forced" | "availability"; period: number; cause: string } | undefined {
  const { forced = null, availability, initialHours = Infinity } = unit;
  if (forced === null && !availability) return undefined;
  if ([forced, availability].some((list) => Array.isArray(list) && list.length !== horizon.periods)) return undefined;
  const switchFaults = [switchFault(unit, "stop"), switchFault(unit, "start")];
  const minimum = [`minDown (${unit.minDown} h)`, `minUp (${unit.minUp} h)`];
  const lengths = [unit.minDown, unit.minUp].map((hours) => Math.max(1, periodsIn(hours, horizon)));
  let runs: (Run | undefined)[] = [];
  runs[Number(initialHours > 0)] = firstRun(unit, horizon);
  for (let period = 0; period < horizon.periods; period++) {
    const given = Array.isArray(forced) ? forced[period] : forced;
    const available = (availability?.[period] ?? 1) * unit.pMax;
    const isShort = given !== 0 && available < unit.pMin - 1e-9;
    const shortfall = (rest: string): ReturnType<typeof forcedFault> => ({
      field: "availability",
      period,
      cause: `${availability![period]} of pMax is ${+available.toFixed(6)} MW, below pMin (${unit.pMin} MW), so the unit must be off, but ${rest}`,
    });
    if (isShort && given === 1) return shortfall("it is forced on.");
    const status = isShort ? 0 : given;
    const before = runs;
    runs = [0, 1].map((next) => {
      if (status === 1 - next) return undefined;
      // The output before period 1 is not the plan's, so only `firstRun` can bar a stop there.
      const maySwitch = (before[1 - next]?.until ?? Infinity) <= period && (!switchFaults[next] || period + next === 0);
      if (before[next] || !maySwitch) return before[next];
      const why = (): string =>
        `it cannot ${next ? "start" : "stop"} before period ${period + 1}, and ${minimum[next]} then keeps it ` +
        `${next ? "on" : "off"} through period ${period + lengths[next]}.`;
      return { until: period + lengths[next], why };
    });
    if (status === null || runs[status]) continue;
    const why = switchFaults[status] ? `it ${switchFaults[status]}` : before[1 - status]!.why();
    if (isShort) return shortfall(why);
    return { field: "forced", period, cause: `the unit is forced ${status ? "on" : "off"}, but ${why}` };
  }
  return undefined;
}

/** The run in progress before period 1. It lasts for the rest of its minimum time, and for the time to ramp to its stop limit. */
function firstRun(unit: Generator, horizon: Pick<Case, "periodHours">): Run {
  const { initialHours = Infinity, initialPower = 0 } = unit;
  const [status, minimum] = initialHours > 0 ? (["on", "minUp"] as const) : (["off", "minDown"] as const);
  const remaining = periodsIn(unit[minimum] - Math.abs(initialHours), horizon);
  const ramp = unit[rampOf("stop", initialPower < 0)] ?? Infinity;
  const limit = unit.shutdownLimit ?? ramp;
  const excess = Math.abs(initialPower) - limit;
  const descent = excess > 1e-5 ? Math.max(1, Math.ceil(excess / (ramp * hoursOf(horizon)) - 1e-6)) : 0;
  const why = (): string => {
    if (remaining >= descent) {
      const past = `it has been ${status} for ${Math.abs(initialHours)} h (initialHours)`;
      return `${past}, and ${minimum} (${unit[minimum]} h) keeps it ${status} through period ${remaining}.`;
    }
    const when = Number.isFinite(descent) ? `before period ${descent + 1}` : "with a ramp of 0";
    return `from initialPower (${initialPower} MW) it cannot reach its stop limit (${limit} MW) and stop ${when}.`;
  };
  return { until: Math.max(remaining, descent), why };
}
