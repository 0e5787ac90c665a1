import { InputError } from "../core/input/input-error";
import { checkerOf } from "../core/input/checker";

/** A plotly figure as plain data; https://plotly.com/javascript/reference/ lists the attributes. */
export interface Figure {
  /* eslint-disable @typescript-eslint/no-explicit-any -- open, so that a cell can change `layout.xaxis.range` */
  data: Record<string, any>[];
  layout: Record<string, any>;
  config?: Record<string, any>;
  /* eslint-enable @typescript-eslint/no-explicit-any */
}

export const PLOTLY_MIME = "application/vnd.plotly.v1+json";
export const DEFAULT_WIDTH = 800;
export const DEFAULT_HEIGHT = 420;
export const FONT_SIZE = 13;

/** Left to itself, plotly offers a button that uploads the chart, and with it the user's data. */
export const CONFIG = Object.freeze({
  showSendToCloud: false,
  showEditInChartStudio: false,
  showLink: false,
  displaylogo: false,
});

/** Makes a user's name safe in a plotly label, which would otherwise read tags, `$…$` and `%{…}` in it. */
export function plainText(name: string): string {
  return name.replace(/[&<>$]|%(?=\{)/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A checked copy in pure JSON, with the height, font and config that the picture and the live figure must share. */
export function completeFigure(figure: Figure): Figure {
  if (!Array.isArray(figure?.data)) throw new InputError("A figure is { data: [traces], layout: { … } }.");
  checkerOf("figure", figure, ["data", "layout", "config"]).finish();
  const layout = {
    height: DEFAULT_HEIGHT,
    ...figure.layout,
    font: { family: "Arial, Liberation Sans, Helvetica, sans-serif", ...figure.layout?.font },
  };
  const config = { ...CONFIG, ...figure.config };
  const text = JSON.stringify({ data: figure.data, layout, config }, (key, value) => {
    // plotly drops a title that is a bare string without a word.
    if (key === "title" && typeof value === "string") return { text: value };
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  });
  return JSON.parse(text);
}

/** Words for readers who get no picture. */
export function describeFigure({ layout }: Figure): string {
  const axes = [layout.yaxis?.title?.text, layout.xaxis?.title?.text].filter(Boolean).join(" against ");
  const words = String(layout.title?.text || axes)
    .replace(/<br\s*\/?>/gi, " ")
    .replace(/<\/?[a-z][^>]*>/gi, "")
    .replace(/&#(\d{1,5});/g, (_, code) => String.fromCodePoint(Number(code)));
  return words ? `Figure: ${words}` : "Figure";
}
