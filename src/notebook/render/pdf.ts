import { buffer } from "node:stream/consumers";
import type PdfDocument from "pdfkit";
import { InputError } from "../../core/input/input-error";
import { load, needPackages } from "../optional";

const FONTS = "@expo-google-fonts/arimo";
const POINTS_PER_PIXEL = 0.75;

type DrawSvg = (
  document: typeof PdfDocument,
  svg: string,
  x: number,
  y: number,
  options: {
    fontCallback(family: string, bold: boolean, italic: boolean): string;
    warningCallback(text: string): void;
  },
) => void;

/** Arimo has the widths of Arial, by which the figure was laid out, and the Greek that PDF's own fonts lack. */
function fontFile(bold: boolean, italic: boolean): string {
  const style = `${bold ? "700Bold" : "400Regular"}${italic ? "_Italic" : ""}`;
  return require.resolve(`${FONTS}/${style}/Arimo_${style}.ttf`);
}

/** A drawn figure as a page of its own size, in vectors and text. `path` is for messages. */
export async function toPdf(svg: string, title: string, path: string): Promise<Buffer> {
  needPackages("Saving a PDF", ["pdfkit", "svg-to-pdfkit", FONTS]);
  const Document = load<typeof PdfDocument>("pdfkit");
  const size = ["width", "height"].map((side) => Number(attribute(svg, side)) * POINTS_PER_PIXEL);
  // A fixed date makes a saved figure the same every time.
  const info = { Title: title, Creator: "robust-uc", CreationDate: new Date(0) };
  const document = new Document({ size, margin: 0, font: fontFile(false, false), info });
  // The shaft of an arrow has dashes of no length, which pdfkit refuses.
  const dash = document.dash.bind(document);
  document.dash = (lengths, options) => dash([lengths].flat().map((length) => length || 1e-3) as never, options);
  // plotly puts a space of no width around each superscript, which would split a search for the text.
  const plain = withVectorCells(svg).replaceAll("\u200b", "");
  const problems = new Set<string>();
  const lacking = lettersOf(plain).filter((letter) => !hasLetter(document, letter));
  if (lacking.length > 0) problems.add(`its font has no ${lacking.slice(0, 10).join(" ")}`);
  load<DrawSvg>("svg-to-pdfkit")(document, plain, 0, 0, {
    fontCallback: (_, bold, italic) => fontFile(bold, italic),
    warningCallback: (text) => problems.add(`a part cannot be converted (${text.slice(0, 80)})`),
  });
  document.end();
  if (problems.size === 0) return buffer(document);
  throw new InputError(`${path}: cannot be a PDF, since ${[...problems].join(", and ")}. Save it as .svg or .png.`);
}

/** The first value of an attribute in some markup. */
function attribute(markup: string, name: string): string | undefined {
  return new RegExp(`\\s${name}="([^"]*)"`).exec(markup)?.[1];
}

/** A heat map is an image that is itself SVG, which the converter takes only when it stands in the drawing. */
function withVectorCells(svg: string): string {
  return svg.replace(/<image\s[^>]*"data:image\/svg\+xml;base64,([^"]*)"[^>]*\/>/g, (image, content) => {
    const cells = Buffer.from(content, "base64").toString();
    const [x, y] = ["x", "y"].map((name) => attribute(image, name) ?? 0);
    const stretch = ["width", "height"].map((side) => Number(attribute(image, side)) / Number(attribute(cells, side)));
    const style = attribute(image, "style") ?? "";
    return `<g transform="translate(${x},${y}) scale(${stretch})" style="${style}">${cells.replace(/<\/?svg[^>]*>/g, "")}</g>`;
  });
}

function lettersOf(svg: string): string[] {
  const text = svg
    .replace(/<[^>]*>/g, "")
    .replace(/&#(x?)(\w+);/g, (_, hex, code) => String.fromCodePoint(parseInt(code, hex ? 16 : 10)));
  return [...new Set(text.replace(/\s/g, ""))];
}

/** pdfkit would draw an empty box for a missing letter, and has no public way to ask. */
function hasLetter(document: typeof PdfDocument, letter: string): boolean {
  const { _font: current } = document as unknown as {
    _font: { font: { hasGlyphForCodePoint(code: number): boolean } };
  };
  return current.font.hasGlyphForCodePoint(letter.codePointAt(0)!);
}
