import type { Formulation } from "../../core/model/formulation";
import { addSecondDispatch, lostOutput, type Mover, moversIn } from "../../core/model/unit-outages";
import type { Trip } from "../../core/plan/types";
import { tripsOf } from "../../core/problem/problem";
import type { Affine } from "../../core/robust/affine";
import type { PooledRule } from "../pools/pooled-rule";
import { holdOtherPeriods } from "../pools/errors";
import { TripCuts } from "./trip-cuts";
import type { Needs } from "./needs";
import { Headroom, type TripCut } from "./headroom";

/** Mending the largest losses of a period mends most others. */
const FAULTS_A_ROUND = 2;

/**
 * Most losses are made up within the room that a solution leaves anyway, and need no rows. For one that is not, the
 * model gets a cut. Cuts at the anchor lose nothing, but prove no plan: where they are met and the room still does not
 * answer, the second dispatch is written out. Large models are spared that. Their bounds stop at the anchor, and their
 * plans keep room for all errors at once.
 */
export class TripsOnDemand {
  private readonly movers: Mover[][];
  private readonly units: number[];
  private readonly cuts: TripCuts;
  private readonly written = new Set<string>();
  private readonly losses = new Map<string, Affine>();
  /** The errors under which cuts are written, and under which a solution must leave room. */
  private readonly views: Record<"cuts" | "room", (expression: Affine) => Affine>;
  private readonly writesDispatches: boolean;
  private cutsWritten: number = 0;

  constructor(
    private readonly model: Formulation & { rule: PooledRule },
    private readonly needs: Needs,
  ) {
    const { problem, robust, rule, periods } = model;
    const [atAnchor, whole] = [holdOtherPeriods(rule.outlooks, "anchor"), (expression: Affine): Affine => expression];
    const stopsAtAnchor = rule.isTied && !robust.program.isSmall;
    this.views = { cuts: rule.isConservative ? whole : atAnchor, room: stopsAtAnchor ? atAnchor : whole };
    this.writesDispatches = !stopsAtAnchor;
    this.units = tripsOf(problem).units;
    this.movers = periods.map((t) => moversIn(model, t));
    for (const unit of this.units) {
      for (const t of periods)
        this.losses.set(`${unit} ${t}`, lostOutput(model, unit, t, rule.isConservative ? "fixed" : "adjustable"));
    }
    this.cuts = new TripCuts(model, this.movers, (unit, t) => this.losses.get(`${unit} ${t}`)!, this.views.cuts);
    // The usual reserve, as large as each unit's output, is the first cut on each island.
    problem.network.islands.forEach((_, island, all) => {
      const own = this.units.filter((unit) => problem.network.island(model.units[unit].data.bus) === island);
      for (const t of own.length > 0 ? periods : [])
        this.need({ t, islands: all.map((_, each) => -Number(each === island)), lines: [] }, own);
    });
    this.catchUp();
    robust.separators.push((values) => this.catchUp() || this.screen(values));
  }

  /** The answers to the trips that are not written out, for a solution that needs no more rows. */
  answers(values: Float64Array): Trip[] {
    return this.model.periods.flatMap((t) => {
      const room = new Headroom(this.model, t, this.movers[t], values, this.views.room);
      const trips = this.open(t).map((unit) => room.tripOf(unit, room.cover(unit, this.losses.get(`${unit} ${t}`)!)));
      room.dispose();
      return trips;
    });
  }

  private open(t: number): number[] {
    return this.units.filter((unit) => !this.written.has(`${unit} ${t}`));
  }

  private screen(values: Float64Array): number {
    const { model, views } = this;
    for (const t of model.periods) {
      const lost = (unit: number): Affine => this.losses.get(`${unit} ${t}`)!;
      const room = new Headroom(model, t, this.movers[t], values, views.room);
      let forCuts = views.cuts === views.room ? room : undefined;
      const sizes = new Map(this.open(t).map((unit) => [unit, Math.abs(lost(unit).certain.valueAt(values))]));
      let faults = 0;
      for (const [unit] of [...sizes].sort((one, other) => other[1] - one[1])) {
        let cut = room.cover(unit, lost(unit)).answers.find((answer) => answer.cut)?.cut;
        if (!cut) continue;
        forCuts ??= new Headroom(model, t, this.movers[t], values, views.cuts);
        if (forCuts !== room) cut = forCuts.cover(unit, lost(unit)).answers.find((answer) => answer.cut)?.cut;
        const isNew = cut !== undefined && this.need(cut, this.likewise(cut, unit), unit);
        if (!isNew && this.writesDispatches) this.needs.secondDispatches.set(`${unit} ${t}`, { unit, t });
        if ((isNew || this.writesDispatches) && ++faults === FAULTS_A_ROUND) break;
      }
      for (const each of new Set([room, forCuts])) each?.dispose();
    }
    return this.catchUp();
  }

  /** The units whose loss a cut weighs at least half as heavily as this one's, which would be the next to break it. */
  private likewise(cut: TripCut, unit: number): number[] {
    const weightOf = (each: number): number => {
      const { bus, pMin, pMax } = this.model.units[each].data;
      return Math.max(...[pMin, pMax].map((output) => -output * this.cuts.priceAt(cut, bus)));
    };
    const least = weightOf(unit) / 2;
    return this.units.filter((each) => each === unit || weightOf(each) > Math.max(0, least));
  }

  /** Notes a cut, unless this model already has it for the unit. */
  private need(cut: TripCut, units: number[], unit: number = units[0]): boolean {
    const name = JSON.stringify(cut, (_, value: unknown) =>
      typeof value === "number" ? Math.round(value * 1e7) + 0 : value,
    );
    if (this.written.has(`${name} ${unit}`)) return false;
    const fresh = units.filter((each) => !this.needs.knownCuts.has(`${name} ${each}`));
    if (fresh.length > 0) this.needs.tripCuts.push({ cut, units: fresh, name });
    for (const each of fresh) this.needs.knownCuts.add(`${name} ${each}`);
    return true;
  }

  private catchUp(): number {
    const cuts = this.needs.tripCuts.slice(this.cutsWritten);
    this.cutsWritten += cuts.length;
    for (const { cut, units, name } of cuts) {
      this.cuts.write(cut, units);
      for (const unit of units) this.written.add(`${name} ${unit}`);
    }
    const dispatches = [...this.needs.secondDispatches].filter(
      ([key]) => this.writesDispatches && !this.written.has(key),
    );
    for (const [key, { unit, t }] of dispatches) {
      this.written.add(key);
      addSecondDispatch(this.model, unit, t, this.losses.get(key)!);
    }
    return cuts.length + dispatches.length;
  }
}
