import { type Checker, checkerOf } from "../../core/input/checker";
import { shown } from "../../core/input/problems";
import type { Word } from "../../core/input/word";
import { type Figure, plainText } from "../figure";
import type { TableData } from "../table-cells";
import { checkedColumns, checkNumbers } from "./columns";
import { FRAME_NAMES, framed, type FrameOptions } from "./frame";
import { marksShape, type Mark, markShape } from "./marks";
import { colourOf, coloursFor, faded, palette } from "./palette";
import {
  axis,
  bandTrace,
  DASHES,
  grouped,
  label,
  type Layout,
  nameAxis,
  periodTicks,
  styled,
  SYMBOLS,
  type Trace,
} from "./style";

const KINDS = ["line", "curve", "step", "region", "scatter", "bar", "stacked"] as const;
type Kind = (typeof KINDS)[number];

export interface ChartOptions extends FrameOptions {
  /** The column along the bottom: numbers or names. */
  x: string;
  /** The column to draw, or several for a series each. Null leaves a gap. */
  y: string | string[];
  /** A column whose values each get a series. */
  by?: string;
  /** For all series, or by series. Default: `line`. A `curve` has no markers, and a `region` is closed and shaded. */
  kind?: Word<Kind> | Record<string, Word<Kind>>;
  /** Two columns, low and high, that bound a band around a line, or error bars on points and bars. */
  band?: string[];
  /** The axes that show fractions as percentages. */
  percent?: Word<"x" | "y" | "xy">;
  /** The axes that are logarithmic. */
  log?: Word<"x" | "y" | "xy">;
  /** #RRGGBB or a name in the palette, for all series or by series. Models and kinds of source have theirs already. */
  colours?: string | Record<string, string>;
  /** Labelled lines across the plot. */
  marks?: Mark[];
  /** A figure with one pair of axes, whose traces are drawn underneath. */
  over?: Figure;
}

const NAMES = ["x", "y", "by", "kind", "band", "percent", "log", "colours", "marks", "over", ...FRAME_NAMES];

/**
 * A line, scatter or bar figure from rows, in the house style.
 *
 * @example figures.chart(rows, { x: "level", y: "cost", by: "model", percent: "x", yTitle: "Cost ($)" });
 */
export function chart(data: TableData, options: ChartOptions): Figure {
  const columns = checkChart(data, options);
  const { x, by, band, kind = "line", marks = [], over } = options;
  const ys = [options.y].flat();
  const across = columns.get(x)!;
  const names = across.some((value) => value != null && typeof value !== "number") && [...new Set(across.map(String))];
  const groups = grouped([...across.keys()], (row) => (by === undefined ? "" : columns.get(by)![row]));
  const series = [...groups].flatMap(([group, rows]) =>
    ys.map((y) => ({ y, rows, name: by === undefined ? y : ys.length > 1 ? `${group}, ${y}` : group })),
  );
  const kinds = series.map(({ name }) =>
    typeof kind === "string" ? kind : Object.hasOwn(kind, name) ? kind[name] : "line",
  );
  const chosen = options.colours;
  const taken = over?.data.map(({ line, marker }) => line?.color ?? marker?.color) ?? [];
  const free = Object.values(palette).filter((colour) => !taken.includes(colour));
  const colours = coloursFor(
    series.map(({ name }) => name),
    typeof chosen === "string" ? Object.fromEntries(series.map(({ name }) => [name, chosen])) : chosen,
    free.length > 0 ? free : undefined,
  );
  const traces = series.flatMap(({ y, rows, name }, place): Trace[] => {
    const pick = (column: string): number[] => rows.map((row) => (columns.get(column)![row] ?? NaN) as number);
    const [xs, values] = [names ? pick(x).map((value) => names.indexOf(String(value))) : pick(x), pick(y)];
    const [low, high] = band?.map(pick) ?? [];
    const [color, legendgroup] = [colours[place], `series ${plainText(name)}`];
    const trace = {
      x: xs,
      y: values,
      name: label(name),
      legendgroup,
      showlegend: series.length > 1 || (over !== undefined && by !== undefined),
      ...look(kinds[place] as Kind, color, place, rows.length),
    };
    if (!band) return [trace];
    if (["line", "curve", "step"].includes(kinds[place])) {
      const line = { width: 0, ...(kinds[place] === "step" && { shape: "hvh" }) };
      return [bandTrace(xs, low, high, color, { legendgroup, line }), trace];
    }
    const [array, arrayminus] = [high, low].map((ends) => ends.map((end, row) => Math.abs(end - values[row])));
    return [{ ...trace, error_y: { array, arrayminus, thickness: 1.2, ...(kinds[place] === "scatter" && { color }) } }];
  });
  const all = [...(over?.data ?? []), ...traces];
  const figure = styled("", all, {
    xaxis: names
      ? nameAxis(plainText(x), names, 40)
      : axis(plainText(x), { showgrid: false, ...scale("x", all, options) }),
    yaxis: axis(plainText(ys.join(", ")), scale("y", all, options)),
    barmode: kinds.includes("stacked") ? "relative" : (over?.layout?.barmode ?? "group"),
    legend: { traceorder: "normal", tracegroupgap: 0 },
    shapes: [...(over?.layout?.shapes ?? []), ...marks.map((mark) => markShape(mark, spanOf(valuesOn("x", all))))],
    annotations: [...(over?.layout?.annotations ?? [])],
    meta: { x },
    ...(all.some(({ showlegend }) => showlegend) && { showlegend: true }),
  });
  return framed(figure, options);
}

function look(kind: Kind, color: string, place: number, points: number): Trace {
  if (kind === "bar" || kind === "stacked") return { type: "bar", marker: { color } };
  const symbol = SYMBOLS[place % SYMBOLS.length];
  if (kind === "scatter")
    return { mode: "markers", marker: { color, symbol, size: points > 50 ? 5 : 9, opacity: 0.8 } };
  const line = { color, width: 2, dash: DASHES[place % DASHES.length], ...(kind === "step" && { shape: "hvh" }) };
  if (kind === "region") return { mode: "lines", line, fill: "toself", fillcolor: faded(color, 0.13) };
  // A single point makes no line.
  const isMarked = points === 1 || (kind === "line" && points <= 25);
  return { mode: isMarked ? "lines+markers" : "lines", line, marker: { color, symbol, size: 6 } };
}

function valuesOn(side: "x" | "y", traces: Trace[]): number[] {
  return traces.flatMap((trace) => Array.from<number>(trace[side] ?? [])).filter(Number.isFinite);
}

function spanOf(values: number[]): number[] {
  return [Math.min, Math.max].map((end) => values.reduce((found, value) => end(found, value), values[0] ?? 0));
}

/** Ticks that suit the values: none between whole numbers, and powers of ten where there are many. */
function scale(side: "x" | "y", traces: Trace[], options: ChartOptions): Layout {
  const marked = (options.marks ?? []).flatMap((mark) => mark[side] ?? []);
  const values = [...valuesOn(side, traces), ...marked];
  const [isPercent, isLog] = [options.percent, options.log].map((sides) => sides?.includes(side));
  const format = isPercent ? { tickformat: ".2~%" } : {};
  const ends = spanOf(isLog ? values.filter((value) => value > 0) : values);
  const range = options[`${side}Range`];
  const [least, most] = ends.map((end, place) => range?.[place] ?? end);
  if (isLog) {
    const decades = Math.log10(most / least) || 0;
    if (decades > 5) return { ...format, type: "log", dtick: Math.ceil(decades / 7), exponentformat: "power" };
    return { ...format, type: "log", dtick: decades > 2.5 ? 1 : "D2", minorloglabels: "complete" };
  }
  if (isPercent || !values.every(Number.isInteger)) return format;
  if (side === "x" && options.x === "period") return periodTicks(most - least + 1);
  // Bars reach to 0, wherever their values lie.
  const hasBars = side === "y" && traces.some(({ type }) => type === "bar");
  const length = hasBars ? Math.max(0, most) - Math.min(0, least) : most - least;
  const isExact = options.band === undefined && !options.marks?.some(({ slope }) => slope !== undefined);
  return isExact && length <= (side === "x" ? 10 : 4) ? { dtick: 1 } : {};
}

function checkChart(data: TableData, options: ChartOptions): Map<string, unknown[]> {
  const checker = checkerOf("chart", options, NAMES);
  const { x, y, by, band, kind = "line", colours = {}, marks = [], over } = options;
  for (const [place, each] of bySeries(checker, "kind", kind)) checker.oneOf(place, each, KINDS, "kind");
  for (const [place, colour] of bySeries(checker, "colour", colours)) {
    const expected = `expected #RRGGBB or one of ${Object.keys(palette).join(", ")}`;
    if (!colourOf(colour)) checker.fail(place, `${expected}, not ${shown(colour)}.`);
  }
  for (const name of ["percent", "log"] as const) checker.oneOf(name, options[name] ?? "x", ["x", "y", "xy"], "axis");
  if (band !== undefined && (!Array.isArray(band) || band.length !== 2 || [y].flat().length > 1)) {
    checker.fail("band", `expected two columns, such as ["low", "high"], around a single y.`);
  }
  checker.read("marks", marks, marksShape(options.log !== undefined));
  if (over !== undefined && (!Array.isArray(over?.data) || over.layout?.yaxis2)) {
    checker.fail("over", "expected a figure with one pair of axes, such as another chart.");
  }
  const drawn = [y, band ?? []].flat();
  const wanted = Object.entries({ x: [x], y: [y].flat(), by: [by ?? []].flat(), band: [band ?? []].flat() });
  const columns = checkedColumns(
    checker,
    data,
    wanted.flatMap(([option, list]) => list.map((name): [string, unknown] => [option, name])),
  );
  for (const name of drawn) checkNumbers(checker, name, columns.get(name)!);
  checker.finish();
  return columns;
}

/** The values of an option that is one word for all series or an object by series, each with its place for messages. */
function bySeries(checker: Checker, name: string, option: string | Record<string, string>): [string, string][] {
  if (typeof option === "string") return [[name, option]];
  return checker.object(name, option) ? Object.entries(option).map(([key, each]) => [`${name} of ${key}`, each]) : [];
}
