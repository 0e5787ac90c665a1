import type { Outage } from "../network/outage";
import { type Limit, placeOf } from "./limits";
import type { Operation } from "./operation";
import { Quantity } from "./quantity";

/**
 * The flows of one period, as functions of the errors in the plan's set. The rule moves them through a few signals,
 * each of which takes one solve of the grid. A line's slopes are made on request, and only for periods with uncertainty.
 */
export class Flows {
  private readonly atForecast: Float64Array;
  private readonly sourceBuses: Int32Array;
  private readonly signs: Float64Array;
  /** For each period whose errors matter, and each source: how the rule's response to it moves every line. */
  private readonly responses = new Map<number, (Float64Array | undefined)[]>();

  constructor(
    private readonly operation: Operation,
    private readonly period: number,
  ) {
    const { problem, moves } = operation;
    const { system, sources, set, network } = problem;
    this.sourceBuses = Int32Array.from(sources, ({ bus }) => network.bus(bus));
    this.signs = Float64Array.from(sources, ({ sign }) => sign);
    const injection = new Float64Array(system.buses.length);
    for (const { bus, weight, power } of moves) injection[bus] += weight * power[period].base;
    sources.forEach(({ sign, forecast }, source) => (injection[this.sourceBuses[source]] -= sign * forecast[period]));
    this.atForecast = network.flows(injection);

    for (const when of new Set([period, ...moves.flatMap(({ power }) => [...power[period].slopes.keys()])])) {
      const moving = moves.flatMap(({ bus, weight, power }) => {
        const slopes = power[period].slopes.get(when);
        return slopes ? { bus, weight, slopes } : [];
      });
      const responseTo = (source: number): Float64Array | undefined => {
        const change = new Float64Array(system.buses.length);
        for (const { bus, weight, slopes } of moving) change[bus] += weight * slopes[source];
        return change.some((power) => power !== 0) ? network.response(change) : undefined;
      };
      const bySignal = new Map<string, Float64Array | undefined>();
      const responses = sources.map(({ signal }, source) => {
        if (set.lower[when][source] === 0 && set.upper[when][source] === 0) return undefined;
        if (!bySignal.has(signal)) bySignal.set(signal, responseTo(source));
        return bySignal.get(signal);
      });
      if (bySignal.size > 0) this.responses.set(when, responses);
    }
  }

  /** The flow on a line, in the intact grid or after an outage. */
  on(line: number, outage?: Outage): Quantity {
    const { sources, network } = this.operation.problem;
    const flow = new Quantity(this.atForecast[line]);
    for (const [when, responses] of this.responses) {
      const slopes = flow.slopesIn(when, sources.length);
      for (let source = 0; source < slopes.length; source++) slopes[source] = responses[source]?.[line] ?? 0;
      if (when !== this.period) continue;
      const factors = network.ptdf(line);
      for (let source = 0; source < slopes.length; source++)
        slopes[source] -= this.signs[source] * factors[this.sourceBuses[source]];
    }
    outage?.lines.forEach((lost, position) => flow.add(this.on(lost), outage.shares[position][line]));
    return flow;
  }
}

/** The limits of lines in one period, under every outage, but for those whose margin is surely `threshold` or more. */
export function* flowLimits(operation: Operation, period: number, threshold: () => number): Generator<Limit> {
  const { system, set, states } = operation.problem;
  if (states.length === 0 || system.lines.every(({ limit, emergencyLimit = limit }) => emergencyLimit === undefined))
    return;
  const [flows, ratingsIn] = [new Flows(operation, period), operation.ratings(period)];
  const [middle, radius] = [new Float64Array(system.lines.length), new Float64Array(system.lines.length)];
  for (const line of middle.keys()) {
    const flow = flows.on(line);
    const [low, high] = [flow.extreme(set, -1), flow.extreme(set, 1)];
    [middle[line], radius[line]] = [(high + low) / 2, (high - low) / 2];
  }
  for (const outage of states) {
    const rating = ratingsIn(outage);
    for (const line of screenLines(outage, middle, radius, rating, threshold())) {
      const place = placeOf("flow", system.lines[line].id, period + 1, outage);
      const quantity = flows.on(line, outage);
      for (const direction of [1, -1] as const) yield { place, quantity, direction, limit: direction * rating[line] };
    }
  }
}

/**
 * The lines that may be violated, or have a margin below `threshold`, after an outage. Interval arithmetic
 * can only overstate a flow, so a line that passes this screen is safe.
 */
function screenLines(
  { lines: lost, shares }: Outage,
  middle: Float64Array,
  radius: Float64Array,
  rating: Float64Array,
  threshold: number,
): number[] {
  const candidates: number[] = [];
  for (let line = 0; line < rating.length; line++) {
    let flow = middle[line];
    let spread = radius[line];
    let isOut = false;
    for (let position = 0; position < lost.length; position++) {
      flow += shares[position][line] * middle[lost[position]];
      spread += Math.abs(shares[position][line]) * radius[lost[position]];
      isOut ||= lost[position] === line;
    }
    if (isOut || rating[line] === Infinity) continue;
    if (!(rating[line] - Math.abs(flow) - spread >= Math.max(0, threshold))) candidates.push(line);
  }
  return candidates;
}
