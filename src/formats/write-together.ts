import { existsSync, lstatSync, mkdirSync, readdirSync, renameSync, rmdirSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../core/input/input-error";
import { ensureFolder, unwritable } from "./write-file";

/** The subfolder that holds the old files while the new ones move in. It remains only if the process dies then. */
const BACKUP = "unfinished-save";

type Move = [from: string, to: string];

/**
 * Writes and renames several files of a folder as one change: after a failure, the folder is as it was. Names are
 * relative to the folder, and may lie in a subfolder that is new.
 */
export async function writeTogether(
  folder: string,
  files: Map<string, string | Uint8Array>,
  renames: Move[] = [],
): Promise<void> {
  let staging: string | undefined;
  try {
    await ensureFolder(folder);
    staging = await mkdtemp(join(folder, ".saving-"));
    for (const [name, content] of files) {
      await ensureFolder(dirname(join(staging, name)));
      await writeFile(join(staging, name), content, { flush: true });
    }
    moveIn(folder, staging, renames);
  } catch (error) {
    throw error instanceof InputError ? error : unwritable(folder, error);
  } finally {
    if (staging) await rm(staging, { recursive: true, force: true }).catch(() => undefined);
  }
}

/** Refuses a folder that may hold a mix of old and new files. */
export function refuseUnfinished(folder: string): void {
  if (!existsSync(join(folder, BACKUP))) return;
  throw new InputError(
    `${folder}: a save is running or was interrupted, so old and new files may be mixed. The files that it replaced ` +
      `are in ${join(folder, BACKUP)}. Restore those that you need, delete that subfolder, and save again.`,
  );
}

/** Synchronous, so that no other code of this process sees the folder half changed. */
function moveIn(folder: string, staging: string, renames: Move[]): void {
  const backup = join(folder, BACKUP);
  const arrivals: Move[] = [
    ...readdirSync(staging).map((name): Move => [join(staging, name), name]),
    ...renames.map(([from, to]): Move => [join(folder, from), to]),
  ];
  refuseUnfinished(folder);
  mkdirSync(backup);
  const done: Move[] = [];
  const move = (from: string, to: string): void => {
    renameSync(from, to);
    done.unshift([from, to]);
  };
  for (const [from, name] of arrivals) {
    const target = join(folder, name);
    try {
      const old = lstatSync(target, { throwIfNoEntry: false });
      if (old?.isDirectory()) throw new Error("a folder has this name");
      if (old) move(target, join(backup, name));
      move(from, target);
    } catch (error) {
      for (const [source, destination] of done) renameSync(destination, source);
      rmdirSync(backup);
      throw unwritable(target, error);
    }
  }
  // This one rename completes the change. The old files are then deleted with the staging folder.
  renameSync(backup, join(staging, BACKUP));
}
