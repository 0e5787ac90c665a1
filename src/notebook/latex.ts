import { total } from "../core/basics/lists";
import { rowsOf, type TextColumn } from "./table-cells";

export interface LatexOptions {
  caption?: string;
  /** For `\ref`. It needs a caption, which gives the table its number. */
  label?: string;
  /** Takes `$…$` as mathematics: everywhere, or in the caption, the header and the columns listed. */
  math?: boolean | string[];
}

const commands = (letters: string, names: string): [string, string][] =>
  names.split(/\s+/).map((name, place) => [[...letters][place], `\\${name}`]);
const scripts = (letters: string, mark: string): [string, string][] =>
  [...letters].map((letter) => [letter, mark + letter.normalize("NFKC")]);

/** Characters that pdfLaTeX knows only as mathematics. */
const SYMBOLS = new Map([
  ...commands(
    "αβγδεζηθικλμνξπρςστυφχψω",
    `alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau upsilon
     varphi chi psi omega`,
  ),
  ...commands("ΓΔΘΛΞΠΣΥΦΨΩϵϕ", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega epsilon phi"),
  ...commands(
    "∞≤≥≈≠→←↔∈∑∆√✓ℓ∂⋅⋮‖",
    "infty le ge approx ne to gets leftrightarrow in sum Delta surd surd ell partial cdot vdots Vert",
  ),
  ...[..."ΑΒΕΖΗΙΚΜΝΟΡΤΧο"].map((letter, place): [string, string] => [letter, `\\mathrm{${"ABEZHIKMNOPTXo"[place]}}`]),
  ...scripts("₀₁₂₃₄₅₆₇₈₉", "_"),
  ...scripts("⁰⁴⁵⁶⁷⁸⁹", "^"),
  ["⁻", "^-"],
  ["−", "-"],
]);

/** Characters that LaTeX would obey or misprint. Letters with accents pass as UTF-8. */
const ESCAPES = new Map(
  Object.entries({
    ...Object.fromEntries([..."&%$#_{}"].map((character) => [character, `\\${character}`])),
    ...{ "\\": "\\textbackslash{}", "~": "\\textasciitilde{}", "^": "\\textasciicircum{}", "|": "\\textbar{}" },
    ...{ "<": "\\textless{}", ">": "\\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}" },
    ...{ "`": "\\textasciigrave{}", '"': '\\texttt{"}' },
  }),
);

/**
 * A formula begins with a dollar that has no space after it, and ends with one that has no space before it and no digit
 * after it. So amounts stay text, as do the units in "cost ($)" and "price ($/MWh)".
 */
const FORMULA = /(?<!\\)\$(?![\s)/\]])((?:\\.|[^$\\])+?)(?<![\s(])\$(?!\d)/;

/** In letters: the longest cell that stays on one line, and what fits one column of two. */
const [LONGEST, COLUMN] = [40, 50];

/** A table for the booktabs package, in a float if it has a caption. Columns of sentences wrap. */
export function latexTable(columns: TextColumn[], { caption, label, math = false }: LatexOptions): string {
  const heading = math ? withFormulas : plain;
  const sizes = columns.map(({ name, cells }) =>
    cells.reduce((most, { length }) => Math.max(most, length), name.length),
  );
  const wraps = columns.map(({ cells }) => cells.some(({ length }) => length > LONGEST));
  const taken = total(sizes.map((size, place) => (wraps[place] ? 0 : size) + 2.5));
  // Such columns share what the others leave, at half an em a letter, and at least a quarter of the line.
  const width = `\\dimexpr(\\linewidth-${Math.ceil(taken / 2)}em)/${wraps.filter(Boolean).length}\\relax`;
  const box = `\\parbox[t]{\\ifdim${width}<.25\\linewidth.25\\linewidth\\else${width}\\fi}`;
  const written = columns.map((column, place) => {
    const write = math === true || (math && math.includes(column.name)) ? withFormulas : plain;
    const cells = column.cells.map((cell) => (column.numeric && powerOfTen(cell)) || write(cell));
    return { ...column, cells: wraps[place] ? cells.map((cell) => `\\wrapped{${cell}}`) : cells };
  });
  const line = (cells: string[]): string => `${cells.join(" & ")} \\\\`;
  const tabular = [
    `\\begin{tabular}{${columns.map(({ numeric }) => (numeric ? "r" : "l")).join("")}}`,
    "\\toprule",
    line(columns.map(({ name }) => heading(name))),
    "\\midrule",
    ...rowsOf(written).map(line),
    "\\bottomrule",
    "\\end{tabular}",
  ];
  const top = [`\\caption{${heading(caption ?? "")}}`, ...(label ? [`\\label{${label}}`] : [])];
  const body = wraps.includes(true) ? [`{\\def\\wrapped#1{${box}{\\raggedright#1\\strut}}%`, ...tabular, "}"] : tabular;
  // With one column on the page, table* is table.
  const float = wraps.includes(true) || taken > COLUMN ? "table*" : "table";
  const lines = caption ? [`\\begin{${float}}`, "\\centering", ...top, ...body, `\\end{${float}}`] : body;
  return ["% Needs \\usepackage{booktabs}", ...lines, ""].join("\n");
}

function plain(text: string): string {
  // A hyphen is too short for a minus sign.
  const letters = [
    ...text
      .normalize("NFC")
      .replace(/^-(?=[\d,.∞]+$)/, "−")
      .replace(/[\p{Cc}\p{Z}]/gu, (space) => (space === "\u00a0" ? space : " ")),
  ];
  const escaped = letters.map((letter) =>
    SYMBOLS.has(letter) ? `$${SYMBOLS.get(letter)}$` : (ESCAPES.get(letter) ?? letter),
  );
  // Two hyphens would join into a dash.
  return escaped.join("").replace(/-(?=-)/g, "-{}");
}

function withFormulas(text: string): string {
  const formula = (source: string): string =>
    [...source.replace(/(?<!\\)[%#&]/g, "\\$&").replace(/\s/g, " ")]
      .map(
        (letter) =>
          SYMBOLS.get(letter)
            ?.replace(/^[_^].*/, "{$&}")
            .concat(" ") ?? letter,
      )
      .join("");
  const pieces = text.split(FORMULA);
  return pieces
    .map((piece, place) => (place % 2 ? `$${formula(piece)}$` : plain(piece.replaceAll("\\$", "$"))))
    .join("");
}

function powerOfTen(cell: string): string | undefined {
  const [, digits, power] = /^(-?[\d.]+)e(-\d+)$/.exec(cell) ?? [];
  return digits && `$${digits} \\times 10^{${power}}$`;
}
