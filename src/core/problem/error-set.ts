import { splitBy } from "../basics/lists";
import { Box } from "../sets/box";
import { KINDS } from "../sets/kinds";
import type { Coordinates, ConvexSet } from "../sets/convex-set";
import type { Source } from "./sources";
import type { Errors, Uncertainty } from "./types";

/** An error in MW for each period and source: `scenario[period][source]`, both from 0. */
export type Scenario = Float64Array[];

/** The slope of something on each source's error, for the periods in which it has any. */
export type Slopes = Map<number, Float64Array>;

/** A run of periods whose errors are free of all others', and their shape. */
export interface Span {
  periods: number[];
  shape: ConvexSet;
}

/** An uncertainty set in numbers. In a shape, an error has the place period · sources + source, from the first period. */
export class ErrorSet {
  readonly lower: Scenario;
  readonly upper: Scenario;
  /** All periods together. */
  readonly day: ConvexSet;
  readonly spans: Span[];
  private readonly spanAt: Span[];

  /** `shapeOver` cuts the box of some periods. Without it the set is the box, which may be one point. */
  constructor(
    lower: Scenario,
    upper: Scenario,
    shapeOver: (box: ConvexSet, periods: number[]) => ConvexSet = (box) => box,
  ) {
    const [all, width] = [[...lower.keys()], lower[0].length];
    const over = (periods: number[]): ConvexSet =>
      shapeOver(new Box(joined(periods.map((t) => lower[t])), joined(periods.map((t) => upper[t]))), periods);
    this.day = over(all);
    [this.lower, this.upper] = [this.byPeriod(this.day.lower, all), this.byPeriod(this.day.upper, all)];
    const joinsNext = new Set<number>();
    for (const places of this.day.linkedIndices) {
      const periods = places.map((place) => Math.floor(place / width));
      for (let t = Math.min(...periods); t < Math.max(...periods); t++) joinsNext.add(t);
    }
    let span = 0;
    const runs = splitBy(all, (t) => (joinsNext.has(t - 1) ? span : ++span));
    this.spans = runs.map((periods) => ({ periods, shape: over(periods) }));
    this.spanAt = this.spans.flatMap((each) => each.periods.map(() => each));
  }

  static of(sources: Source[], periods: number, uncertainty: Uncertainty): ErrorSet {
    const { theta = 0, bounds = {} } = uncertainty;
    const fraction = ({ kind }: Source): number =>
      typeof theta === "number" ? theta : Object.hasOwn(theta, kind) ? theta[kind] : 0;
    const side = (name: "lower" | "upper", sign: number): Scenario =>
      Array.from({ length: periods }, (_, period) =>
        Float64Array.from(sources, (source) => {
          if (Object.hasOwn(bounds, source.id)) return bounds[source.id][name][period];
          return sign * fraction(source) * Math.abs(source.forecast[period]);
        }),
      );
    const ids = sources.map(({ id }) => id);
    return new ErrorSet(side("lower", -1), side("upper", 1), (box, run) =>
      KINDS.reduce((shape, kind) => kind(shape, uncertainty, { sources: ids, periods: run }), box),
    );
  }

  get isBox(): boolean {
    return this.day.isBox;
  }

  /** The errors of one period at which Σ slope · error is largest, if the ties are left aside. */
  worst(period: number, slopes: Float64Array): Float64Array {
    const { periods, shape } = this.spanAt[period];
    return this.byPeriod(shape.withoutLimits.maximiser(this.within(periods, new Map([[period, slopes]]))), periods)[
      period - periods[0]
    ];
  }

  /** The errors in the set at which direction · Σ slope · error is largest. */
  worstScenario(slopes: Slopes, direction: number): Scenario {
    return this.spans.flatMap(({ periods, shape }) =>
      this.byPeriod(shape.maximiser(this.within(periods, slopes).map((slope) => direction * slope)), periods),
    );
  }

  /** That largest value, proven. */
  most(slopes: Slopes, direction: number): number {
    let value = 0;
    for (const [period, own] of slopes) {
      const { periods, shape } = this.spanAt[period];
      if (periods.length === 1) value += shape.provenMaximum(own, direction);
      else if (periods.find((t) => slopes.has(t)) === period)
        value += shape.provenMaximum(this.within(periods, slopes), direction);
    }
    return value;
  }

  /** The errors with the most net load (1) or the least (−1). In a box: every load and plant at opposite bounds. */
  extreme(sources: Source[], direction: 1 | -1): Scenario {
    const signs = Float64Array.from(sources, ({ sign }) => sign);
    return this.worstScenario(new Map(this.lower.map((_, period) => [period, signs])), direction);
  }

  /** A function that draws one scenario after another. */
  sampler(sources: Source[]): (random: () => number) => Scenario {
    const places: Coordinates = { sources: sources.map(({ id }) => id), periods: [...this.lower.keys()] };
    const draw = this.day.sampler(places);
    return (random) => this.byPeriod(draw(random), places.periods);
  }

  private within(periods: number[], slopes: Slopes): Float64Array {
    return joined(periods.map((t) => slopes.get(t) ?? new Float64Array(this.lower[t].length)));
  }

  private byPeriod(point: Float64Array, periods: number[]): Scenario {
    const width = point.length / periods.length;
    return periods.map((_, rank) => point.slice(rank * width, (rank + 1) * width));
  }
}

function joined(rows: Float64Array[]): Float64Array {
  const all = new Float64Array(rows.length * rows[0].length);
  rows.forEach((row, rank) => all.set(row, rank * row.length));
  return all;
}

/** A scenario by source id, without the sources that have no error. */
export function errorsOf(sources: Source[], scenario: Scenario): Errors {
  const series = sources.map(({ id }, source): [string, number[]] => [id, scenario.map((row) => row[source] + 0)]);
  return Object.fromEntries(series.filter(([, errors]) => errors.some((error) => error !== 0)));
}
