import { InputError } from "../core/input/input-error";

/**
 * The text in a file's bytes, in UTF-8, UTF-16 or Windows-1252, with "\n" for every line ending. Text that
 * looks like another code page is refused, unless the caller takes no names from it.
 */
export function decodeText(bytes: Uint8Array, path: string, { holdsNames = true } = {}): string {
  const unicode = decodeUnicode(bytes);
  // Without `stream`, some releases of Node take a short cut that decodes Latin-1 and loses "€".
  const decoded = unicode ?? new TextDecoder("windows-1252").decode(bytes, { stream: true });
  // DOS tools end a file with Ctrl-Z.
  const text = (decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded)
    .replace(/^(\uFEFF|ï»¿)+/, "")
    .replace(/\r\r?\n|\r/g, "\n");
  let doubt = text.indexOf("\0");
  if (doubt < 0 && unicode === undefined && holdsNames) doubt = text.search(garbled);
  if (doubt < 0) return text;
  const line = text.slice(0, doubt).split("\n").length;
  throw new InputError(`${path}, line ${line}: is not text in UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8.`);
}

/** Western languages never put four accented letters in a row, and "Ã©" is the UTF-8 of "é" in a mixed file. */
const garbled = /[¡-\uFFFF]{3}[¡-ÿ]|[¡-ÿ][¡-\uFFFF]{3}|[ÂÃ][¡-¿]/;

function decodeUnicode(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
