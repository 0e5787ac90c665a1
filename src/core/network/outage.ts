import { solveLinearSystem } from "./linear-system";
import type { Network } from "./network";

/** The loss of some lines at once, or of none. */
export interface Outage {
  /** The lost lines' ids joined by "+"; empty for the intact grid. */
  name: string;
  lines: number[];
  /** `shares[k][line]`: the part of the k-th lost line's flow that moves to `line` (the LODF). */
  shares: Float64Array[];
}

export const INTACT: Outage = { name: "", lines: [], shares: [] };

/** The outage of these lines, or nothing if it splits the grid. */
export function outageOf(network: Network, lines: number[]): Outage | undefined {
  if (lines.length === 0) return INTACT;
  if (splits(network, lines)) return undefined;
  // A lost line is represented by a transfer between its ends, so large that the line carries exactly that transfer.
  const transfers = lines.map((lost) => network.transfers(lost));
  const coupling = lines.map((row, index) =>
    Float64Array.from(lines, (column) => (row === column ? 1 : 0) - transfers[index][column]),
  );
  const shares = solveLinearSystem(coupling, transfers);
  if (!shares) return undefined;
  shares.forEach((share, position) => lines.forEach((lost) => (share[lost] = lost === lines[position] ? -1 : 0)));
  return { name: lines.map((line) => network.lines[line].id).join("+"), lines, shares };
}

/** The flow on `line` after the outage, from the flows before it. */
export function flowAfter(outage: Outage, flows: Float64Array, line: number): number {
  let flow = flows[line];
  for (let lost = 0; lost < outage.lines.length; lost++) flow += outage.shares[lost][line] * flows[outage.lines[lost]];
  return flow;
}

/** The limit of each line before an outage, and after one. Once a unit has tripped, the intact grid has the latter too. */
export function ratings(
  network: Network,
  raised: number[] = [],
  isTripped: boolean = false,
): (outage: Outage) => Float64Array {
  const normal = Float64Array.from(network.lines, ({ limit = Infinity }, line) => limit + (raised[line] ?? 0));
  const emergency = Float64Array.from(
    network.lines,
    ({ limit = Infinity, emergencyLimit = limit }, line) => emergencyLimit + (raised[line] ?? 0),
  );
  return (outage) => (outage.lines.length === 0 && !isTripped ? normal : emergency);
}

/** Decided on the graph, since round-off cannot tell a radial line from a nearly radial one. */
function splits(network: Network, lost: number[]): boolean {
  const parent = new Int32Array(network.busIndex.size);
  for (let bus = 0; bus < parent.length; bus++) parent[bus] = bus;
  const root = (bus: number): number => {
    while (parent[bus] !== bus) bus = parent[bus] = parent[parent[bus]];
    return bus;
  };
  network.ends.forEach((ends, line) => {
    if (!lost.includes(line)) parent[root(ends[0])] = root(ends[1]);
  });
  return lost.some((line) => root(network.ends[line][0]) !== root(network.ends[line][1]));
}
