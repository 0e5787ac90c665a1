// `WITHOUT=rins,capacity npm run bench -- rts` shows what those heuristics and cuts are worth.
import { checkCase } from "../../dist/core/case/check-case.js";
import { checkOptions } from "../../dist/core/problem/options.js";
import { CUTS } from "../../dist/search/cuts/list.js";
import { HEURISTICS } from "../../dist/search/heuristics/list.js";
import { solveHere } from "../../dist/core/solve/solve-here.js";

const LISTS = [HEURISTICS, CUTS].flatMap(Object.values);

/** A `solve` that does without the named steps. It runs on this thread, where the lists were changed. */
export function solveWithout(names) {
  const known = [...new Set(LISTS.flat().map(({ name }) => name.toLowerCase()))];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`WITHOUT: no heuristic or cut is named "${unknown}". Known: ${known.join(", ")}.`);
  for (const list of LISTS) list.splice(0, Infinity, ...list.filter(({ name }) => !names.includes(name.toLowerCase())));
  return (input, options) => {
    const system = checkCase(input);
    return solveHere({ system, options: checkOptions(system, options, ["onProgress"]) });
  };
}
