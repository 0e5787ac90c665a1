import { total } from "../../core/basics/lists";
import type { Case } from "../../core/case/types";
import type { Point } from "./grid-layout";
import { grouped } from "./style";

/**
 * Each bus's place on a plane with one scale for both directions. It is undefined unless most buses have coordinates
 * and these differ. A bus without them lies at the mean of its neighbours.
 */
export function mapPoints({ buses, lines, links = [], coordinates = {} }: Case): Point[] | undefined {
  const points = new Map(Object.entries(coordinates) as [string, Point][]);
  const known = [...points.values()];
  if (known.length <= buses.length / 2 || new Set(known.map(String)).size === 1) return undefined;
  const ends = [...lines, ...links].flatMap(({ from, to }) => [
    { bus: from, neighbour: to },
    { bus: to, neighbour: from },
  ]);
  const endsAt = grouped(ends, ({ bus }) => bus);
  const neighboursOf = (bus: string): string[] => endsAt.get(bus)?.map(({ neighbour }) => neighbour) ?? [];
  // The loop also visits the buses that it places.
  for (const placed of points.keys()) {
    for (const bus of neighboursOf(placed).filter((each) => !points.has(each)))
      points.set(bus, meanOf(neighboursOf(bus).flatMap((each) => (points.has(each) ? [points.get(each)!] : []))));
  }
  const centre = meanOf(known);
  const areDegrees = known.every(([x, y]) => Math.abs(x) <= 360 && Math.abs(y) < 90);
  const stretch = areDegrees ? Math.cos((centre[1] * Math.PI) / 180) : 1;
  return buses.map((bus) => points.get(bus) ?? centre).map(([x, y]) => [stretch * x, y]);
}

function meanOf(points: Point[]): Point {
  return [0, 1].map((side) => total(points.map((point) => point[side])) / points.length) as Point;
}

/** The lowest x and y, and the width and height, of the rectangle around some points. */
export function extentOf(points: Point[]): { corner: Point; span: Point } {
  const sides = [0, 1].map((side) => points.map((point) => point[side]).sort((one, other) => one - other));
  return { corner: sides.map(([low]) => low) as Point, span: sides.map((all) => all.at(-1)! - all[0]) as Point };
}

/** Centres points in a frame, as large as they fit, and keeps their shape. */
export function fittedMap(points: Point[], size: Point, padding: number): Point[] {
  const { corner, span } = extentOf(points);
  const scale = Math.min(...size.map((length, side) => (length - 2 * padding) / span[side]));
  return points.map(
    (point) => point.map((value, side) => size[side] / 2 + scale * (value - corner[side] - span[side] / 2)) as Point,
  );
}

export const COMPASS = [
  ...["north-west", "north", "north-east"],
  ...["west", "centre", "east"],
  ...["south-west", "south", "south-east"],
];

/** Each bus's region, where the map is cut into three by three equal parts. */
export function compassRegions(system: Case): Record<string, string> | undefined {
  const points = mapPoints(system);
  if (!points) return undefined;
  const { corner, span } = extentOf(points);
  const third = (point: Point, side: number): number =>
    span[side] > 0 ? Math.min(2, Math.floor((3 * (point[side] - corner[side])) / span[side])) : 1;
  const regionOf = (point: Point): string => COMPASS[3 * (2 - third(point, 1)) + third(point, 0)];
  return Object.fromEntries(system.buses.map((bus, index) => [bus, regionOf(points[index])]));
}
