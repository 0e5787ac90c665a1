import { total } from "../../core/basics/lists";
import { hoursOf } from "../../core/case/time";
import { mostShed } from "../../core/model/shedding";
import { forcedStatuses, type Settled } from "../../core/model/status";
import { plannedScenario } from "../../core/plan/scenario";
import { type Problem, reserveIn, reserveOf } from "../../core/problem/problem";
import { marginalPrice } from "../cost-unit";
import type { Session } from "../session";
import { HUGE } from "../size";
import { unitProgram } from "./unit-program";

/** Each period's price has a step of its own, which grows while the price keeps its course and shrinks when it turns. */
const ASCENT = { rounds: 30, firstStep: 0.2, ofReserve: 0.1, growth: 1.2, shrinking: 0.6 };
/** A status is in doubt if it changes when all prices are scaled by these. Reserve, ramps and lines ask for more units. */
const DOUBTS = [
  [0.95, 1, 1.1],
  [0.7, 0.9, 1, 1.2, 1.6],
];

/**
 * Lagrangian relaxation, for a fleet whose linear relaxation would take minutes. With a price on each period's balance
 * the units fall apart, and their costs add up to a bound, which goes into the session. Returns cores, the smallest first: the
 * statuses that those prices leave in no doubt. They are only a guess.
 *
 * Valid without devices or scenarios: it takes one day of the set, and drops only limits, and costs that are not negative.
 */
export function lagrangianCores(session: Session): Settled[] {
  const { problem } = session;
  const { system, options, devices, days } = problem;
  const forced = forcedStatuses(system);
  const open = forced.flat().filter((status) => status === null).length;
  if (options.method === "full" || devices.length > 0 || days || open <= HUGE.statuses) return [];
  const programs = system.generators.map((unit, place) => unitProgram(system, unit, forced[place]));
  const sourcesAt = sourcesOf(problem);

  const { plants, shortfallCost } = reserveOf(problem);
  const required = forced[0].map((_, t) => (plants || shortfallCost !== undefined ? 0 : reserveIn(problem, "up", t)));

  const usual = marginalPrice(problem) || 1;
  const [energy, reserve] = [usual, 0].map((price) => new Float64Array(system.periods).fill(price));
  const [energySteps, reserveSteps] = [1, ASCENT.ofReserve].map((size) =>
    energy.map(() => size * ASCENT.firstStep * usual),
  );
  let best = { bound: -Infinity, energy, reserve };
  for (let round = 0; round < ASCENT.rounds && session.secondsLeft > 0; round++) {
    const answers = programs.map((program) => program({ energy, reserve }));
    const sources = Array.from(energy, (price, t) => sourcesAt(t, price));
    const ofReserve = hoursOf(system) * total(required.map((amount, t) => amount * reserve[t]));
    const bound = total([...answers, ...sources].map(({ cost }) => cost)) + ofReserve;
    if (bound === Infinity) return [];
    if (bound > best.bound) best = { bound, energy: energy.slice(), reserve: reserve.slice() };
    for (const t of energy.keys()) {
      const given = (what: "output" | "reserve"): number => total(answers.map(({ steps }) => steps[t]?.[what] ?? 0));
      energy[t] += stepOn(energySteps, t, sources[t].drawn - given("output"));
      const lack = required[t] - given("reserve");
      if (lack > 0 || reserve[t] > 0) reserve[t] = Math.max(0, reserve[t] + stepOn(reserveSteps, t, lack));
    }
  }
  session.bound = best.bound;
  return DOUBTS.map((scales) =>
    programs.map((program) => {
      const answers = scales.map((scale) => program({ ...best, energy: best.energy.map((price) => scale * price) }));
      return answers[0].steps.map((step, t) =>
        answers.every(({ steps }) => !steps[t] === !step) ? Number(!!step) : null,
      );
    }),
  );
}

/** The next step of one price, given how much is lacking at the present one. */
function stepOn(steps: Float64Array, t: number, lack: number): number {
  return (steps[t] *= steps[t] * lack > 0 ? ASCENT.growth : -ASCENT.shrinking);
}

/** What the plants and loads draw in all at a price, on the day that the objective takes, and what that costs them. */
function sourcesOf(problem: Problem): (t: number, price: number) => { drawn: number; cost: number } {
  const { system, options, sources, set } = problem;
  const day = options.objective === "forecast" ? plannedScenario(problem) : set.extreme(sources, 1);
  return (t, price) => {
    let [drawn, cost] = [0, 0];
    sources.forEach(({ sign, forecast, plant, sheddingCost }, source) => {
      const cutAt = plant?.curtailable
        ? plant.curtailmentCost
        : mostShed(problem, source, t) > 0
          ? sheddingCost
          : undefined;
      const power = forecast[t] + day[t][source];
      if (cutAt !== undefined && cutAt < sign * price) cost += cutAt * power;
      else drawn += sign * power;
    });
    return { drawn, cost: hoursOf(system) * (cost + price * drawn) };
  };
}
