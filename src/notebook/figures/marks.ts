import { anything, listOf, number, record, type Shape } from "../../core/input/shape";
import { plainText } from "../figure";
import type { Layout } from "./style";

/** A labelled line across the plot: upright at `x`, level at `y`, or with a `slope` from the height `y` (0) at x = 0. */
export interface Mark {
  x?: number;
  y?: number;
  slope?: number;
  label?: string;
}

export function marksShape(isLogarithmic: boolean): Shape {
  const fault = ({ x, y, slope }: Mark): string | false => {
    if (slope === undefined) return (x ?? y ?? null) === null && "needs x or y.";
    if (x !== undefined) return "a line with a slope takes y, its height at x = 0, and no x.";
    return isLogarithmic && "a line with a slope needs axes that are not logarithmic.";
  };
  const value: Shape = { type: "any", pick: (given) => (given === null ? anything : number()) };
  return listOf(record({ x: value, y: value, slope: number(), label: anything }, { fault }));
}

/** `span` is the least and the greatest x of the data, between which a sloping line is drawn. */
export function markShape({ x, y = 0, slope, label = "" }: Mark, [x0, x1]: number[] = []): Layout {
  const words = { text: ` ${plainText(String(label))} `, font: { size: 12, color: "#555555" }, yanchor: "top" };
  const shape = { type: "line", line: { color: "#555555", width: 1, dash: "dot" } };
  if (slope !== undefined) {
    const ends = { xref: "x", x0, x1, yref: "y", y0: y + slope * x0, y1: y + slope * x1 };
    return { ...shape, ...ends, label: { ...words, textposition: "end", xanchor: "right" } };
  }
  const ends =
    x === undefined
      ? { xref: "x domain", x0: 0, x1: 1, yref: "y", y0: y, y1: y }
      : { xref: "x", x0: x, x1: x, yref: "y domain", y0: 0, y1: 1 };
  const corner = { textposition: "end", textangle: 0, xanchor: x === undefined ? "right" : "left" };
  return { ...shape, ...ends, label: { ...words, ...corner } };
}
