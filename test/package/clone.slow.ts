import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../notebook/support";
import { ROOT, shell } from "./support";

test("a fresh clone needs only npm start, and stays clean", () => {
  const folder = folderWith();
  shell(`git clone --quiet "${ROOT}" .`, folder);
  expect(shell("npm start -- --small 1", folder).stdout).toContain("✓ [1/1] 01-");
  expect(existsSync(join(folder, "build/index.html"))).toBe(true);
  expect(shell("git status --porcelain", folder).stdout).toBe("");
});
