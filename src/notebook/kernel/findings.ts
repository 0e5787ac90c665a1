// What the type check finds in a cell: which of it counts in a notebook, and how it is told.
import { relative } from "node:path";
import type TypeScript from "typescript";
import { quote, type Source } from "./source";
import type { CellError } from "./traceback";
import { meaningAt, ts } from "./typescript";

/** TypeScript's numbers for: assigned though an enum, class, function, import or constant; declared twice. */
const REBOUND = [2628, 2629, 2630, 2632, 2588, 2300, 2323, 2403, 2451];
const USED_BEFORE_DECLARED = [2448, 2449, 2450];
/** A constant has the type of its first value, so a comparison with a later one seems pointless. */
const NO_OVERLAP = 2367;
/** A field that is merely misspelt has another number. */
const NO_SUCH_FIELD = 2339;
/** A class from a JavaScript helper is used as a type. */
const UNTYPED_AS_TYPE = 2709;
const UNKNOWN_NAME = [2304, 2552];
const [AWAIT_OUTSIDE_ASYNC, LOOP_OUTSIDE_ASYNC, OUTSIDE_FOLDER] = [1308, 1103, 6059];

const MOST_FINDINGS = 5;
/** A promise is what was found, and not what was wanted. */
const PROMISE_GIVEN = /(?<!to (parameter of )?type )'Promise</;
const NUMBER_AS_SET = /'(number|[\d.]+)' .* type 'Uncertainty'/;
const AWAIT_HINT = `This is a promise. Did you forget "await" before the call that made it?`;

/** Whether a finding objects to what a notebook allows, such as binding a name again. */
export function isForgiven(
  finding: TypeScript.Diagnostic,
  cell: TypeScript.SourceFile,
  program: TypeScript.Program,
): boolean {
  const { code, file, start = 0, length = 0 } = finding;
  if (!file || code === OUTSIDE_FOLDER || code === UNTYPED_AS_TYPE) return true;
  if (file !== cell) return false;
  const node = nodeAt(cell, start, start + length);
  const checker = program.getTypeChecker();
  const isTopLevel = (name: TypeScript.Node): boolean => {
    const meaning = ts.isIdentifier(name) && meaningAt(checker, name.text, name);
    return Boolean(meaning) && meaning === meaningAt(checker, name.getText(), cell);
  };
  if (REBOUND.includes(code)) return isTopLevel(node);
  // tslab makes the declarations of earlier cells the parent of the cell.
  if (USED_BEFORE_DECLARED.includes(code)) return isTopLevel(node) && !!meaningAt(checker, node.getText(), cell.parent);
  if (code === NO_OVERLAP && ts.isBinaryExpression(node)) {
    const sides = [node.left, node.right];
    const [left, right] = sides.map((side) => checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(side)));
    return left === right && sides.some(isTopLevel);
  }
  if (code === NO_SUCH_FIELD && ts.isPropertyAccessExpression(node.parent)) return mayGrow(node.parent, checker);
  return [AWAIT_OUTSIDE_ASYNC, LOOP_OUTSIDE_ASYNC].includes(code) && !ts.findAncestor(node, ts.isFunctionLike);
}

/** An object that was written out may be given more fields, and one that began as `{}` may hold any. */
function mayGrow(field: TypeScript.PropertyAccessExpression, checker: TypeScript.TypeChecker): boolean {
  const { parent, expression } = field;
  const type = checker.getTypeAtLocation(expression);
  if (!((type.symbol?.flags ?? 0) & (ts.SymbolFlags.ObjectLiteral | ts.SymbolFlags.TypeLiteral))) return false;
  const isAssigned =
    ts.isBinaryExpression(parent) && parent.left === field && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return isAssigned || checker.typeToString(type) === "{}";
}

/** The innermost node that covers a range. */
function nodeAt(node: TypeScript.Node, start: number, end: number): TypeScript.Node {
  const inner = ts.forEachChild(node, (child) => (child.getStart() <= start && end <= child.end ? child : undefined));
  return inner ? nodeAt(inner, start, end) : node;
}

/** `typed` gives the text of those files to which tslab has added a first line, and `homeOf` the module that has a name. */
export function describeFindings(
  findings: TypeScript.Diagnostic[],
  ename: string,
  typed: (path: string) => Source | undefined,
  homeOf?: (name: string) => string | undefined,
): CellError {
  const told = findings.slice(0, MOST_FINDINGS).map(({ code, file, start = 0, length = 0, messageText }) => {
    const { line, character } = file!.getLineAndCharacterOfPosition(start);
    const own = typed(file!.fileName);
    const source = own ?? { label: relative(process.cwd(), file!.fileName), text: file!.text };
    // What is missing at the end is found in the lines that tslab adds there.
    const lines = source.text.trimEnd().split("\n");
    const position = { line: own ? line - 1 : line, character };
    const end = { line: lines.length - 1, character: lines.at(-1)!.length };
    // Of a long chain of reasons, the last is the one to act on.
    const [first, ...reasons] = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
    const name = file!.text.slice(start, start + length);
    const home = UNKNOWN_NAME.includes(code) && homeOf?.(name);
    if (home) reasons.push(`Import it first: import { ${name} } from "${home}";`);
    if (NUMBER_AS_SET.test(reasons.at(-1) ?? first)) reasons.push("A set of errors is written as box(0.1).");
    const reason = PROMISE_GIVEN.test(first) ? AWAIT_HINT : reasons.at(-1)?.trim();
    const words = reason ? [first, `  ${reason}`] : [first];
    return { words, place: quote(source, position.line > end.line ? end : position, Math.max(1, length)) };
  });
  const traceback = told.flatMap(({ words: [first, ...more], place }) => ["", `${ename}: ${first}`, ...more, ...place]);
  if (findings.length > told.length) traceback.push("", `And ${findings.length - told.length} more.`);
  return { ename, evalue: told.flatMap(({ words }) => words).join("\n"), traceback: traceback.slice(1) };
}
