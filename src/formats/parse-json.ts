import { InputError } from "../core/input/input-error";
import { limits } from "../core/case/limits";
import { shown } from "../core/input/problems";

/** The content of a JSON text. A repeated key is refused, since `JSON.parse` would drop one value without a word. */
export function parseJson(text: string, path: string): unknown {
  const at = (position: number): string => {
    const before = text.slice(0, position).split("\n");
    return `${path}, line ${before.length}, column ${before[before.length - 1].length + 1}`;
  };
  refuseHuge(path, text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const [cause, position] = (error as Error).message.split(/(?: in JSON)? at position (\d+)/);
    const stray = position === undefined && strayIn(text);
    if (stray) throw new InputError(`${at(stray.index)}: is not valid JSON (${shown(stray[0])} is out of place).`);
    const place = position === undefined ? path : at(Number(position));
    throw new InputError(`${place}: is not valid JSON (${cause.replace(/\s+/g, " ")}).`);
  }
  const open: Set<string>[] = [];
  for (const token of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}]/g)) {
    if (token[0] === "{") open.push(new Set());
    else if (token[0] === "}") open.pop();
    else if (token[2]) {
      const key = JSON.parse(token[1]) as string;
      const keys = open[open.length - 1];
      if (keys.has(key)) throw new InputError(`${at(token.index)}: the key ${shown(key)} is repeated.`);
      keys.add(key);
    }
  }
  return value;
}

/** The first word that JSON does not have, such as Python's NaN, or a list's last comma. Node gives no place for them. */
function strayIn(text: string): RegExpExecArray | undefined {
  for (const token of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|,(?=\s*\])|[^\s,:[\]{}"]+/g)) {
    if (!/^("|(true|false|null|-?\d[\d.eE+-]*)$)/.test(token[0])) return token;
  }
  return undefined;
}

/** An empty object takes two bytes in a file and thirty times that in memory. */
function refuseHuge(path: string, text: string): void {
  let count = 0;
  for (let index = 0; index < text.length; index++) if (text[index] === "{" || text[index] === "[") count++;
  if (count > 10 * limits.rows) throw new InputError(`${path}: holds more than ${10 * limits.rows} objects and lists.`);
}
