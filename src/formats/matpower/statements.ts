import { InputError } from "../../core/input/input-error";
import { limits } from "../../core/case/limits";

/** A MATLAB statement without its comments. Line breaks inside brackets are kept, so lines can be counted. */
export interface Statement {
  line: number;
  text: string;
}

/** Stands for a line break after "...", which counts as a line but does not end a row. */
export const continuation = "\v";

const tokens = new RegExp(
  [
    /^[ \t]*%[{}][ \t]*$/, // the edge of a block comment
    /[%#].*/,
    /\.\.\..*\n?/,
    /(?<![\w)\]}.'])'[^'\n]*(?:''[^'\n]*)*'/, // after a value, an apostrophe transposes
    /"[^"\n]*"/,
    /[^%#.'"()[\]{};,\n]+/,
    /[^]/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "gm",
);

export function statementsOf(source: string, path: string): Statement[] {
  const statements: Statement[] = [];
  let [line, depth, commentDepth, count] = [1, 0, 0, 0];
  let current: Statement | undefined;
  for (const [token] of source.matchAll(tokens)) {
    if (++count > limits.cells || statements.length > limits.rows) {
      throw new InputError(`${path}: is too large; a table has at most ${limits.rows} rows.`);
    }
    const edge = token.trim();
    const continues = token.startsWith("...");
    if (edge === "%{") commentDepth++;
    else if (edge === "%}") commentDepth = Math.max(0, commentDepth - 1);
    else if (commentDepth > 0) {
      if (current && token.endsWith("\n")) current.text += continuation;
    } else if (depth === 0 && ";,\n".includes(token)) current = undefined;
    else if (!"%#".includes(token[0]) && (current || (edge !== "" && !continues))) {
      if (!current) statements.push((current = { line, text: "" }));
      current.text += continues ? continuation : current.text ? token : token.trimStart();
      if ("([{".includes(token)) depth++;
      if (")]}".includes(token) && --depth < 0)
        throw new InputError(`${path}, line ${line}: "${token}" closes nothing.`);
    }
    if (token.endsWith("\n")) line++;
  }
  if (current && depth > 0) {
    throw new InputError(`${path}, line ${current.line}: a bracket is never closed. Is the file cut short?`);
  }
  return statements;
}
