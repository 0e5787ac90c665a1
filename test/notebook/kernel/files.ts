import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, run } from "./support";

const write = (name, text) => writeFileSync(join(folder, name), text);
/** Long enough for a watcher of files to hear, if there were one. */
const PAUSE = "await new Promise((resolve) => setTimeout(resolve, 300));";

test("a helper can be written, imported, edited, broken and deleted", async () => {
  const cell = `import { price } from "./helper"; price()`;
  expect(await run(cell)).toContain("Cannot find module './helper'");
  write("../rate.ts", "export const rate = 2;");
  write("helper.ts", `import { rate } from "../rate.js";\nexport const price = () => 10 * rate;`);
  expect(await run(cell, "const later = () => price();")).toBe("20");
  write("../rate.ts", "export const rate = 3;");
  expect(await run("later()", cell, "later()")).toBe("20\n30\n30");
  write("helper.ts", "\nexport const price = (): number => 'free';");
  expect(await run(cell)).toMatch(/not assignable.*\nhelper.ts, line 2\n {4}export const price/);
  expect(await run("later()")).toBe("30");
  write("helper.ts", "interface Unused {}\n\nexport function price() {\n  throw new Error('dear');\n}");
  expect(await run(cell)).toContain("helper.ts, line 4, in price\n      throw new Error('dear');");
  rmSync(join(folder, "helper.ts"));
  expect(await run(cell)).toContain("Cannot find module './helper'");
  expect(await run("typeof price")).toBe("function");
});

test("a helper runs once until it changes, and may be JavaScript or JSON", async () => {
  write("counter.js", "let count = 0; export const next = () => ++count;");
  write("limits.json", `{ "most": 1 }`);
  const cell = `import { next } from "./counter"; import limits from "./limits.json"; next() + 10 * limits.most`;
  expect(await run(cell, cell)).toBe("11\n12");
  write("limits.json", `{ "most": 2 }`);
  expect(await run(cell)).toBe("21");
});

test("a cell can be a module, as in tslab", async () => {
  for (const size of [1, 2]) {
    expect(await run(`/** @module sizes */ export const size = ${size};`, `import { size } from "./sizes"; size`)).toBe(
      String(size),
    );
  }
});

test("files that come, change and go leave the kernel alone", async () => {
  await run(`import { box } from "robust-uc"; const set = box(0.1);`);
  const names = ["plan.json", "notes.ts", "tsconfig.json", "package.json"];
  for (const text of ["{}", "{ broken"]) {
    for (const name of names) write(name, text);
    mkdirSync(join(folder, "node_modules"), { recursive: true });
    expect(await run(PAUSE, "set.theta")).toBe("0.1");
  }
  for (const name of [...names, "node_modules"]) rmSync(join(folder, name), { recursive: true });
  expect(await run(PAUSE, "box(0.2).theta")).toBe("0.2");
});

test("a JavaScript helper runs as under Node, whatever types could be guessed for it", async () => {
  write(
    "factory.js",
    `class Factory {}
    function system() {
      const decisions = {};
      for (const name of ["melt", "cast"]) decisions[name] = { min: 2, max: 5, injects: { A: -1 } };
      const unit = { id: "G", bus: "A" };
      Object.assign(unit, { pMax: 50, variableCost: 10 });
      let loads = "none";
      loads = [{ id: "D", bus: "A", forecast: [10] }];
      return { generators: [unit], loads, devices: [{ id: "F", decisions }] };
    }
    module.exports = { Factory, system };`,
  );
  const first = `import { solve } from "robust-uc"; import { Factory, system } from "./factory";
    const built = system(), own: Factory = new Factory(); (await solve(system())).objective`;
  // 10 MW of load and twice 2 MW for the device, at 10 each.
  expect(await run(first, "(await solve(built)).objective")).toBe("140\n140");
});
