import type { LineRow } from "../../core/model/label";
import { flowAfter, type Outage, ratings } from "../../core/network/outage";
import type { Problem } from "../../core/problem/problem";
import type { Affine } from "../../core/robust/affine";
import { TOLERANCE } from "../../core/robust/robust-program";
import type { Settings } from "../settings";

import { LocalDeviations, FlowDeviations } from "./flow-deviations";

/** An outage that moves less than this part of a lost flow onto a line is a remote one for that line. */
const REMOTE = 0.01;

/** Contingency screening: finds the line limits that a solution violates, among all lines and outages, without writing any. */
export class Screen {
  private readonly ratingsIn: (outage: Outage) => Float64Array;
  /** For each line, the states of the grid that are not remote, and the part of a lost flow that each moves onto it. */
  private readonly near: { states: number[]; moved: number[] }[];
  /** By period. */
  private readonly local: LocalDeviations[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly settings: Settings,
  ) {
    const { network, states } = problem;
    this.ratingsIn = ratings(network);
    this.near = network.lines.map(() => ({ states: [], moved: [] }));
    states.forEach(({ shares }, state) => {
      for (let line = 0; line < this.near.length; line++) {
        let moved = 0;
        for (const share of shares) moved += Math.abs(share[line]);
        if (moved <= REMOTE) continue;
        this.near[line].states.push(state);
        this.near[line].moved.push(moved);
      }
    });
  }

  /** The worst `share` of a period's overloads over the whole set: at most one for each line, whose ratings are `raised`. */
  overloads(
    period: number,
    injections: Affine[],
    raised: Float64Array,
    values: Float64Array,
    isWritten: (row: LineRow) => boolean,
    share: number,
  ): LineRow[] {
    const { network, states } = this.problem;
    const flows = network.flows(Float64Array.from(injections, ({ certain }) => certain.valueAt(values)));
    const deviations = new FlowDeviations(
      network,
      injections,
      values,
      (this.local[period] ??= new LocalDeviations(network)),
    );
    const { upperBounds } = deviations;
    const carried = flows.map((flow, line) => Math.abs(flow) + upperBounds[line]);
    const largest = carried.reduce((most, flow) => Math.max(most, flow), 0);
    const lost = Float64Array.from(states, ({ lines }) =>
      lines.reduce((most, line) => Math.max(most, carried[line]), 0),
    );
    const everyState = [...states.keys()];
    const found: { row: LineRow; over: number }[] = [];
    network.lines.forEach(({ limit = Infinity, emergencyLimit = limit }, line) => {
      const room = Math.min(limit, emergencyLimit) + raised[line] - carried[line];
      if (room === Infinity) return;
      let worst: LineRow | undefined;
      let most = raised[line] + TOLERANCE;
      for (const state of room > REMOTE * largest ? this.mayFill(line, room, lost) : everyState) {
        const outage = states[state];
        const flow = flowAfter(outage, flows, line);
        const rating = this.ratingsIn(outage)[line];
        // The triangle inequality clears nearly every pair of line and outage without touching the slopes.
        let deviation = upperBounds[line];
        for (let each = 0; each < outage.lines.length; each++)
          deviation += Math.abs(outage.shares[each][line]) * upperBounds[outage.lines[each]];
        if (Math.abs(flow) + deviation - rating <= most) continue;
        for (const direction of [1, -1]) {
          if (direction * flow + deviation - rating <= most) continue;
          const row = { period, state, line, direction };
          const over = direction * flow + deviations.largest(line, direction, outage) - rating;
          if (over > most && !isWritten(row)) [worst, most] = [row, over];
        }
      }
      if (worst) found.push({ row: worst, over: most - raised[line] });
    });
    const count = Math.max(this.settings.rows.minLinesPerRound, Math.ceil(found.length * share));
    return found
      .sort((first, second) => second.over - first.over)
      .slice(0, count)
      .map(({ row }) => row);
  }

  /** Drops what is cached for a period, so that round-off from earlier calls cannot affect later ones. */
  forget(period: number): void {
    delete this.local[period];
  }

  /** The near states that may move more than `room` onto a line, where no line lost in one carried more than `lost`. */
  private mayFill(line: number, room: number, lost: Float64Array): number[] {
    const { states, moved } = this.near[line];
    const found: number[] = [];
    for (let each = 0; each < states.length; each++)
      if (moved[each] * lost[states[each]] > room) found.push(states[each]);
    return found;
  }
}
