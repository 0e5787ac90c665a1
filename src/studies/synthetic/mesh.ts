import type { Case } from "../../core/case/types";
import { between, type Random, rounded } from "./draws";

const linesPerBus = 1.4;

/** Unrated lines among buses scattered over a square. Lines join neighbours, and reactance grows with length. */
export function mesh(buses: string[], random: Random): Pick<Case, "lines" | "coordinates"> {
  const width = Math.ceil(Math.sqrt(buses.length));
  const sites = buses.map((_, bus) => [
    (bus % width) + between(random, -0.35, 0.35),
    Math.floor(bus / width) + between(random, -0.35, 0.35),
  ]);
  const candidates = buses
    .flatMap((_, bus) => {
      const pairs = [[bus, bus + width]];
      // One diagonal of each cell, so that no lines cross.
      if ((bus + 1) % width !== 0)
        pairs.push([bus, bus + 1], random() < 0.5 ? [bus, bus + width + 1] : [bus + 1, bus + width]);
      return pairs.filter((pair) => pair.every((end) => end < buses.length));
    })
    .map(([from, to]) => {
      const length = Math.hypot(sites[from][0] - sites[to][0], sites[from][1] - sites[to][1]);
      return { from, to, length, price: length * between(random, 0.6, 1.4) };
    })
    .sort((a, b) => a.price - b.price);

  const built = new Set<(typeof candidates)[number]>();
  const degree = buses.map(() => 0);
  const parent = [...buses.keys()];
  const root = (bus: number): number => {
    while (parent[bus] !== bus) bus = parent[bus] = parent[parent[bus]];
    return bus;
  };
  // First the cheapest tree, then a second line for every dead end, then more meshes.
  const stages: ((from: number, to: number) => boolean)[] = [
    (from, to) => root(from) !== root(to),
    (from, to) => degree[from] < 2 || degree[to] < 2,
    () => built.size < linesPerBus * buses.length,
  ];
  for (const isWanted of stages) {
    for (const candidate of candidates) {
      const { from, to } = candidate;
      if (built.has(candidate) || !isWanted(from, to)) continue;
      built.add(candidate);
      parent[root(from)] = root(to);
      degree[from]++;
      degree[to]++;
    }
  }
  const lines = [...built]
    .sort((a, b) => a.from - b.from || a.to - b.to)
    .map(({ from, to, length }, index) => ({
      id: `L${index + 1}`,
      from: buses[from],
      to: buses[to],
      reactance: rounded(0.01 + 0.06 * length, 4),
    }));
  const coordinates = Object.fromEntries(buses.map((id, bus) => [id, sites[bus].map((value) => rounded(value))]));
  return { lines, coordinates };
}
