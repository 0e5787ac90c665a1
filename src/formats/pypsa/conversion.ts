import { longestName, nameFault } from "../../core/input/names";
import { shown, unknown } from "../../core/input/problems";
import type { TableRow } from "../reading";
import { unlimited } from "../links";
import type { Component } from "./component";
import type { Network } from "./folder";

/** The case that a network is becoming, and the conventions that all its components share. */
export class Conversion {
  /** By PyPSA's name. */
  readonly buses: Map<string, { id: string; bus: Component }> = new Map();
  /** The buses at which something gives or takes power. */
  readonly occupied: Set<string> = new Set();

  constructor(
    readonly network: Network,
    readonly hours: number,
  ) {
    const taken = new Set(network.buses.map(({ name }) => name));
    for (const bus of network.buses) {
      let id = allowed(bus.name);
      for (let copy = 2; id !== bus.name && taken.has(id); copy++) id = `${allowed(bus.name)} (${copy})`;
      taken.add(id);
      noteRenaming(bus, id);
      this.buses.set(bus.name, { id, bus });
    }
  }

  add(component: Component, ...[table, row]: TableRow): void {
    const id = this.network.reading.add(component, ...([table, { ...row, id: allowed(row.id) }] as TableRow));
    noteRenaming(component, id);
  }

  /** The id of the bus that an attribute names. */
  bus(component: Component, attribute: string = "bus"): string {
    const name = component.text(attribute);
    const id = this.buses.get(name)?.id;
    if (id === undefined) {
      component.refuse(attribute, name === "" ? "is missing." : unknown("bus", name, [...this.buses.keys()]));
    } else if (component.kind !== "lines" && component.kind !== "transformers") this.occupied.add(id);
    return id ?? name;
  }

  /** `p_nom` or the like. Where PyPSA may choose it, the choice that it made. */
  capacity(component: Component, attribute: string): number {
    let size = component.number(attribute);
    if (component.flag(`${attribute}_extendable`)) {
      const result = component.number(`${attribute}_opt`);
      // PyPSA writes no column of zeros.
      const isChosen = result > 0 || this.network.isSolved;
      if (isChosen) size = result || 0;
      const source = isChosen ? `${attribute}_opt` : `${attribute}, since the network has no result`;
      component.note(`Nothing is built or paid for here, so extendable capacities are fixed at ${source}`);
    }
    if (size < 0) return component.refuse(attribute, `${size} must not be negative.`);
    if (size < Infinity || attribute === "s_nom") return size;
    component.note(`A capacity of inf became ${unlimited}`);
    return unlimited;
  }
}

/** The least and the most in each snapshot, from their shares of a size. A set point stands for both. */
export function rangeOf(component: Component, letter: "p" | "e", size: number): [number[], number[]] {
  const [least, most] = ["min", "max"].map((side) => component.series(`${letter}_${side}_pu`));
  return withSetPoints(component, `${letter}_set`, [scaled(least, size), scaled(most, size)]);
}

/** Only a series counts, since a lone set point is meant for a power flow. */
export function withSetPoints(component: Component, attribute: string, range: number[][]): [number[], number[]] {
  const points = component.hasSeries(attribute) ? component.series(attribute) : [];
  const [least, most] = range;
  const bad = points.findIndex((point, period) => point < least[period] - 1e-6 || point > most[period] + 1e-6);
  if (bad >= 0) {
    component.refuse(`${attribute}, period ${bad + 1}`, `${points[bad]} is not from ${least[bad]} to ${most[bad]}.`);
  }
  const fixed = (list: number[]): number[] => list.map((value, t) => (Number.isFinite(points[t]) ? points[t] : value));
  return [fixed(least), fixed(most)];
}

export function scaled(series: number[], factor: number): number[] {
  return series.map((value) => value * factor + 0);
}

/** PyPSA takes any text as a name. */
function allowed(name: string): string {
  if (!nameFault(name) && name.length <= longestName - 10) return name;
  return `${name.slice(0, longestName - 20).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")} (renamed)`.trim();
}

function noteRenaming(component: Component, id: string): void {
  if (id === component.name) return;
  component.note(
    "Names that are taken or not allowed here were changed",
    "information",
    `${shown(component.name)} to ${shown(id)}`,
  );
}
