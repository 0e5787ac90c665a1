import { mkdir, stat } from "node:fs/promises";
import { dirname } from "node:path";
// @ts-expect-error The package has no type declarations.
import writeAtomic from "fast-write-atomic";
import { InputError } from "../core/input/input-error";

/** Writes a file atomically, so that a failure leaves the old file as it was. Makes missing folders. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await ensureFolder(dirname(path));
    // The library resumes a partial write correctly only for bytes, not for a string.
    await writeAtomic.promise(path, Buffer.from(content));
  } catch (error) {
    throw unwritable(path, error);
  }
}

/** Windows refuses to make the root of a drive, even though it exists. */
export async function ensureFolder(folder: string): Promise<void> {
  await stat(folder).catch(() => mkdir(folder, { recursive: true }));
}

/** Turns a failure of the file system into a sentence. */
export function unwritable(path: string, error: unknown): InputError {
  return new InputError(`${path}: cannot be written (${(error as Error).message.split(",")[0]}).`);
}
