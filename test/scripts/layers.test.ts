import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";

// Without types, which these files could not have: they do not exist.
const eslint = new ESLint({ cwd: join(__dirname, "../.."), overrideConfig: tseslint.configs.disableTypeChecked });

test.each([
  ["core/model/a.ts", `import "../../search/search";`, false],
  ["core/model/a.ts", `export type { A } from "../../search/search";`, false],
  ["core/model/a.ts", `export type A = import("../../search/search").A;`, false],
  ["core/model/a.ts", `await import("../solve/explain.js");`, false],
  ["core/model/a.ts", `import "../../index";`, false],
  ["core/model/a.ts", `import "../plan/types"; import "../basics/lists";`, true],
  ["core/model/deep/a.ts", `import "../../../studies/jobs/solve";`, false],
  ["core/model/deep/a.ts", `import "../search";`, true],
  ["studies/synthetic/a.ts", `import "../../core/problem/types";`, true],
  ["core/plan/a.ts", `import "../milp/linear";`, false],
  ["core/plan/a.ts", `import "../model/cost";`, false],
  ["search/a.ts", `import "highs";`, false],
  ["core/milp/a.ts", `import "highs";`, true],
  ["core/solve/a.ts", `import "node:fs";`, false],
  ["search/a.ts", `import "fs/promises";`, false],
  ["core/input/a.ts", `Buffer.from("");`, false],
  ["core/basics/a.ts", `process.exit();`, false],
  ["studies/jobs/a.ts", `import "node:fs"; process.exit();`, true],
])("in src/%s, %s is allowed: %s", async (path, text, isAllowed) => {
  const [{ messages }] = await eslint.lintText(text, { filePath: `src/${path}` });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(
    isAllowed ? [] : [expect.stringMatching(/^(no-restricted|layers)/)],
  );
});

test("no file of the source imports itself by way of others, but for types", () => {
  const source = join(__dirname, "../../src");
  const importsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(/^(?:import|export) (?!type)[^;]*? from "(\.[^"]*)";/gm)]
      .map(([, path]) => join(dirname(file), path))
      .map((path) => (existsSync(`${path}.ts`) ? `${path}.ts` : join(path, "index.ts")));
  const [done, circles] = [new Set(), []];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push(path.slice(path.indexOf(file)));
    if (path.includes(file) || done.has(file)) return;
    for (const next of importsOf(file)) visit(next, [...path, file]);
    done.add(file);
  };
  for (const name of readdirSync(source, { recursive: true })) if (name.endsWith(".ts")) visit(join(source, name), []);
  expect(done.size).toBeGreaterThan(100);
  expect(circles).toEqual([]);
});
