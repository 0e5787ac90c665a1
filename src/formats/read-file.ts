import { readFile, stat } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { InputError } from "../core/input/input-error";
import { limits } from "../core/case/limits";
import { decodeText } from "./decode-text";

/** Turns a failure of the file system into a sentence. */
export function unreadable(path: string, error: unknown): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  const missing = code === "ENOENT" || code === "ENOTDIR";
  return new InputError(
    `${path}: ${missing ? "no such file or folder" : `cannot be read (${message.split(",")[0]})`}.`,
  );
}

export async function readBytes(path: string): Promise<Buffer> {
  const fail = (error: unknown): never => {
    throw unreadable(path, error);
  };
  const facts = await stat(path).catch(fail);
  if (!facts.isFile()) throw new InputError(`${path}: is not a file.`);
  if (facts.size > limits.fileBytes) {
    throw new InputError(
      `${path}: has ${Math.ceil(facts.size / 1e6)} MB; the maximum is ${limits.fileBytes / 1e6} MB.`,
    );
  }
  return readFile(path).catch(fail);
}

/** The bytes themselves, unless they are gzipped. */
function gunzipped(bytes: Buffer, path: string): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limits.fileBytes });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === "ERR_BUFFER_TOO_LARGE"
        ? `${path}: unpacks to more than ${limits.fileBytes / 1e6} MB, the most that is read.`
        : `${path}: the gzip file is damaged or cut short (${message}).`,
    );
  }
}

/** The text of a file, gzipped or not. */
export async function readText(path: string): Promise<string> {
  return decodeText(gunzipped(await readBytes(path), path), path);
}
