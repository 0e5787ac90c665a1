import { extname } from "node:path";
import { InputError } from "../core/input/input-error";
import { writeWhole } from "../formats/write-file";
import { currentKernel, type MimeBundle } from "./display";
import { completeFigure, describeFigure, PLOTLY_MIME, type Figure } from "./figure";
import { fittedTo } from "./narrow";
import { toPdf } from "./render/pdf";
import { toPng, toSvg } from "./render/picture";

/** 3,200 pixels at the default width: over 450 dots an inch across a printed page. */
const PRINT_ZOOM = 4;

export function drawable(figure: Figure): Figure {
  const complete = completeFigure(figure);
  return fittedTo(complete.layout.width ?? Infinity, complete);
}

/** Shows a figure: interactive where the viewer knows plotly, and as a picture elsewhere. Needs no network. */
export async function plot(figure: Figure): Promise<void> {
  const complete = drawable(figure);
  const words = describeFigure(complete);
  const kernel = currentKernel();
  if (!kernel) return console.log(`${words} (outside a notebook, write it with saveFigure(figure, "figure.svg"))`);
  const shown = figureBundle(complete).then((bundle) => kernel.display(bundle));
  kernel.waitFor(shown);
  return shown;
}

/** The output for a figure that `drawable` has prepared. */
export async function figureBundle(complete: Figure): Promise<MimeBundle> {
  const png = toPng(await toSvg(complete), 1).toString("base64");
  return { [PLOTLY_MIME]: complete, "image/png": png, "text/plain": describeFigure(complete) };
}

/** Writes a figure as .pdf or .svg, or as .png at print resolution. Its `width` and `height` set its shape. */
export async function saveFigure(figure: Figure, path: string): Promise<void> {
  if (typeof path !== "string") throw new InputError("saveFigure: give the figure first, then the path of a file.");
  const format = extname(path).toLowerCase();
  if (![".pdf", ".svg", ".png"].includes(format)) {
    throw new InputError(`${path}: a figure is saved as .pdf, .svg or .png.`);
  }
  const complete = drawable(figure);
  const svg = await toSvg(complete);
  if (format === ".pdf") return writeWhole(path, await toPdf(svg, describeFigure(complete), path));
  await writeWhole(path, format === ".svg" ? svg : toPng(svg, PRINT_ZOOM));
}
