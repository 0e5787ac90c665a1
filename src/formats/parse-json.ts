import { printParseErrorCode, visit } from "jsonc-parser";
import { limits } from "../core/case/limits";
import { InputError } from "../core/input/input-error";
import { shown } from "../core/input/problems";

/** An empty object takes two bytes in a file and thirty times that in memory. */
const MAX_CONTAINERS = 10 * limits.rows;
/** The parser is recursive, and would overflow the stack. */
const MAX_DEPTH = 1000;

/** The content of a JSON text. A repeated key is refused, since `JSON.parse` would silently drop one value. */
export function parseJson(text: string, path: string): unknown {
  const refuse = (line: number, column: number, cause: string): never => {
    throw new InputError(`${path}, line ${line + 1}, column ${column + 1}: ${cause}`);
  };
  /** The keys of each open object. An open list has none. */
  const open: (Set<string> | undefined)[] = [];
  let containers = 0;
  const enter = (keys?: Set<string>): void => {
    if (++containers > MAX_CONTAINERS)
      throw new InputError(`${path}: holds more than ${MAX_CONTAINERS} objects and lists.`);
    if (open.push(keys) > MAX_DEPTH) throw new InputError(`${path}: is nested more than ${MAX_DEPTH} levels deep.`);
  };
  visit(
    text,
    {
      onObjectBegin: () => enter(new Set()),
      onArrayBegin: () => enter(),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (key, _offset, _length, line, column) => {
        if (open.at(-1)!.has(key)) refuse(line, column, `the key ${shown(key)} is repeated.`);
        open.at(-1)!.add(key);
      },
      onError: (code, offset, length, line, column) => {
        const cause = printParseErrorCode(code).replace(/\B(?=[A-Z])/g, " ");
        const found = length > 0 ? shown(text.slice(offset, offset + length)) : "the end of the file";
        refuse(line, column, `is not valid JSON (${cause.toLowerCase()} at ${found}).`);
      },
    },
    { disallowComments: true },
  );
  return JSON.parse(text);
}
