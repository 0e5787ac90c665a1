import { hoursOf } from "../case/time";
import { firstFew, total } from "../basics/lists";
import type { Operation } from "./operation";
import { Quantity } from "./quantity";
import { plannedScenario } from "./scenario";

/** What a schedule does that the model allows, but that its reader may not expect. */
export function scheduleWarnings(operation: Operation): string[] {
  return [
    ...slackWarnings(operation),
    ...restartWarnings(operation),
    ...roundTripWarnings(operation),
    ...createdEnergyWarnings(operation),
  ];
}

/** A plan that sheds load, overloads a line or lacks reserve says so, with the amounts. */
function slackWarnings({ problem, schedule, series }: Operation): string[] {
  const hours = hoursOf(problem.system);
  const warnings: string[] = [];
  const shedding = series.flatMap(({ kind, values }) => (kind === "load" ? values : []));
  if (shedding.length > 0) {
    const shed = shedding.reduce((all, each) => all.add(each, hours), new Quantity());
    const [planned, highest] = [shed.at(plannedScenario(problem)), shed.extreme(problem.set, 1)];
    const worst = highest > planned + 1e-6 ? ` at the forecast, and up to ${amount(highest)} MWh within the set` : "";
    const loads = firstFew(Object.keys(schedule.shedding!), 5);
    // A smaller amount is the solver's round-off.
    if (highest > 1e-6) warnings.push(`The plan sheds ${amount(planned)} MWh of load${worst}: ${loads}.`);
  }
  if (schedule.overload) {
    const lines = Object.entries(schedule.overload).map(
      ([id, series]) => `${id} by up to ${amount(Math.max(...series))} MW`,
    );
    const energy = hours * total(Object.values(schedule.overload).flat());
    warnings.push(`The plan overloads lines by ${amount(energy)} MWh in all: ${firstFew(lines, 5)}.`);
  }
  for (const [side, series] of Object.entries(schedule.reserveShortfall ?? {}))
    warnings.push(`The ${side} reserve falls short by up to ${amount(Math.max(...series))} MW.`);
  return warnings;
}

/** Start and stop limits replace the ramps, so a short pause can take a unit further than it could ramp in that time. */
function restartWarnings({ problem, output, starts, stops }: Operation): string[] {
  const planned = plannedScenario(problem);
  return problem.system.generators.flatMap(({ id, rampUp = Infinity, rampDown = Infinity, initialPower }, unit) => {
    for (const [start, isStart] of starts[unit].entries()) {
      const stop = stops[unit].lastIndexOf(1, start);
      const before = stop === 0 ? initialPower : output[unit][stop - 1]?.at(planned);
      if (!isStart || before === undefined) continue;
      const after = output[unit][start].at(planned);
      const allowed = (after > before ? rampUp : rampDown) * (start - stop + 1) * hoursOf(problem.system);
      if (Math.abs(after - before) <= allowed + 1e-5) continue;
      return (
        `Unit ${id} stops in period ${stop + 1} and restarts in period ${start + 1}, and so moves by ` +
        `${amount(Math.abs(after - before))} MW where its ramp allows ${amount(allowed)}. If it cannot, give it a longer ` +
        `minDown or a lower ${Math.abs(after) > Math.abs(before) ? "startupLimit" : "shutdownLimit"}, which defaults to an hour's ramp.`
      );
    }
    return [];
  });
}

/** Two opposite decisions may share a period. Where that loses energy, a plan can use it to be rid of a surplus. */
function roundTripWarnings(operation: Operation): string[] {
  const { problem } = operation;
  const planned = plannedScenario(problem);
  const burning = problem.devices.flatMap(({ id, roundTrip }) => {
    if (!roundTrip) return [];
    const { share, action, remedy } = roundTrip;
    const [out, back] = [roundTrip.out, roundTrip.back].map((name) =>
      operation.of(id, name)!.map((each) => each.at(planned)),
    );
    const sent = hoursOf(problem.system) * total(out.map((power, t) => Math.min(power, back[t] / share)));
    const lost = sent * (1 - share);
    const amounts = `${amount(sent)} MWh go out and ${amount(sent - lost)} come back, which burns ${amount(lost)} MWh`;
    return lost > 1e-6 ? `${action} at once: at the forecast, ${amounts}. ${remedy}` : [];
  });
  return burning.length > 5
    ? [...burning.slice(0, 4), `${burning.length - 4} more devices burn energy in that way.`]
    : burning;
}

/** A flow with a loss turns that loss into a gain when it is negative, as the links of PyPSA and MATPOWER do. */
function createdEnergyWarnings(operation: Operation): string[] {
  const { problem } = operation;
  const planned = plannedScenario(problem);
  const creating = problem.devices.flatMap(({ id, decisions }) =>
    Object.entries(decisions).flatMap(([name, { injects = {} }]) => {
      const weights = Object.values(injects);
      const loss = -total(weights);
      if (loss <= 0 || !weights.some((weight) => weight > 0)) return [];
      const reversed = total(operation.of(id, name)!.map((each) => Math.max(0, -each.at(planned))));
      const created = hoursOf(problem.system) * loss * reversed;
      return created > 1e-4 ? `${id} creates ${amount(created)} MWh` : [];
    }),
  );
  if (creating.length === 0) return [];
  return [
    `A negative flow turns a loss into a gain, so at the forecast ${firstFew(creating, 5)}. ` +
      "Use one link for each direction to have a loss both ways.",
  ];
}

function amount(value: number): number {
  return Number(value < 1 ? Math.max(0, value).toPrecision(2) : value.toFixed(2));
}
