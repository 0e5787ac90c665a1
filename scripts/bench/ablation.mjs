// `WITHOUT=rins,capacity npm run bench -- rts` shows what those heuristics and cuts are worth.
import { checkCase } from "../../dist/core/case/check-case.js";
import { checkOptions } from "../../dist/core/problem/options.js";
import { solveWith } from "../../dist/core/solve/solve-with.js";
import { auto } from "../../dist/search/auto.js";
import { CUTS } from "../../dist/search/cuts/list.js";
import { HEURISTICS } from "../../dist/search/heuristics/list.js";
import { SETTINGS } from "../../dist/search/settings.js";

const KNOWN = [HEURISTICS, CUTS]
  .flatMap((lists) => Object.values(lists).flat())
  .map(({ name }) => name)
  .concat("decomposition");

/** A `solve` that does without the named steps. It runs on this thread. */
export function solveWithout(names) {
  const disabled = names.map((name) => {
    const known = KNOWN.find((each) => each.toLowerCase() === name);
    if (known) return known;
    throw new Error(`WITHOUT: no heuristic or cut is named "${name}". Known: ${KNOWN.join(", ").toLowerCase()}.`);
  });
  return (input, options) => {
    const system = checkCase(input);
    const task = { system, options: checkOptions(system, options, ["onProgress"]) };
    return solveWith(auto({ ...SETTINGS, disabled }), task);
  };
}
