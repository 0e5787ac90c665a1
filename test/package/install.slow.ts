import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { notebookText } from "../../src/notebook/notebook-file";
import { code, folderWith } from "../notebook/support";
import { jupyterIn, ROOT, shell } from "./support";

const INSTALL = "npm install --prefer-offline --no-audit --no-fund";
const SOLVE = `solve(await loadCase("six-bus"), { uncertainty: box(0.1) })`;
const NAMES = "{ box, certify, loadCase, solve }";
const PROJECT = {
  "package.json": { name: "my-study", private: true },
  "imported.mjs": `import ${NAMES} from "robust-uc"; import { table } from "robust-uc/notebook";
    table([{ robust: certify(await ${SOLVE}).robust }]);`,
  "required.cjs": `const ${NAMES} = require("robust-uc"); (async () => console.log(certify(await ${SOLVE}).robust))();`,
  "typed.mts": `import ${NAMES} from "robust-uc"; import { sized } from "robust-uc/notebook";
    export const robust: boolean = certify(await ${SOLVE}).robust;
    // @ts-expect-error -- would pass if the types were lost
    box(0.1) satisfies number;
    // @ts-expect-error -- likewise
    sized({ normal: 1 }) satisfies string;`,
  "figure.cjs": `require("robust-uc/notebook").saveFigure({ data: [], layout: {} }, "a.svg");`,
};

function installed(source) {
  const folder = folderWith(PROJECT);
  shell(`${INSTALL} "${source}"`, folder);
  expect(JSON.parse(shell("npx --no robust-uc solve six-bus --theta 0.1 --json", folder).stdout).status).toBe(
    "optimal",
  );
  expect(shell("node imported.mjs", folder).stdout).toBe("robust\nyes\n");
  expect(shell("node required.cjs", folder).stdout).toBe("true\n");
  // The declarations must also suit the older TypeScript that checks notebook cells.
  for (const compiler of ["typescript", "@tslab/typescript-for-tslab"]) {
    const tsc = join(ROOT, "node_modules", compiler, "bin/tsc");
    shell(`node "${tsc}" --noEmit --strict --module node16 --target es2022 typed.mts`, folder);
  }
  expect(readFileSync(join(folder, "node_modules/robust-uc/docs/api.md"), "utf8")).toContain("solve");
  for (const name of ["@tensorflow", "danfojs-node", "tslab", "jsdom"]) {
    expect(existsSync(join(folder, "node_modules", name)), name).toBe(false);
  }
  return folder;
}

test("installs from a git URL", () => {
  installed(`git+${pathToFileURL(ROOT)}#${shell("git rev-parse HEAD", ROOT).stdout.trim()}`);
});

test("installs from npm pack, and then serves the user's own notebook in nbconvert", () => {
  const store = folderWith();
  const archive = shell(`npm pack --silent --pack-destination "${store}"`, ROOT).stdout.trim();
  const folder = installed(join(store, archive));
  const env = jupyterIn(folder);
  expect(shell("node figure.cjs", folder, { status: 1 }).stderr).toContain("npm install plotly.js-dist@");

  // The install line that the error offers must be enough.
  const { stderr } = shell("npx --no robust-uc kernel", folder, { status: 2, env });
  shell(`${INSTALL} ${/npm install (.*)/.exec(stderr)[1]}`, folder);
  shell("npx --no robust-uc kernel && npx --no robust-uc init study", folder, { env });
  const execute = "jupyter-nbconvert --to notebook --execute --inplace";
  expect(shell(`${execute} study/study.ipynb`, folder, { env }).stderr).not.toMatch(/invalid|warning/i);
  const { cells } = JSON.parse(readFileSync(join(folder, "study/study.ipynb"), "utf8"));
  expect(cells.flatMap((cell) => cell.execution_count ?? [])).toEqual([1, 2, 3]);
  const [claim, figure] = cells.at(-1).outputs;
  expect(claim.data["text/plain"].join("")).toContain("✓");
  expect(Object.keys(figure.data)).toContain("image/png");
  const broken = notebookText({ metadata: {}, cells: [code(`throw new RangeError("too" + " far")`)] });
  writeFileSync(join(folder, "broken.ipynb"), broken);
  expect(shell(`${execute} broken.ipynb`, folder, { env, status: 1 }).stderr).toContain("RangeError: too far");

  // The study is a project of its own, in which danfo and PDF work too.
  const study = join(folder, "study");
  shell(`${INSTALL} && npx --no robust-uc kernel`, study, { env });
  const cell = `import { DataFrame } from "danfojs-node"; import { saveFigure } from "robust-uc/notebook";
    await saveFigure({ data: [{ y: [1, 2] }], layout: {} }, "a.pdf");
    new DataFrame([{ cost: 1 }, { cost: 3 }]).mul(2).describe()`;
  writeFileSync(join(study, "danfo.ipynb"), notebookText({ metadata: {}, cells: [code(cell)] }));
  expect(shell("jupyter-nbconvert --to markdown --execute --stdout danfo.ipynb", study, { env }).stdout).toMatch(
    />mean<.*>4(\.0+)?</,
  );
  expect(readFileSync(join(study, "a.pdf"), "latin1")).toMatch(/^%PDF/);
});
