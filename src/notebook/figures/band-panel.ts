import type { Band } from "../../core/plan/bands";
import type { Figure } from "../figure";
import { coloursFor, palette } from "./palette";
import {
  axis,
  bandTrace,
  DASHES,
  edgesOf,
  endOf,
  type Horizon,
  label,
  periodAxis,
  periodsOf,
  steps,
  styled,
  SYMBOLS,
  type Trace,
} from "./style";

export interface BandPanel {
  /** Plotly's text. */
  title: string;
  yTitle: string;
  colour: string;
  /** One for each period. */
  band: Band[];
  /** What the legend calls the middle line. */
  nominal: string;
  /** And the band. */
  range?: string;
  paths: { name: string; values: number[] }[];
  /** Null where there is none. */
  limits?: (number | null)[][];
  /** Makes the values those at the end of each period, as of stored energy, and is the one before the first. */
  start?: number;
}

/** Paths lie on top of bands, so they avoid the colours of the first units. */
const PATH_COLOURS = [palette.ink, palette.green, palette.orange, palette.sky, palette.grey];

/** One quantity over the day: its band, its planned value, its limits and its path in each scenario. */
export function bandPanel(horizon: Horizon, panel: BandPanel): Figure {
  const { title, yTitle, colour, band, nominal, paths, range = "guaranteed band", limits = [], start } = panel;
  const x = periodsOf(band.length);
  const [low, middle, high] = (["low", "nominal", "high"] as const).map((side) => band.map((row) => row[side]));
  const edges = edgesOf(x);
  const ends = [0, ...x].map(endOf);
  const [along, through] = start === undefined ? [edges, x] : [ends, ends];
  const held = (values: number[]): number[] => (start === undefined ? steps(values) : [start, ...values]);
  const entry = (name: string): Trace => ({ name, legendgroup: name, showlegend: true });
  const colours = coloursFor(
    paths.map(({ name }) => name),
    {},
    PATH_COLOURS,
  );
  const traces: Trace[] = [
    bandTrace(along, held(low), held(high), colour, entry(range)),
    { x: along, y: held(middle), mode: "lines", line: { color: colour, width: 2 }, ...entry(nominal) },
    ...limits.map((values, place) => ({
      x: edges,
      y: steps(values),
      mode: "lines",
      line: { color: palette.grey, width: 1.2, dash: "dash" },
      ...entry("limit"),
      showlegend: place === 0,
    })),
    ...paths.map(({ name, values }, place) => ({
      x: through,
      y: start === undefined ? values : held(values),
      mode: x.length > 48 ? "lines" : "lines+markers",
      line: { color: colours[place], width: 1, dash: DASHES[place % DASHES.length] },
      marker: { symbol: SYMBOLS[place % SYMBOLS.length], size: 5.5 },
      ...entry(label(name)),
    })),
  ];
  return styled(title, traces, {
    xaxis: periodAxis(horizon),
    yaxis: axis(yTitle),
    legend: { traceorder: "normal", tracegroupgap: 0 },
  });
}
