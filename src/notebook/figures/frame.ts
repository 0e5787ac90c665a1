import { Checker, checkerOf } from "../../core/input/checker";
import { type Figure, plainText } from "../figure";
import { axisKeys } from "./placement";
import type { Layout } from "./style";

/** The ends of an axis, in the data's units also where it is logarithmic. An end that is null follows the data. */
export type Range = readonly (number | null)[];

/** What every figure takes. Titles are plain text. */
export interface FrameOptions {
  title?: string;
  xTitle?: string;
  yTitle?: string;
  xRange?: Range;
  yRange?: Range;
  /** In pixels. */
  width?: number;
  height?: number;
}

export const FRAME_NAMES = ["title", "xTitle", "yTitle", "xRange", "yRange", "width", "height"];
export const SIZES = { min: 100, max: 10_000 };

/** The options of a figure that has no others. A number is the index passed by `plans.map(figures.commitment)`. */
export function frameOf(caller: string, options: FrameOptions | number): FrameOptions {
  if (typeof options === "number") return {};
  checkerOf(caller, options, FRAME_NAMES).finish();
  return options;
}

/** Gives a figure the titles, ranges and size asked for. Those of an axis go to every panel. */
export function framed(figure: Figure, options: FrameOptions): Figure {
  const checker = new Checker();
  const layout = { ...figure.layout };
  const text = (name: "title" | "xTitle" | "yTitle"): string | undefined => {
    const value = options[name];
    if (value === undefined) return undefined;
    checker.read(name, value, { type: "text" });
    return plainText(String(value));
  };
  const title = text("title");
  if (title !== undefined) {
    // Panels have titles of their own, which the figure's must clear.
    const top = layout.meta?.isPanels ? { y: 1, yref: "container", yanchor: "top", pad: { t: 12 } } : {};
    if (title && !layout.title?.text) layout.margin = { ...layout.margin, t: layout.margin.t + 28 };
    layout.title = { ...layout.title, text: title, ...top };
  }
  for (const side of ["x", "y"] as const) {
    const [words, range] = [text(`${side}Title`), options[`${side}Range`]];
    for (const key of axisKeys(layout, side)) {
      layout[key] = { ...layout[key], ...(range !== undefined && ranged(checker, `${side}Range`, range, layout[key])) };
      if (words !== undefined) layout[key].title = { ...layout[key].title, text: words };
    }
  }
  for (const name of ["width", "height"] as const) {
    if (options[name] !== undefined && checker.number(name, options[name], SIZES)) layout[name] = options[name];
  }
  checker.finish();
  return { ...figure, layout };
}

function ranged(checker: Checker, name: string, range: Range, { type, range: own }: Layout): Layout | false {
  const isEnd = (end: unknown): boolean => end === null || Number.isFinite(end);
  if (!Array.isArray(range) || range.length !== 2 || !range.every(isEnd)) {
    return checker.fail(name, "expected two ends, such as [0, 100], or [0, null] to let one follow the data.");
  }
  if (type === "log" && range.some((end) => end !== null && end <= 0)) {
    return checker.fail(name, "the ends of a logarithmic axis are above 0.");
  }
  const [low, high] = range.map((end, side) => (end === null ? own?.[side] : type === "log" ? Math.log10(end) : end));
  if (low !== undefined && high !== undefined) return { range: [low, high] };
  return { autorangeoptions: { minallowed: low, maxallowed: high } };
}
