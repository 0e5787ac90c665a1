import { InputError } from "../core/input/input-error";

/** The text in a file's bytes, with "\n" for every line ending. */
export function decodeText(bytes: Uint8Array, path: string): string {
  // Without `stream`, some releases of Node take a short cut that decodes Latin-1 and loses "€".
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes, { stream: true });
  if (text.includes("\0")) throw new InputError(`${path}: is not a text file. Save it again as UTF-8.`);
  // DOS tools end a file with Ctrl-Z.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/^(\uFEFF|ï»¿)+/, "").replace(/\r\r?\n|\r/g, "\n");
}

/** One of the encodings that spreadsheets save in. Statistical detectors misread short tables, so none is used. */
function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return "utf-8";
  } catch {
    return "windows-1252";
  }
}
