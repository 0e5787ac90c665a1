import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { writeWhole } from "../../src/formats/write-file";
import { folderWith } from "../support/cases";

vi.mock("node:fs/promises", async (original) => ({
  ...(await original<object>()),
  mkdir: () => Promise.reject(new Error("EPERM: operation not permitted")),
}));

test("writes into a folder that cannot be made again, as the root of a drive on Windows", async () => {
  const path = join(folderWith(), "a.json");
  await writeWhole(path, "1");
  expect(readFileSync(path, "utf8")).toBe("1");
});
