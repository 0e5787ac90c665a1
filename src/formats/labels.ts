// Fuels and coordinates only serve figures, so another tool's file is never refused because of them.
import { amount } from "../core/case/fields";
import { nameFault } from "../core/input/names";
import { numberFault } from "../core/input/shape";

export function fuelIn(text: string): string | undefined {
  return nameFault(text) ? undefined : text;
}

/** The coordinates of the buses whose two cells both hold a number. */
export function coordinatesIn(rows: [bus: string, x: string, y: string][]): Record<string, number[]> {
  const points = rows.map(
    ([bus, ...cells]) => [bus, cells.map((text) => Number(text.replace(",", ".") || NaN))] as const,
  );
  const usable = points.filter(([bus, point]) => !nameFault(bus) && !point.some((value) => numberFault(value, amount)));
  // PyPSA writes the origin for a bus that has no coordinates.
  return Object.fromEntries(usable.filter(([, point]) => point.some((value) => value !== 0)));
}
