// The seeded matrix of RTS-GMLC runs: random days and wind errors, under four kinds of problem in turn.
import { randomStream } from "../../dist/core/basics/random.js";

const KINDS = ["box", "priced curtailment", "budget", "memory 2"];

export function matrix(seed, runs = 24) {
  const random = randomStream(seed);
  return Array.from({ length: runs }, (_, run) => {
    const date = new Date(Date.UTC(2020, 0, 1 + Math.floor(366 * random()))).toISOString().slice(0, 10);
    const [wind, budget, kind] = [(10 + Math.floor(31 * random())) / 100, 2 + Math.floor(5 * random()), KINDS[run % 4]];
    const uncertainty = { theta: { wind, solar: 0.15, demand: 0.03 }, ...(kind === "budget" && { budget }) };
    return {
      title: `${date}, wind ${Math.round(100 * wind)} %, ${kind === "budget" ? `Γ = ${budget}` : kind}`,
      system: { date, curtailmentCost: kind === "priced curtailment" ? 10 : 0 },
      options: { uncertainty, rule: { model: "affine", memory: kind === "memory 2" ? 2 : 0 }, gap: 0.01 },
    };
  });
}
