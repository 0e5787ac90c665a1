import { isBuiltin } from "node:module";
import { dirname, join, sep } from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The folders of src/, from the top down. Each imports only from itself and those below it. */
const LAYERS = [
  "cli",
  "notebook",
  "formats",
  "studies/experiments",
  "studies/jobs",
  "studies/replay",
  "studies/synthetic",
  "studies/solving",
  "search",
  "core/solve",
  "core/model",
  "core/plan",
  "core/problem",
  "core/robust",
  "core/sets",
  "core/milp",
  "core/network",
  "core/case",
  "core/input",
  "core/basics",
];
const WITHOUT_NODE = LAYERS.slice(LAYERS.indexOf("studies/replay"));
const NODE_GLOBALS = ["Buffer", "process", "require", "__dirname", "__filename", "global", "setImmediate"];
const PORTABLE = "From studies/replay down nothing uses Node, so that the same code runs in a browser.";

/** The entry points, such as src/index.ts, belong to no layer. */
const layerOf = (path) => LAYERS.find((layer) => path.startsWith(join(import.meta.dirname, "src", layer) + sep));

/** Why a file may not import `name`, or nothing if it may. */
function objectionTo(file, name) {
  const layer = layerOf(file);
  if (/^highs(\/|$)/.test(name) && layer !== "core/milp") return "Only core/milp knows the solver.";
  if ((isBuiltin(name) || name === "piscina") && WITHOUT_NODE.includes(layer)) return PORTABLE;
  if (!name.startsWith(".")) return undefined;
  const target = layerOf(join(dirname(file), name) + sep);
  if (LAYERS.indexOf(target) < LAYERS.indexOf(layer)) return "Imports point down the list of layers.";
  if (layer === "core/plan" && ["core/robust", "core/milp"].includes(target))
    return "The certificate must stay a second opinion on the model.";
  return undefined;
}

/** A rule of our own, because no-restricted-imports neither resolves paths nor sees import(). */
const imports = {
  create: (context) => ({
    ":matches(ImportDeclaration, ImportExpression, TSImportType, [type=/^Export/])[source.value]"(node) {
      const message = objectionTo(context.filename, node.source.value);
      if (message) context.report({ node, message });
    },
  }),
};

const layering = [
  { files: ["src/*/**/*.ts"], plugins: { layers: { rules: { imports } } }, rules: { "layers/imports": "error" } },
  {
    files: WITHOUT_NODE.map((layer) => `src/${layer}/**/*.ts`),
    rules: { "no-restricted-globals": ["error", ...NODE_GLOBALS.map((name) => ({ name, message: PORTABLE }))] },
  },
];

export default defineConfig(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ["**/*.mjs"], languageOptions: { globals: globals.nodeBuiltin } },
  {
    files: ["{src,scripts}/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
    },
  },
  layering,
);
