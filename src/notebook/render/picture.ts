import { readFileSync } from "node:fs";
import { Script } from "node:vm";
import type { DOMWindow } from "jsdom";
import { InputError } from "../../core/input/input-error";
import { randomStream } from "../../core/basics/random";
import { DEFAULT_WIDTH, type Figure } from "../figure";
import { FIGURE_PACKAGES, load, needPackages } from "../optional";
import { addCanvas } from "./canvas";
import { addMeasuring } from "./measure";

const NEEDS_WEBGL = /gl$|3d$|map(box)?$|^(surface|cone|streamtube|volume|isosurface|splom|parcoords)$/;

let page: DOMWindow | undefined;
let previous: Promise<unknown> = Promise.resolve();

/** Draws with plotly itself, in a simulated page, so that no browser is needed. Figures finish in the order asked. */
export function toSvg(figure: Figure): Promise<string> {
  const svg = previous.then(() => draw(figure));
  previous = svg.catch(() => undefined);
  return svg;
}

export function toPng(svg: string, zoom: number): Buffer {
  const { Resvg } = load<typeof import("@resvg/resvg-js")>("@resvg/resvg-js");
  return new Resvg(svg, { fitTo: { mode: "zoom", value: zoom }, logLevel: "off" }).render().asPng();
}

async function draw(figure: Figure): Promise<string> {
  const trace = figure.data.find(({ type }) => type !== "heatmap" && type !== "treemap" && NEEDS_WEBGL.test(type));
  if (trace) throw new InputError(`A "${trace.type}" trace needs WebGL and cannot be drawn as a picture.`);
  page ??= openPage();
  // plotly names its clip paths at random; a seed makes a saved figure the same every time.
  page.Math.random = randomStream(1);
  const size = { width: figure.layout.width ?? DEFAULT_WIDTH, height: figure.layout.height };
  // Parsed inside the page, since plotly does not take another realm's objects for plain ones.
  const url: string = await page.Plotly.toImage(page.JSON.parse(JSON.stringify(figure)), { format: "svg", ...size });
  return decodeURIComponent(url.slice(url.indexOf(",") + 1));
}

function openPage(): DOMWindow {
  needPackages("Drawing a figure", FIGURE_PACKAGES);
  const { JSDOM } = load<typeof import("jsdom")>("jsdom");
  const dom = new JSDOM("<body></body>", { runScripts: "outside-only" });
  const { window } = dom;
  Object.assign(window, { TextDecoder, TextEncoder, structuredClone, CSS: { supports: () => false } });
  window.URL.createObjectURL = () => "";
  addMeasuring(window);
  addCanvas(window);
  // Looking up a global is slow in a simulated page, so the busiest ones become local names.
  const globals = "Array, Object, Math, String, Number, Function, Symbol, ArrayBuffer, DataView, isNaN, isFinite";
  const source = readFileSync(require.resolve("plotly.js-dist"), "utf8");
  new Script(`(function (${globals}) {${source}\n}).call(this, ${globals})`).runInContext(dom.getInternalVMContext());
  return window;
}
