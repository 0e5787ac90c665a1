import { Linear } from "../milp/linear";
import type { ConvexSet, Slope } from "./convex-set";

/** Indices with the same coefficient, which a box cannot tell apart: they act as one between `lower` and `upper`. */
export interface Bundle {
  indices: number[];
  lower: number;
  upper: number;
  /** Built on request, since a caller may only want to count the bundles. */
  coefficient: () => Linear;
}

/** Equal sequences of keys end at one node. Joining thousands of numbers into strings would take far longer. */
type Trie = Map<string | number, Trie>;

function child(node: Trie, key: string | number): Trie {
  return node.get(key) ?? node.set(key, new Map()).get(key)!;
}

/** Rewrites slopes by index. */
export function bundles(terms: Slope[], { lower, upper }: ConvexSet): Bundle[] {
  const offsets = new Float64Array(lower.length);
  const root: Trie = new Map();
  const nodes = Array<Trie>(lower.length).fill(root);
  const varying = terms.filter(([, coefficient]) => !coefficient.isConstant);
  for (const [{ weights }, coefficient] of terms) {
    if (coefficient.isConstant) for (const [index, weight] of weights) offsets[index] += weight * coefficient.constant;
  }
  varying.forEach(([{ weights }, { constant, terms }], index) => {
    // Many plants may share one gain on their own errors. Longer coefficients are not worth comparing.
    const name = terms.size === 1 ? `${constant},${[...terms]}` : index;
    weights.forEach((weight, index) => (nodes[index] = child(child(nodes[index], name), weight)));
  });
  const coefficientAt = (index: number) => (): Linear =>
    varying.reduce((total, [signal, of]) => total.add(of, signal.weights.get(index) ?? 0), new Linear(offsets[index]));
  const byKey = new Map<Trie, Bundle>();
  for (let index = 0; index < lower.length; index++) {
    if (nodes[index] === root && Math.abs(offsets[index]) < 1e-12) continue;
    const key = child(nodes[index], offsets[index]);
    if (!byKey.has(key)) byKey.set(key, { indices: [], lower: 0, upper: 0, coefficient: coefficientAt(index) });
    const bundle = byKey.get(key)!;
    bundle.indices.push(index);
    bundle.lower += lower[index];
    bundle.upper += upper[index];
  }
  return [...byKey.values()];
}
