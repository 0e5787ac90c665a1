// What was written against a release keeps working.
import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { startKernel } from "../../scripts/series/kernel-client";
import { runCell } from "../../scripts/series/run-notebook";
import { runSeries } from "../../scripts/series/run-series";
import { folderWith } from "../notebook/support";
import { ROOT, shell } from "./support";

/** Between them these use the grid, every rule, sets, stores, certificates, files, own models and most figures. */
const RELEASES = [
  ["42e7891", ["01-the-system", "04-the-affine-rule", "11-your-own-system"]],
  ["fa2df7c", ["09-stress-scenarios", "11-your-own-system", "12-beyond-the-box", "14-storage"]],
];

test.for(RELEASES)("the notebooks of %s run against this package", async ([release, names], { skip }) => {
  skip(spawnSync("git", ["cat-file", "-e", `${release}^{commit}`], { cwd: ROOT }).status !== 0, "no history");
  const paths = names.map((name) => `notebooks/${name}.ipynb`);
  const root = folderWith(
    Object.fromEntries(paths.map((path) => [path, shell(`git show ${release}:${path}`, ROOT).stdout])),
  );
  for (const name of ["node_modules", "data"]) symlinkSync(join(ROOT, name), join(root, name), "junction");
  // Their links lead to pages that are not here.
  vi.spyOn(console, "warn").mockImplementation(() => undefined);
  expect(await runSeries(root, ["--small"])).toBe(0);
});

test("a kernel that the release registered starts, and takes an interrupt by signal", async () => {
  const kernel = await startKernel(ROOT, process.env, [process.execPath, join(ROOT, "dist/notebook/kernel/launch.js")]);
  onTestFinished(() => kernel.stop());
  const types = [];
  await kernel.execute(`console.log("started"); while (true);`, (type) => {
    types.push(type);
    if (type === "stream") kernel.interrupt("signal");
  });
  expect(types.at(-1)).toBe("error");
  expect((await runCell(kernel, "6 * 7")).outputs).toMatchObject([{ data: { "text/plain": "42" } }]);
});
