import { devicesOf } from "../../core/case/devices";
import { islandsOf } from "../../core/case/islands";
import type { Case } from "../../core/case/types";
import { colours, deviceColour } from "./palette";
import { grouped, label } from "./style";

/** The legend has an entry for each `group`. */
export interface Equipment {
  id: string;
  group: string;
  symbol: string;
  colour: string;
  isDevice?: boolean;
}

/** What hangs from each bus. A device hangs from every bus that it feeds or draws on; a link is drawn between its two. */
export function equipment(system: Case): Equipment[][] {
  const { buses, generators, renewables, loads } = system;
  const colourOf = colours(system);
  const ofDevices = devicesOf(system).flatMap((device) => {
    const { id, origin, decisions } = device;
    if (origin?.table === "links") return [];
    const touched = new Set(Object.values(decisions).flatMap(({ injects = {} }) => Object.keys(injects)));
    const look = { group: origin?.table ?? "device", symbol: origin ? "cross" : "hexagon", isDevice: true };
    return [...touched].map((bus) => ({ id, bus, ...look, colour: deviceColour(system, device) }));
  });
  const part = (
    { id, bus }: { id: string; bus: string },
    group: string,
    symbol: string,
  ): Equipment & { bus: string } => ({ id, bus, group, symbol, colour: colourOf[id] });
  const all = [
    ...generators.map((unit) => part(unit, "unit", "circle")),
    ...renewables.map((plant) => part(plant, plant.kind, plant.kind === "solar" ? "square" : "diamond")),
    ...ofDevices,
    ...loads.map((load) => part(load, "load", "triangle-down")),
  ];
  const byBus = grouped(all, ({ bus }) => bus);
  return buses.map((bus) => byBus.get(bus) ?? []);
}

/** Pale, so that a name can be read on them. */
const ISLAND_TINTS = ["#FBE3B0", "#CBE7F8", "#BFE6DB", "#F0D7E5"];

/** The buses in groups for the legend: each island with a tint, and all but the first few together. */
export function busGroups(system: Case): { name: string; buses: string[]; tint?: string }[] {
  const islands = islandsOf(system);
  if (islands.length === 1) return [{ name: "bus", buses: system.buses }];
  const [first, rest] = [islands.slice(0, ISLAND_TINTS.length), islands.slice(ISLAND_TINTS.length)];
  return [
    ...first.map((buses, place) => ({ name: `island of ${label(buses[0])}`, buses, tint: ISLAND_TINTS[place] })),
    ...(rest.length > 0 ? [{ name: "other islands", buses: rest.flat() }] : []),
  ];
}

/** Pairs of buses that would make the grid one piece, so that its layout keeps the pieces side by side. */
export function bridges({ buses, lines, links = [] }: Case): { from: string; to: string }[] {
  const pieces = islandsOf({ buses, lines: [...lines, ...links] });
  return pieces.slice(1).map(([to], before) => ({ from: pieces[before].at(-1)!, to }));
}
