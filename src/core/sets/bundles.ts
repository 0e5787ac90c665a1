import { Linear } from "../milp/linear";
import type { Shape, Slope } from "./shape";

/** Places with the same coefficient, which a box cannot tell apart: they act as one between `least` and `most`. */
export interface Bundle {
  places: number[];
  least: number;
  most: number;
  /** Built on request, since a caller may only want to count the bundles. */
  coefficient: () => Linear;
}

/** Like sequences of keys end at one node. Joining thousands of numbers into strings would take far longer. */
type Trie = Map<string | number, Trie>;

function child(node: Trie, key: string | number): Trie {
  return node.get(key) ?? node.set(key, new Map()).get(key)!;
}

/** Rewrites slopes by place. */
export function bundles(terms: Slope[], { lower, upper }: Shape): Bundle[] {
  const offsets = new Float64Array(lower.length);
  const root: Trie = new Map();
  const nodes = Array<Trie>(lower.length).fill(root);
  const varying = terms.filter(([, coefficient]) => !coefficient.isConstant);
  for (const [{ weights }, coefficient] of terms) {
    if (coefficient.isConstant) for (const [place, weight] of weights) offsets[place] += weight * coefficient.constant;
  }
  varying.forEach(([{ weights }, { constant, terms }], index) => {
    // Many plants may share one gain on their own errors. Longer coefficients are not worth comparing.
    const name = terms.size === 1 ? `${constant},${[...terms]}` : index;
    weights.forEach((weight, place) => (nodes[place] = child(child(nodes[place], name), weight)));
  });
  const coefficientAt = (place: number) => (): Linear =>
    varying.reduce((total, [signal, of]) => total.add(of, signal.weights.get(place) ?? 0), new Linear(offsets[place]));
  const byKey = new Map<Trie, Bundle>();
  for (let place = 0; place < lower.length; place++) {
    if (nodes[place] === root && Math.abs(offsets[place]) < 1e-12) continue;
    const key = child(nodes[place], offsets[place]);
    if (!byKey.has(key)) byKey.set(key, { places: [], least: 0, most: 0, coefficient: coefficientAt(place) });
    const bundle = byKey.get(key)!;
    bundle.places.push(place);
    bundle.least += lower[place];
    bundle.most += upper[place];
  }
  return [...byKey.values()];
}
