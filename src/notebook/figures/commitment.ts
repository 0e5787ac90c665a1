import { hoursOf } from "../../core/case/time";
import { checkedOptions } from "../../core/input/checker";
import { idOf, integer } from "../../core/input/shape";
import { checkSolvedPlan } from "../../core/plan/check-plan";
import type { Plan } from "../../core/plan/types";
import { signalsOf, sourcesOf } from "../../core/problem/sources";
import type { Figure } from "../figure";
import { FRAME_NAMES, framed, frameOf, type FrameOptions } from "./frame";
import { heightFor, matrix } from "./heatmap";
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
function unitsOnShow({ case: { generators }, commitment }: Plan): { ids: string[]; note: string } {
  const all = generators.map(({ id }) => id);
  const running = all.filter((id) => commitment[id].some(Boolean));
  if (all.length <= 20 || running.length === all.length || running.length === 0) return { ids: all, note: "" };
  return { ids: running, note: ` (the ${running.length} of ${all.length} units that run)` };
}

/**
 * Each unit's gain on one signal (default: `demand`, else another island's, else the first plant) at one lag (default: 0). Grey is
 * a unit that is off.
 */
export function gains(input: Plan, options: FrameOptions & { signal?: string; lag?: number } = {}): Figure {
  const plan = checkSolvedPlan(input);
  const { renewables, loads, periods } = plan.case;
  const sources = sourcesOf(plan.case);
  const usual =
    sources.find((source) => source.signal === "demand") ?? sources.find(({ plant }) => !plant) ?? sources[0];
  const fields = {
    signal: { ...idOf(signalsOf(plan.case), "signal"), fallback: usual?.signal ?? "demand" },
    lag: integer(0, { max: plan.options.rule.memory, fallback: 0 }),
  };
  const { signal, lag } = checkedOptions("gains", options, fields, FRAME_NAMES);
  const { ids, note } = unitsOnShow(plan);
  const rowOf = (target: string, quantity = ""): string => JSON.stringify([target, quantity]);
  const rows = new Map(
    ids.map((id) => [rowOf(id), { name: id, cells: plan.commitment[id].map((on) => (on ? 0 : null)) }]),
  );
  const isLoad = new Set(loads.map(({ id }) => id));
  const isPlant = new Set(renewables.map(({ id }) => id));
  for (const { target, quantity, period, value, ...on } of plan.gains) {
    if (on.signal !== signal || on.lag !== lag) continue;
    // A plant, a device or a load gets a row only if it reacts.
    const what = quantity ?? (isLoad.has(target) ? "shed" : isPlant.has(target) ? "curtailed" : "");
    const row = rows.get(rowOf(target, what)) ?? { name: `${target} ${what}`, cells: Array(periods).fill(0) };
    row.cells[period - 1] += value;
    rows.set(rowOf(target, what), row);
  }
  const [cells, names] = [[...rows.values()].map(({ cells }) => cells), [...rows.values()].map(({ name }) => name)];
  const earlier = hoursOf(plan.case) === 1 ? `${lag} h` : lag === 1 ? "1 period" : `${lag} periods`;
  const when = lag === 0 ? "in the same period" : `${earlier} earlier`;
  const figure = matrix(`Gains on the error of ${label(signal)} ${when}${note}`, cells, names, {
    xaxis: periodAxis(plan.case),
    yTitle: rows.size > ids.length ? "What reacts" : "Unit",
    valueTitle: "MW per MW",
    x0: 1,
  });
  return framed(figure, options);
}
