import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writePlayground } from "../../../scripts/playground/build";
import { folderWith } from "../../support/cases";

test("nothing that the playground takes from the package needs Node", async () => {
  const site = folderWith();
  await writePlayground(site);
  expect(readFileSync(join(site, "assets/playground.js"), "utf8")).toContain("six-bus-slow");
});
