import { checkSolvedPlan } from "../../core/plan/check-plan";
import type { Plan } from "../../core/plan/types";
import type { Figure } from "../figure";
import { framed, frameOf, type FrameOptions } from "./frame";
import { heightFor } from "./heatmap";
import { palette, unitColour } from "./palette";
import { label, nameAxis, periodAxis, periodsOf, styled, type Trace } from "./style";

type Run = { row: number; first: number; last: number };

const FORCED = [
  [1, "forced on", 0.12, palette.ink],
  [0, "forced off", 0.7, "#dddddd"],
] as const;

/** A bar for each run of periods in which a unit is on, and a mark on those in which its status is forced. */
export function commitment(input: Plan, options: FrameOptions | number = {}): Figure {
  const plan = checkSolvedPlan(input);
  const frame = frameOf("commitment", options);
  const { generators, periods } = plan.case;
  const { ids, note } = unitsOnShow(plan);
  const places = ids.map((id) => generators.findIndex((unit) => unit.id === id));
  const barsOf = (runs: Run[], width: number, color: string): Trace => ({
    type: "bar",
    orientation: "h",
    base: runs.map(({ first }) => first - 0.5),
    x: runs.map(({ first, last }) => last - first + 1),
    y: runs.map(({ row }) => row),
    width,
    marker: { color },
    hovertext: runs.map(({ row, first, last }) => `${label(ids[row])}: periods ${first} to ${last}`),
    hoverinfo: "text",
    showlegend: false,
  });
  const bars = ids.map((id, row) => barsOf(runsOf(plan.commitment[id], 1, row), 0.7, unitColour(places[row])));
  for (const [status, name, width, color] of FORCED) {
    const runs = places.flatMap((place, row) => {
      const { forced = null } = generators[place];
      return runsOf(Array.isArray(forced) ? forced : periodsOf(periods).map(() => forced), status, row);
    });
    if (runs.length > 0) bars.push({ ...barsOf(runs, width, color), name, showlegend: true });
  }
  const figure = styled(`When each unit is on${note}`, bars, {
    xaxis: { ...periodAxis(plan.case), showgrid: true },
    yaxis: nameAxis("Unit", ids, 50, {
      range: [ids.length - 0.5, -0.5],
      ...(ids.length > 30 && { tickfont: { size: 10 } }),
    }),
    barmode: "overlay",
    showlegend: bars.length > ids.length,
    height: heightFor(ids.length),
  });
  return framed(figure, frame);
}

/** The runs of periods, counted from 1, in which a series has a status. */
function runsOf(series: (number | null)[], status: number, row: number): Run[] {
  const periods = periodsOf(series.length).filter((period) => series[period - 1] === status);
  const lasts = periods.filter((period) => series[period] !== status);
  return periods
    .filter((period) => series[period - 2] !== status)
    .map((first, run) => ({ row, first, last: lasts[run] }));
}

/** A long list of units is shown without those that never run. */
export function unitsOnShow({ case: { generators }, commitment }: Plan): { ids: string[]; note: string } {
  const all = generators.map(({ id }) => id);
  const running = all.filter((id) => commitment[id].some(Boolean));
  if (all.length <= 20 || running.length === all.length || running.length === 0) return { ids: all, note: "" };
  return { ids: running, note: ` (the ${running.length} of ${all.length} units that run)` };
}
