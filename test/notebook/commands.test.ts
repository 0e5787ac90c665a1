import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { run as init } from "../../src/cli/init";
import { run as kernel } from "../../src/cli/kernel";
import { folderWith } from "./support";

beforeEach(() => void vi.spyOn(console, "log").mockImplementation(() => undefined));

test("init writes a case that loads", async () => {
  const folder = join(folderWith(), "my study");
  expect(await init([folder])).toBe(0);
  expect(readdirSync(folder).sort()).toEqual(["case", "package.json", "study.ipynb"]);
  expect((await loadCase(join(folder, "case"))).generators).toEqual((await loadCase("six-bus")).generators);
});

test("init writes a project that depends on this copy, and leaves an existing one alone", async () => {
  const [fresh, existing] = [folderWith(), folderWith({ "package.json": "mine" })];
  for (const folder of [fresh, existing]) expect(await init([folder])).toBe(0);
  const { dependencies } = JSON.parse(readFileSync(join(fresh, "package.json"), "utf8"));
  expect(resolve(fresh, dependencies["robust-uc"].replace("file:", ""))).toBe(resolve(__dirname, "../.."));
  expect(readFileSync(join(existing, "package.json"), "utf8")).toBe("mine");
  expect(console.log).toHaveBeenCalledWith(expect.stringContaining('"overrides": {"danfojs-node"'));
});

test("init writes nothing where one of its names is taken", async () => {
  const folder = folderWith({ "study.ipynb": "mine" });
  await expect(init([folder])).rejects.toThrow("study.ipynb already exists");
  expect(readdirSync(folder)).toEqual(["study.ipynb"]);
  expect(readFileSync(join(folder, "study.ipynb"), "utf8")).toBe("mine");
  await expect(init(["--force"])).rejects.toThrow("one folder");
});

test("kernel registers itself and leaves the user's settings alone", async () => {
  const folder = folderWith({ "settings/nbconfig/notebook.json": "mine" });
  vi.stubEnv("JUPYTER_DATA_DIR", join(folder, "data"));
  vi.stubEnv("JUPYTER_CONFIG_DIR", join(folder, "settings"));
  expect(await kernel([])).toBe(0);
  const { argv, interrupt_mode } = JSON.parse(readFileSync(join(folder, "data/kernels/robust-uc/kernel.json"), "utf8"));
  const command = argv.filter((part) => !part.startsWith("--"));
  expect(command).toEqual([process.execPath, expect.stringMatching(/launch\.js$/), "{connection_file}"]);
  expect(interrupt_mode).toBe("message");
  expect(readFileSync(join(folder, "settings/nbconfig/notebook.json"), "utf8")).toBe("mine");
});
