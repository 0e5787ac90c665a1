import { InputError } from "../../core/input/input-error";
import { limits } from "../../core/case/limits";
import { Problems, shown } from "../../core/input/problems";
import { splitBy } from "../../core/basics/lists";
import { continuation, type Statement, statementsOf } from "./statements";

export interface MatrixRow {
  /** Such as `case.m, line 40 (gen row 2)`. */
  place: string;
  /** From 1, as MATPOWER counts. */
  number: number;
  values: number[];
}

/** The columns that each table must have. */
const widths = { bus: 5, gen: 10, branch: 11, gencost: 4, dcline: 17, dclinecost: 4 };
type MatrixName = keyof typeof widths;

export interface MatpowerFile extends Record<MatrixName, MatrixRow[]> {
  name?: string;
  baseMVA: number;
  /** The fields that hold something and are not read. */
  otherFields: string[];
}

const used = ["version", "baseMVA", ...Object.keys(widths)];
const optional = ["version", "dcline", "dclinecost"];
const numeral = /^[+-]?((\d+(\.\d*)?|\.\d+)([eEdD][+-]?\d+)?|[Ii]nf|NaN|nan)$/;
const valueOf = (text: string): number => Number(text.replace(/inf/i, "Infinity").replace(/d/i, "e"));

const declaration = /^(end|endfunction|define_constants|\[[\w\s,~]*\]\s*=\s*idx_\w+(\(\))?)$/;
const nothing = /^\s*(\[\s*\]|\{\s*\})\s*$/;

const costAdvice = (prefix: string): string =>
  `is missing, so no unit has a cost. Add a row for each row of gen: "${prefix}gencost = [2 0 0 2 30 0; …];" ` +
  "prices the first unit at 30 a MWh.";

/** The tables of a MATPOWER file. It is read as data: any statement that could change them is refused. */
export function parseMatpower(source: string, path: string): MatpowerFile {
  const statements = statementsOf(source, path);
  const head = /^function\s*\[?([\w\s,]+)\]?\s*=\s*(\w+)/.exec(statements[0]?.text.slice(0, 300) ?? "");
  const outputs = head?.[1].match(/\w+/g) ?? ["mpc"];
  // Version 1 returns each table in a variable of its own.
  const isVersion1 = outputs.length > 1;
  const prefix = isVersion1 ? "" : `${outputs[0]}.`;
  const assigned = new Map<string, Statement>();
  const otherFields = new Set<string>();
  const code: Statement[] = [];
  for (const { line, text } of statements.slice(/^function\b/.test(statements[0]?.text) ? 1 : 0)) {
    const [start = "", field, equals] =
      (text.startsWith(prefix) && /^(\w+)(\s*=)?/.exec(text.slice(prefix.length))) || [];
    const value = text.slice(prefix.length + start.length);
    if (used.includes(field)) {
      if (equals && !assigned.has(field)) assigned.set(field, { line, text: value });
      else code.push({ line, text });
    } else if (field && (!isVersion1 || (equals && !/^(ijs|lu|Cw_fparm)$/.test(field)))) {
      if (!nothing.test(value)) otherFields.add(field);
    } else if (text.trim() === "return" && code.length === 0) break;
    else if (!declaration.test(text.trim()) && !isHelper(text, outputs)) code.push({ line, text });
  }
  const refuse = ({ line, text }: Statement): never => {
    throw new InputError(
      `${path}, line ${line}: ${shown(text.replace(/\s+/g, " ").trim())} is code, which may change the tables and is never run. ` +
        "Load the case in MATPOWER and write it again with savecase.",
    );
  };
  const suspect = code.find(({ text }) => text.startsWith(prefix)) ?? code[0];
  if (suspect && (assigned.size > 0 || (!isVersion1 && code.some(({ text }) => /^mpc\b/.test(text))))) refuse(suspect);
  if (!["bus", "gen", "branch"].some((name) => assigned.has(name))) {
    const found = /^[ \t]*Bus\.con\b/m.test(source) ? "is a PSAT file, not" : "is not";
    throw new InputError(
      `${path}: ${found} a MATPOWER case: it sets no ${prefix}bus, ${prefix}gen or ${prefix}branch.`,
    );
  }

  const problems = new Problems();
  for (const field of used.filter((name) => !optional.includes(name) && !assigned.has(name))) {
    problems.add(`${path}, ${prefix}${field}`, field === "gencost" ? costAdvice(prefix) : "is missing.");
  }
  problems.throwIfAny();
  const version = assigned.get("version");
  if (version && !/^['"]?2['"]?$/.test(version.text.trim())) {
    const cause = `only version 2 can be read from a struct, not ${shown(version.text.trim())}.`;
    problems.add(`${path}, line ${version.line}`, cause);
  }
  const base = assigned.get("baseMVA") as Statement;
  const baseMVA = numeral.test(base.text.trim()) ? valueOf(base.text) : refuse(base);
  if (!(baseMVA > 0 && baseMVA < Infinity)) problems.add(`${path}, line ${base.line}`, "baseMVA must be positive.");

  const matrix = (name: MatrixName): MatrixRow[] => {
    const statement = assigned.get(name);
    if (!statement) return [];
    const text = statement.text.trim();
    if (text.startsWith("[") && text.indexOf("]") === text.length - 1) return rowsOf(name, statement, path, problems);
    return refuse({ ...statement, text: `${prefix}${name} = ${text.length > 40 ? `… ${text.slice(-30)}` : text}` });
  };
  const names = Object.keys(widths) as MatrixName[];
  const tables = Object.fromEntries(names.map((name) => [name, matrix(name)])) as Record<MatrixName, MatrixRow[]>;
  problems.throwIfAny();
  // In version 1, the columns that follow hold results.
  if (isVersion1) {
    for (const name of ["gen", "branch"] as const) for (const row of tables[name]) row.values.length = widths[name];
  }
  return { name: head?.[2], baseMVA, ...tables, otherFields: [...otherFields] };
}

/** `savecase` keeps the parts of a sparse matrix in variables. Plain numbers can change no table. */
function isHelper(text: string, outputs: string[]): boolean {
  const [, name, value] = /^(\w+)\s*=([^]*)$/.exec(text) ?? [];
  return name !== undefined && !outputs.includes(name) && !/[^\s\d.,;[\]eE+-]/.test(value.replace(/inf|nan/gi, ""));
}

function rowsOf(name: MatrixName, statement: Statement, path: string, problems: Problems): MatrixRow[] {
  const rows: MatrixRow[] = [];
  let line = statement.line;
  let row: MatrixRow | undefined;
  for (const [token] of statement.text.replace(/[[\]]/, " ").matchAll(/[^\s,;\]]+|[;\n\v]/g)) {
    if (token === "\n" || token === continuation) line++;
    if (token === "\n" || token === ";") row = undefined;
    else if (token !== continuation) {
      if (!row) {
        const number = rows.length + 1;
        if (number > limits.rows) throw new InputError(`${path}: ${name} has more than ${limits.rows} rows.`);
        rows.push((row = { place: `${path}, line ${line} (${name} row ${number})`, number, values: [] }));
      }
      if (!numeral.test(token)) problems.add(row.place, `${shown(token)} is not a number, and code is never run.`);
      row.values.push(valueOf(token));
    }
  }
  checkWidths(name, rows, `${path}, line ${statement.line} (${name})`, problems);
  return rows;
}

/** Rows are measured against the commonest, so that the odd one is blamed. */
function checkWidths(name: MatrixName, rows: MatrixRow[], place: string, problems: Problems): void {
  const [commonest] = splitBy(rows, ({ values }) => values.length).sort((a, b) => b.length - a.length);
  const usual = commonest?.[0].values.length;
  const tooFew = (count: number): string => `has ${count} columns; ${widths[name]} are needed.`;
  if (usual < widths[name] && commonest.length === rows.length) return problems.add(place, tooFew(usual));
  for (const { place, values } of rows) {
    if (values.length < widths[name]) problems.add(place, tooFew(values.length));
    else if (!name.endsWith("cost") && usual >= widths[name] && values.length !== usual) {
      problems.add(place, `has ${values.length} columns where row ${commonest[0].number} has ${usual}.`);
    }
  }
}
