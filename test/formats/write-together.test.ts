import { mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { checkCase } from "../../src/core/case/check-case";
import { loadCase } from "../../src/formats/load-case";
import { saveCase } from "../../src/formats/save-case";
import { folderWith, refusal, small, smallCsv } from "../support/cases";

vi.mock("node:fs", async (original) => {
  const real = await original<typeof import("node:fs")>();
  return { ...real, renameSync: vi.fn(real.renameSync) };
});
vi.mock("node:fs/promises", async (original) => {
  const real = await original<typeof import("node:fs/promises")>();
  return { ...real, writeFile: vi.fn(real.writeFile) };
});
afterEach(() => void vi.resetAllMocks());

const oldFiles = { ...smallCsv, "links.csv": "id,from,to,limit\nDC,Bogotá,2,25\n", "links.csv.old": "older" };
const other = checkCase({ ...small, name: "other", loads: [{ id: "D", bus: "2", forecast: [1, 2, 3] }] });
const contentOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

/** Lets `skipped` calls pass, and makes the next `count` fail. */
function failAfter(operation, skipped, count = 1) {
  const mock = vi.mocked(operation).mockReset();
  const real = mock.getMockImplementation()!;
  let calls = 0;
  mock.mockImplementation((...args) => {
    if (++calls > skipped && calls <= skipped + count) throw new Error("EBUSY: resource busy, rename");
    return real(...args);
  });
}

// Seven tables are written. Seven old files move out, seven new ones move in, and links.csv is renamed.
test.each([
  ["write", writeFile, 7],
  ["rename", renameSync, 15],
])("whichever %s fails, the folder stays as it was", async (_, operation, calls) => {
  for (let skipped = 0; skipped < calls; skipped++) {
    const folder = folderWith(oldFiles);
    failAfter(operation, skipped);
    expect(await refusal(() => saveCase(other, folder))).toContain("cannot be written (EBUSY: resource busy)");
    expect(contentOf(folder)).toEqual(oldFiles);
  }
});

test("a save that cannot be undone keeps the old tables, and the folder is refused", async () => {
  const folder = folderWith(oldFiles);
  failAfter(renameSync, 4, Infinity);
  await refusal(() => saveCase(other, folder));
  vi.mocked(renameSync).mockReset();
  expect(await refusal(() => loadCase(folder))).toContain("was interrupted");
  expect(await refusal(() => saveCase(other, folder))).toContain("was interrupted");
  expect(Object.values(contentOf(join(folder, "unfinished-save")))).toHaveLength(2);
  expect(oldFiles).toMatchObject(contentOf(join(folder, "unfinished-save")));
});

test("a subfolder with the name of a table is not replaced", async () => {
  const folder = folderWith(smallCsv);
  mkdirSync(join(folder, "buses.csv"));
  expect(await refusal(() => saveCase(other, folder))).toContain("buses.csv: cannot be written (a folder has");
  expect(readFileSync(join(folder, "forecast.csv"), "utf8")).toBe(smallCsv["forecast.csv"]);
});

test("two saves at once leave one of the two cases, and no other file", async () => {
  const folder = folderWith();
  await Promise.all([saveCase(small, folder), saveCase(other, folder)]);
  expect([checkCase(small), other]).toContainEqual(await loadCase(folder));
  expect(readdirSync(folder).filter((name) => !name.endsWith(".csv"))).toEqual([]);
});
