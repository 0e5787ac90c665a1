import { total } from "../../core/basics/lists";
import { hoursOf } from "../../core/case/time";
import { maxShedding } from "../../core/model/shedding";
import { forcedStatuses, type PartialCommitment } from "../../core/model/status";
import { plannedScenario } from "../../core/plan/scenario";
import { type Problem, reserveIn, reserveOf } from "../../core/problem/problem";
import { marginalPrice } from "../../core/model/cost-unit";
import type { SearchSession } from "../session";
import { unitProgram } from "./unit-program";

/** Each multiplier has its own step, which grows while the subgradient keeps its sign and shrinks when that changes. */
const ASCENT = { rounds: 30, firstStep: 0.2, ofReserve: 0.1, growth: 1.2, shrinking: 0.6 };
/** A status is fixed if it stays the same when the prices are scaled by each of these. Ramps and lines need more units. */
const PRICE_SCALES = [
  [0.95, 1, 1.1],
  [0.7, 0.9, 1, 1.2, 1.6],
];

/**
 * Lagrangian relaxation, for a fleet whose linear relaxation would take minutes. With a price on each period's balance
 * and reserve, the problem separates by unit. The dual value is a lower bound, and goes into the session. Returns two
 * guesses at which statuses can be fixed. The first fixes more.
 *
 * The bound is valid without devices or scenarios: it takes one day of the set, and drops only constraints and
 * nonnegative cost terms.
 */
export function lagrangianFixings(session: SearchSession): PartialCommitment[] {
  const { problem } = session;
  const { system, devices, days } = problem;
  const forced = forcedStatuses(system);
  const open = forced.flat().filter((status) => status === null).length;
  if (devices.length > 0 || days || open <= session.settings.hugeStatuses) return [];
  const programs = system.generators.map((unit, index) => unitProgram(system, unit, forced[index]));
  const sourcesAt = netDemandAtPrice(problem);

  const { plants, shortfallCost } = reserveOf(problem);
  const required = forced[0].map((_, t) => (plants || shortfallCost !== undefined ? 0 : reserveIn(problem, "up", t)));

  const usual = marginalPrice(problem) || 1;
  const [energy, reserve] = [usual, 0].map((price) => new Float64Array(system.periods).fill(price));
  const [energySteps, reserveSteps] = [1, ASCENT.ofReserve].map((size) =>
    energy.map(() => size * ASCENT.firstStep * usual),
  );
  let best = { bound: -Infinity, energy, reserve };
  for (let round = 0; round < ASCENT.rounds && session.secondsLeft > 0; round++) {
    const schedules = programs.map((program) => program({ energy, reserve }));
    const sources = Array.from(energy, (price, t) => sourcesAt(t, price));
    const ofReserve = hoursOf(system) * total(required.map((amount, t) => amount * reserve[t]));
    const bound = total([...schedules, ...sources].map(({ cost }) => cost)) + ofReserve;
    if (bound === Infinity) return [];
    if (bound > best.bound) best = { bound, energy: energy.slice(), reserve: reserve.slice() };
    for (const t of energy.keys()) {
      const given = (what: "output" | "reserve"): number => total(schedules.map(({ steps }) => steps[t]?.[what] ?? 0));
      energy[t] += stepOn(energySteps, t, sources[t].drawn - given("output"));
      const subgradient = required[t] - given("reserve");
      if (subgradient > 0 || reserve[t] > 0)
        reserve[t] = Math.max(0, reserve[t] + stepOn(reserveSteps, t, subgradient));
    }
  }
  // The ascent only approaches the best prices. If those are zero, a relative gap needs the exact value.
  const zero = new Float64Array(system.periods);
  const atZero = [
    ...programs.map((program) => program({ energy: zero, reserve: zero })),
    ...Array.from(zero, (price, t) => sourcesAt(t, price)),
  ];
  session.bound = Math.max(best.bound, total(atZero.map(({ cost }) => cost)));
  return PRICE_SCALES.map((scales) =>
    programs.map((program) => {
      const schedules = scales.map((scale) => program({ ...best, energy: best.energy.map((price) => scale * price) }));
      return schedules[0].steps.map((step, t) =>
        schedules.every(({ steps }) => !steps[t] === !step) ? Number(!!step) : null,
      );
    }),
  );
}

/** The next step of one multiplier. */
function stepOn(steps: Float64Array, t: number, subgradient: number): number {
  return (steps[t] *= steps[t] * subgradient > 0 ? ASCENT.growth : -ASCENT.shrinking);
}

/** What the plants and loads draw in all at a price, on the day that the objective takes, and what that costs them. */
function netDemandAtPrice(problem: Problem): (t: number, price: number) => { drawn: number; cost: number } {
  const { system, options, sources, set } = problem;
  const day = options.objective === "forecast" ? plannedScenario(problem) : set.extreme(sources, 1);
  return (t, price) => {
    let [drawn, cost] = [0, 0];
    sources.forEach(({ sign, forecast, plant, sheddingCost }, source) => {
      const reductionCost = plant?.curtailable
        ? plant.curtailmentCost
        : maxShedding(problem, source, t) > 0
          ? sheddingCost
          : undefined;
      const power = forecast[t] + day[t][source];
      if (reductionCost !== undefined && reductionCost < sign * price) cost += reductionCost * power;
      else drawn += sign * power;
    });
    return { drawn, cost: hoursOf(system) * (cost + price * drawn) };
  };
}
