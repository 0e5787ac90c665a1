// Solves the networks that networks.py or attributes.py wrote, and compares each with PyPSA's optimum.
//   node scripts/pypsa/compare.mjs FOLDER [--or-warns]
// With the flag, a network may also differ if its first note says so, or be refused.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadCase, solve } from "../../dist/index.js";

const [folder, flag] = process.argv.slice(2);
const optima = Object.entries(JSON.parse(readFileSync(join(folder, "optima.json"), "utf8")));
const counts = { agrees: 0, warns: 0, refused: 0, DIFFERS: 0 };
for (const [name, theirs] of optima) {
  const system = await loadCase(join(folder, name)).catch((error) => error);
  const isRefused = system instanceof Error;
  const ours = isRefused ? system.message : (await solve(system, { security: "base", gap: 1e-9 })).objective;
  const agrees = theirs === null ? ours === null : Math.abs(ours - theirs) <= 1e-6 * Math.abs(theirs);
  const warns = system.notes?.[0].includes("the optimum may differ");
  const excuse = flag === "--or-warns" && (isRefused ? "refused" : warns && "warns");
  const outcome = agrees ? "agrees" : excuse || "DIFFERS";
  counts[outcome]++;
  console.log(`${name}: PyPSA ${theirs ?? "has no plan"}, here ${ours}  ${outcome}`);
}
console.log(counts);
process.exitCode = counts.DIFFERS > 0 ? 1 : 0;
