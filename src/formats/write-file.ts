import { randomUUID } from "node:crypto";
import { mkdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../core/input/input-error";

/** Writes beside the target and then renames, so that a failure leaves the old file whole. Makes missing folders. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    // Windows refuses to make the root of a drive, even though it exists.
    await stat(dirname(path)).catch(() => mkdir(dirname(path), { recursive: true }));
    await writeFile(draft, content, { flush: true });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new InputError(`${path}: cannot be written (${(error as Error).message.split(",")[0]}).`);
  }
}
