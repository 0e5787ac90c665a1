import { groupBy } from "../../core/basics/lists";
import { randomStream } from "../../core/basics/random";

export type Point = [x: number, y: number];

/**
 * Places the nodes of a connected graph so that their distances on paper follow their distances in hops, by the
 * stochastic descent of Zheng, Pawar and Goodman (2018). Seeded, so a grid always looks the same.
 */
export function layOut(count: number, edges: [number, number][]): Point[] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const [from, to] of edges) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const random = randomStream(1);
  const points = neighbours.map((): Point => [random(), random()]);
  // In a large grid, the distances to a few hundred buses fix the shape well enough.
  const pivots = [...neighbours.keys()].filter((node) => node % Math.ceil(count / 300) === 0);
  const pairs = pivots.flatMap((from) => hopsFrom(from, neighbours).map((hops, to) => ({ from, to, hops })));
  const springs = [...pairs, ...edges.map(([from, to]) => ({ from, to, hops: 1 }))].filter(({ hops }) => hops > 0);
  const shuffled = springs
    .map((spring) => ({ ...spring, order: random() }))
    .sort((one, other) => one.order - other.order);
  const widest = springs.reduce((most, { hops }) => Math.max(most, hops), 1);
  const ROUNDS = 30;
  for (let round = 0; round < ROUNDS; round++) {
    const step = widest ** 2 * (0.05 / widest ** 2) ** (round / (ROUNDS - 1));
    for (const { from, to, hops } of shuffled) {
      const [one, other] = [points[from], points[to]];
      const [across, up] = [one[0] - other[0], one[1] - other[1]];
      const length = Math.sqrt(across ** 2 + up ** 2) || 1e-9;
      const pull = (Math.min(1, step / hops ** 2) * (length - hops)) / (2 * length);
      one[0] -= pull * across;
      one[1] -= pull * up;
      other[0] += pull * across;
      other[1] += pull * up;
    }
  }
  return points;
}

/** Breadth first. A node out of reach has 0, like the start itself. */
function hopsFrom(start: number, neighbours: number[][]): number[] {
  const hops = new Map([[start, 0]]);
  for (const [node, distance] of hops)
    for (const next of neighbours[node]) if (!hops.has(next)) hops.set(next, distance + 1);
  return neighbours.map((_, node) => hops.get(node) ?? 0);
}

/** Stretches points to fill a frame. */
export function fitted(points: Point[], size: Point, padding: number): Point[] {
  const ranges = [0, 1]
    .map((side) => points.map((point) => point[side]))
    .map((all) => [Math.min(...all), Math.max(...all)]);
  const share = (value: number, [least, most]: number[]): number =>
    most > least ? (value - least) / (most - least) : 0.5;
  return points.map(
    (point) => point.map((value, side) => padding + share(value, ranges[side]) * (size[side] - 2 * padding)) as Point,
  );
}

/** The two ends of each edge on the page. Parallel edges lie side by side, `spacing` apart. */
export function routesOf(edges: [number, number][], points: Point[], spacing: number): Point[][] {
  const sorted = edges.map((ends) => ends.toSorted((one, other) => one - other));
  const bundles = groupBy([...edges.keys()], (edge) => String(sorted[edge]));
  return sorted.map((ends, edge) => {
    const bundle = bundles.get(String(ends))!;
    const [[fromX, fromY], [toX, toY]] = ends.map((node) => points[node]);
    const aside =
      (spacing * (bundle.indexOf(edge) - (bundle.length - 1) / 2)) / (Math.hypot(toX - fromX, toY - fromY) || 1);
    return ends.map((node): Point => [
      points[node][0] - aside * (toY - fromY),
      points[node][1] + aside * (toX - fromX),
    ]);
  });
}

/** Hands out room on the page, first come first served, so that no two labels overlap. */
export class Room {
  private readonly taken: { centre: Point; half: Point }[] = [];

  constructor(private readonly size: Point) {}

  isFree(centre: Point, half: Point): boolean {
    const isInside = [0, 1].every((side) => centre[side] >= half[side] && centre[side] + half[side] <= this.size[side]);
    const meets = (other: { centre: Point; half: Point }): boolean =>
      [0, 1].every((side) => Math.abs(other.centre[side] - centre[side]) < other.half[side] + half[side]);
    return isInside && !this.taken.some(meets);
  }

  take(centre: Point, half: Point): void {
    this.taken.push({ centre, half });
  }

  /** Takes the first of the places that has room for a text, if any has. */
  place(text: string, places: Point[]): Point | undefined {
    const half: Point = [3 + 3.8 * text.length, 8];
    const centre = places.find((place) => this.isFree(place, half));
    if (centre) this.take(centre, half);
    return centre;
  }
}

/** Directions spread over the widest wedge that the lines leave open around a bus. */
export function freeAngles([x, y]: Point, neighbours: Point[], count: number): number[] {
  const taken = neighbours.map((point) => Math.atan2(point[1] - y, point[0] - x)).sort((one, other) => one - other);
  const wedges = taken.map((start, place) => ({ start, width: (taken[place + 1] ?? taken[0] + 2 * Math.PI) - start }));
  const { start, width } = wedges.sort((one, other) => other.width - one.width)[0] ?? { start: 0, width: 2 * Math.PI };
  return Array.from({ length: count }, (_, place) => start + (width * (place + 1)) / (count + 1));
}

/** From a point to the nearest point of a segment. */
export function distanceTo([x, y]: Point, [[fromX, fromY], [toX, toY]]: Point[]): number {
  const [across, up] = [toX - fromX, toY - fromY];
  const share = Math.max(0, Math.min(1, ((x - fromX) * across + (y - fromY) * up) / (across ** 2 + up ** 2 || 1)));
  return Math.hypot(fromX + share * across - x, fromY + share * up - y);
}
