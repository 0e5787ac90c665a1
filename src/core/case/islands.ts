import { splitBy } from "../basics/lists";
import type { Line } from "./types";

type Grid = { buses: string[]; lines: Pick<Line, "from" | "to">[] };

/** The groups of buses that lines join. Each is in the order of `buses`, and they are in that of their first buses. */
export function islandsOf({ buses, lines }: Grid): string[][] {
  const neighbours = new Map(buses.map((bus): [string, string[]] => [bus, []]));
  for (const { from, to } of lines) {
    neighbours.get(from)?.push(to);
    neighbours.get(to)?.push(from);
  }
  const firstBus = new Map<string, string>();
  for (const first of buses) {
    if (firstBus.has(first)) continue;
    const reached = new Set([first]);
    for (const bus of reached) {
      firstBus.set(bus, first);
      for (const next of neighbours.get(bus) ?? []) reached.add(next);
    }
  }
  return splitBy(buses, (bus) => firstBus.get(bus));
}

/** The islands that have none of the `occupied` buses. */
export function emptyIslands(grid: Grid, occupied: Set<string>): string[][] {
  return islandsOf(grid).filter((island) => !island.some((bus) => occupied.has(bus)));
}
