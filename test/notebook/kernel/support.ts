import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startKernel } from "../../../scripts/series/kernel-client";
import { runCell } from "../../../scripts/series/run-notebook";

const parent = mkdtempSync(join(tmpdir(), "robust-uc test "));
/** The kernel's folder, which is outside the clone and starts empty. */
export const folder = join(parent, "study");
export let kernel;

export async function start() {
  mkdirSync(folder);
  kernel = await startKernel(folder, process.env);
}

export async function stop() {
  await kernel.stop();
  rmSync(parent, { recursive: true, force: true });
}

export const ask = (...request) => kernel.ask(...request);
export const outputsOf = async (cell, relay?) => (await runCell(kernel, cell, relay)).outputs;

/** What the cells print, with their values and errors. */
export async function run(...cells) {
  const textOf = ({ text, traceback, data }) => text ?? traceback?.join("\n") ?? `${data["text/plain"]}\n`;
  let all = "";
  for (const cell of cells) all += (await outputsOf(cell)).map(textOf).join("");
  return all.trim();
}

/** Interrupts a cell once it has printed, and gives its traceback. */
export async function interrupted(cell) {
  let traceback;
  await kernel.execute(cell, (type, content) => {
    if (type === "stream") kernel.interrupt("message");
    if (type === "error") traceback = content.traceback.join("\n");
  });
  return traceback;
}
