// One day of one system: every plan, replayed in every control room. Threads would cost more than these small solves.
import { checkOptions } from "../../dist/core/problem/options.js";
import { replayHere } from "../../dist/studies/replay/replay-here.js";
import { solveHere } from "../../dist/studies/solving/here.js";
import { approachesAt, PRICES } from "./design.mjs";

const security = "base";

/** The day's plans before they are solved, each approach from its lowest level up. They do not depend on the cell. */
export function entriesOf(study, system, year, day) {
  const levels = [...new Set(Object.values(study.plans).flat())];
  const fitted = new Map(levels.map((level) => [level, approachesAt(system, year, day, level)]));
  return [
    { approach: "forecast", level: 0, options: {}, inside: false },
    ...Object.entries(study.plans).flatMap(([approach, own]) =>
      own.map((level) => ({ approach, level, ...fitted.get(level)[approach] })),
    ),
  ];
}

/** A row for each entry and room. An approach with no plan at a level runs the day on its last one, or the forecast's. */
export async function runDay({ gap, keepsTurbinesBack }, system, entries, errors, rooms) {
  const generators = system.generators.map((unit) => (keepsTurbinesBack && unit.quick ? { ...unit, forced: 0 } : unit));
  const [latest, replays, rows] = [{}, new Map(), []];
  for (const { approach, level, options, inside } of entries) {
    const solved = await solveHere({
      system: { ...system, generators },
      options: checkOptions(system, { ...options, gap, security }),
      skipExplanation: true,
    });
    const lowered = solved.status === "infeasible" && approach !== "forecast";
    if (!lowered && solved.status !== "optimal")
      throw new Error(`${system.name}, ${approach} ${level}: ${solved.status}.`);
    if (!lowered) latest[approach] = { ...solved, case: system };
    const plan = latest[approach] ?? latest.forecast;
    for (const { redispatch, lead } of rooms) {
      // Plans that agree in all that a room uses of them fare alike.
      const used = [
        redispatch > 5 && plan.gains,
        redispatch === Infinity && [plan.setpoint, plan.curtailment, plan.options],
      ];
      const key = JSON.stringify([redispatch, lead, plan.commitment, used]);
      const room = { redispatchMinutes: redispatch, startMinutes: lead, options: checkOptions(system, { security }) };
      if (!replays.has(key)) replays.set(key, await replayHere({ plan, errors, penalties: PRICES, ...room }));
      const { operatingCost, spill, unservedEnergy: unserved, overload } = replays.get(key);
      const counts = { days: 1, inside: Number(inside && !lowered), lowered: Number(lowered) };
      rows.push({
        redispatch,
        lead,
        approach,
        level,
        ...counts,
        cost: operatingCost + PRICES.spill * spill,
        unserved,
        overload,
      });
    }
  }
  return rows;
}
