import { tidy } from "../core/basics/tidy";
import { listedTrips } from "../core/model/read-schedule";
import type { Schedule } from "../core/plan/types";
import type { AggregatedDay } from "./model";

/** Adds to a schedule the decisions that the search's model left out. */
export function completeSchedule(schedule: Schedule, day: AggregatedDay, values: Float64Array): Schedule {
  if (day.trips) schedule.trips = listedTrips([...schedule.trips!, ...day.trips.responses(values)]);
  curtailEliminated(day, schedule);
  return schedule;
}

/** The model saw an eliminated plant at the bottom of its range. Whatever it has above that is curtailed. */
function curtailEliminated({ problem: { system, set }, rule }: AggregatedDay, { curtailment, gains }: Schedule): void {
  system.renewables.forEach(({ id }, plant) =>
    rule.outlooks.forEach(({ errors }, t) => {
      if (errors[plant].terms.size > 0 || set.lower[t][plant] === set.upper[t][plant]) return;
      curtailment[id][t] = tidy(curtailment[id][t] - set.lower[t][plant]);
      gains.push({ target: id, period: t + 1, signal: id, lag: 0, value: 1 });
    }),
  );
}
