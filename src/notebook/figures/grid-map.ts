// What a map of a large grid shows at its buses.
import { total } from "../../core/basics/lists";
import type { Case } from "../../core/case/types";
import type { Plan } from "../../core/plan/types";
import { extentOf } from "./geography";
import type { Point } from "./grid-layout";
import { equipment } from "./grid-parts";
import { kindColour, palette } from "./palette";
import { grouped, label, totalOf, type Trace } from "./style";
import { unitGroups } from "./unit-groups";

/** One entry of the legend, with its MW at each bus. */
type Layer = { name: string; color: string; powers: number[] };

export interface BusSymbols {
  traces: Trace[];
  /** For each bus, the lines of text that list its MW. */
  details: string[][];
  /** States the scale. */
  note: string;
}

/**
 * Each bus has nested circles, in which the visible area of a colour shows a capacity or the peak demand. An open
 * circle on the same scale shows the most that the plan curtails there in one period.
 */
export function busSymbols(system: Case, plan: Plan | undefined, points: Point[]): BusSymbols {
  const layers = layersOf(system);
  const curtailed = byBus(system, plan ? system.renewables : [], (plants) =>
    peakOf(plants.map(({ id }) => plan!.curtailment[id])),
  );
  // Each circle also covers those of the later layers, which are drawn on top of it.
  const outlines = layers.map((_, first) =>
    points.map((_, bus) => total(layers.slice(first).map(({ powers }) => powers[bus]))),
  );
  const largest = outlines[0].reduce((max, power) => Math.max(max, power), 1e-9);
  // The circles together cover at most a sixth of the map.
  const [across, up] = extentOf(points).span.map((length) => Math.max(length, 100));
  const widest = Math.min(48, Math.sqrt(((4 / Math.PI) * (across * up) * largest) / (6 * total(outlines[0]))));

  const markers = (name: string, buses: number[], marker: Trace): Trace => ({
    x: buses.map((bus) => points[bus][0]),
    y: buses.map((bus) => points[bus][1]),
    name,
    mode: "markers",
    marker: { opacity: 1, line: { width: 0 }, ...marker },
    hoverinfo: "skip",
    showlegend: true,
  });
  const circles = (name: string, powers: number[], sizes: number[], marker: Trace): Trace[] => {
    const buses = [...powers.keys()].filter((bus) => powers[bus] > 1e-6 * largest);
    const size = buses.map((bus) => Number((widest * Math.sqrt(sizes[bus] / largest)).toFixed(2)));
    return buses.length > 0 ? [markers(name, buses, { ...marker, size })] : [];
  };
  // A store or a device has no single capacity, so its symbol has a fixed size.
  const devices = equipment(system).map((parts, bus) =>
    parts.flatMap((part) => (part.isDevice ? { ...part, bus } : [])),
  );
  const traces = [
    ...layers.flatMap(({ name, color, powers }, layer) => circles(name, powers, outlines[layer], { color })),
    ...circles("curtailed", curtailed, curtailed, { symbol: "circle-open", color: palette.ink, line: { width: 1.2 } }),
    ...[...grouped(devices.flat(), ({ group }) => group)].map(([name, members]) =>
      markers(
        name,
        members.map(({ bus }) => bus),
        { symbol: members[0].symbol, size: 6, color: members[0].colour },
      ),
    ),
  ];
  const listed = [...layers, { name: "curtailed", powers: curtailed }];
  const details = devices.map((atBus, bus) => [
    ...listed.flatMap(({ name, powers }) => (powers[bus] > 1e-6 * largest ? `${name}: ${megawatts(powers[bus])}` : [])),
    ...atBus.map(({ id }) => label(id)),
  ]);
  return { traces, details, note: `Areas show capacities and peaks. The largest circle is ${megawatts(largest)}.` };
}

/** From the outside of a circle to its centre. */
function layersOf(system: Case): Layer[] {
  const { generators, renewables, loads } = system;
  const units = new Map(generators.map((unit) => [unit.id, unit]));
  const ofPlants = [...grouped(renewables, ({ kind }) => kind)].map(([kind, plants]) => ({
    name: label(kind),
    color: kindColour(kind),
    powers: byBus(system, plants, (atBus) =>
      total(atBus.map(({ capacity, forecast }) => capacity ?? peakOf([forecast]))),
    ),
  }));
  const ofUnits = unitGroups(system).map(({ name, ids, color }) => {
    const members = ids.map((id) => units.get(id)!);
    return { name, color, powers: byBus(system, members, (atBus) => total(atBus.map(({ pMax }) => pMax))) };
  });
  const demand = byBus(system, loads, (atBus) => peakOf(atBus.map(({ forecast }) => forecast)));
  return [{ name: "demand", color: "#dddddd", powers: demand }, ...ofPlants, ...ofUnits];
}

/** A power for each bus, which is never negative. */
function byBus<Row extends { bus: string }>({ buses }: Case, rows: Row[], powerOf: (atBus: Row[]) => number): number[] {
  const groups = grouped(rows, ({ bus }) => bus);
  return buses.map((bus) => (groups.has(bus) ? Math.max(0, powerOf(groups.get(bus)!)) : 0));
}

function peakOf(series: number[][]): number {
  return Math.max(...totalOf(series, series[0].length));
}

function megawatts(power: number): string {
  return `${power.toLocaleString("en", { maximumSignificantDigits: 3 })} MW`;
}
