import { groupBy } from "../basics/lists";
import { addScaled, dot } from "../network/linear-system";
import { randomStream } from "../basics/random";

/** The gradient a short way along a direction, or nothing if the function is infinite there. */
type GradientAlong = (direction: Float64Array) => Float64Array | undefined;

/**
 * The slope of a convex, piecewise linear function as each of its arguments rises, given any one subgradient. Off a
 * kink this takes two looks, however many arguments there are. On one, arguments whose slopes move in step share a look.
 */
export function rightSlopes(subgradient: Float64Array, gradientAlong: GradientAlong): Float64Array {
  const spread = spreadOf(subgradient, gradientAlong);
  const movementOf = (place: number): string => {
    if (!spread) return String(place);
    const parts = spread.map((axis) => axis[place]);
    const length = Math.hypot(...parts);
    return length < 1e-9 ? "" : parts.map((part) => Math.round((1e7 * part) / length)).join();
  };
  const slopes = subgradient.slice();
  for (const [movement, places] of groupBy(slopes.keys(), movementOf)) {
    if (movement === "") continue;
    const gradient = gradientAlong(slopes.map((_, place) => Number(places.includes(place))));
    for (const place of places) slopes[place] = gradient?.[place] ?? Infinity;
  }
  return slopes;
}

/**
 * Orthonormal axes that span the differences between subgradients, or nothing if those are unbounded. Looking both ways
 * along a random direction square to the axes so far finds a new one, if there is any.
 */
function spreadOf(subgradient: Float64Array, gradientAlong: GradientAlong): Float64Array[] | undefined {
  const random = randomStream(1);
  const axes: Float64Array[] = [];
  const offAxes = (vector: Float64Array): Float64Array => {
    for (const axis of axes) addScaled(vector, axis, -dot(vector, axis));
    return vector;
  };
  const largest = (vector: Float64Array): number => vector.reduce((most, part) => Math.max(most, Math.abs(part)), 0);
  while (axes.length < subgradient.length) {
    const known = axes.length;
    const direction = offAxes(subgradient.map(() => random() - 0.25));
    const size = largest(direction);
    for (const sign of [1, -1]) {
      const gradient = gradientAlong(direction.map((part) => (sign * part) / size));
      if (!gradient) return undefined;
      const news = offAxes(gradient.map((slope, place) => slope - subgradient[place]));
      const length = Math.sqrt(dot(news, news));
      if (largest(news) > 1e-7 * (1 + largest(gradient))) axes.push(news.map((part) => part / length));
    }
    if (axes.length === known) break;
  }
  return axes;
}
