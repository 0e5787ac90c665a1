import ts from "typescript";
import { InputError, suggestion } from "../../src/core/input/input-error";
import { hasTag, wholeText, type Cell, type Notebook } from "../../src/notebook/notebook-file";

/** Other values for some parameters. A string is TypeScript, such as "box(0.3)"; anything else stands for itself. */
export type Values = Record<string, unknown>;

const asCode = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

export function describeValues(values: Values): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}=${asCode(value)}`)
    .join(" ");
}

/**
 * The notebook as a reader would leave it who typed these values into the cell tagged `parameters`. They replace the
 * old ones in place, so that what the same cell derives from them follows.
 */
export function withValues(name: string, notebook: Notebook, values: Values): Notebook {
  const known = notebook.cells.flatMap(parametersIn).map((parameter) => parameter.name);
  for (const wanted of Object.keys(values).filter((key) => !known.includes(key))) {
    const hint = known.length > 0 ? suggestion(wanted, known) : 'No cell with the tag "parameters" declares any.';
    throw new InputError(`${name} has no parameter "${wanted}". ${hint}`);
  }
  const cells = notebook.cells.map((cell) => {
    const changed = parametersIn(cell).filter((parameter) => Object.hasOwn(values, parameter.name));
    const source = changed.reduceRight(
      (text, { name, start, end }) => text.slice(0, start) + asCode(values[name]) + text.slice(end),
      wholeText(cell.source),
    );
    return changed.length > 0 ? { ...cell, source } : cell;
  });
  return { ...notebook, cells };
}

/** Each name that a tagged cell declares, and where its value is written. */
function parametersIn(cell: Cell): { name: string; start: number; end: number }[] {
  if (cell.cell_type !== "code" || !hasTag(cell, "parameters")) return [];
  const file = ts.createSourceFile("cell.ts", wholeText(cell.source), ts.ScriptTarget.Latest);
  return file.statements
    .filter(ts.isVariableStatement)
    .flatMap((statement) => statement.declarationList.declarations)
    .flatMap(({ name, initializer: value }) =>
      ts.isIdentifier(name) && value ? [{ name: name.text, start: value.getStart(file), end: value.end }] : [],
    );
}
