// `npm run sweep [-- first count]`: the tests' comparison of `auto` with `full`, on as many seeds as are asked for.
// `npm run sweep -- --freeze` stores the cases of those tests again.
import { createRequire } from "node:module";
import { freeze } from "./freeze.mjs";

const load = createRequire(import.meta.url);
load("tsx/cjs");
const { InputError } = load("../../src/core/input/input-error.ts");
const { choose, faultsOfAuto, instanceOf, referenceOf } = load("../../test/support/comparison.ts");
const { dice } = load("../../test/support/systems.ts");

/** For each solve. A few seeds, with many options at once, would take minutes at the sweep's gaps. */
const SECONDS = 4;

/** Now and then the dice give a unit that cannot do what it is forced to, which is refused. They are thrown again. */
function instanceAt(chosen, seed) {
  try {
    return instanceOf(chosen, seed, [1, 1, 1.5, 3][seed % 4]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return instanceOf(chosen, seed + 1e6, 1);
  }
}

const compare = async (instance) => faultsOfAuto(instance, await referenceOf(instance, SECONDS), SECONDS);

if (process.argv.includes("--freeze")) {
  await freeze();
  process.exit(0);
}
const [first = 1, count = 200] = process.argv.slice(2).map(Number);
let [failed, feasible, cut] = [0, 0, 0];
for (let seed = first; seed < first + count; seed++) {
  const chosen = choose(dice(seed, 11));
  const instance = instanceAt(chosen, seed);
  const { faults, isFeasible, isCut } = await compare(instance).catch((error) => ({ faults: [error.stack] }));
  if (faults.length > 0) console.log(`Seed ${seed} (${chosen.join("; ")}):\n  ${faults.join("\n  ")}`);
  if (seed % 100 === 0) console.error(`At seed ${seed}`);
  failed += Number(faults.length > 0);
  feasible += Number(!!isFeasible);
  cut += Number(!!isCut);
}
console.log(`${feasible} had a plan, and ${cut} were cut short\n${count - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
