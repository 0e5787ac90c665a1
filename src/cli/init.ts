import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../core/input/input-error";
import { writeTogether } from "../formats/write-together";
import { notebookText } from "../notebook/notebook-file";
import { STARTER } from "../notebook/starter";
import { starterProject } from "../notebook/starter-project";

const EXAMPLE = join(__dirname, "../../data/six-bus");

export async function run(args: string[]): Promise<number> {
  const [folder] = args;
  if (args.length !== 1 || !folder || folder.startsWith("-")) {
    throw new InputError("init takes one folder and no options, as in: robust-uc init my-study");
  }
  const [caseFolder, notebook] = [join(folder, "case"), join(folder, "study.ipynb")];
  // The case folder as a whole must be new, or the example's tables would mix with the user's.
  const taken = [caseFolder, notebook].filter(exists);
  if (taken.length > 0) throw new InputError(taken.map((path) => `${path} already exists, so nothing was written.`));

  const [manifest, project] = [join(folder, "package.json"), starterProject(folder)];
  const hasManifest = exists(manifest);
  const files = new Map<string, string | Uint8Array>([["study.ipynb", notebookText(STARTER)]]);
  for (const name of readdirSync(EXAMPLE)) files.set(join("case", name), readFileSync(join(EXAMPLE, name)));
  if (!hasManifest) files.set("package.json", `${JSON.stringify(project, null, 2)}\n`);
  await writeTogether(folder, files);
  console.log(`Wrote a case in ${caseFolder} and the notebook ${notebook}.`);

  if (hasManifest) {
    console.log(`${manifest} was left as it is. For danfo, add this to it, and then install danfojs-node:

  "overrides": ${JSON.stringify(project.overrides)}`);
  }
  console.log(`
  cd "${folder}"
  npm install
  npx robust-uc solve case --theta 0.1
  npx robust-uc kernel       (once)
  jupyter lab study.ipynb    (or open it in VS Code)

The manual is then in node_modules/robust-uc/docs.`);
  return 0;
}

function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}
