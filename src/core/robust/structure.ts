import { groupBy, splitBy } from "../basics/lists";
import type { Linear } from "../milp/linear";
import type { Block, Signal } from "./block";

/** coefficient · signal */
export type Term = [Signal, Linear];

/** Splits terms into groups whose worst cases simply add up: by block, and in a box by the parameters they share. */
export function independentGroups(terms: Iterable<Term>): Term[][] {
  const byBlock = groupBy(terms, ([signal]) => signal.block);
  return [...byBlock].flatMap(([block, ofBlock]) =>
    block.set.isBox && ofBlock.length > 1 ? connected(block, ofBlock) : [ofBlock],
  );
}

function connected(block: Block, terms: Term[]): Term[][] {
  const parent = [...terms.keys()];
  const root = (index: number): number => (parent[index] === index ? index : (parent[index] = root(parent[index])));
  const firstUser = new Int32Array(block.signals.length).fill(-1);
  terms.forEach(([signal], term) => {
    for (const index of signal.weights.keys()) {
      if (firstUser[index] < 0) firstUser[index] = term;
      else parent[root(term)] = root(firstUser[index]);
    }
  });
  return splitBy(terms.keys(), root).map((group) => group.map((index) => terms[index]));
}
