import { addSecondDispatch, lostOutput, type Responder, respondersIn } from "../../core/model/unit-outages";
import type { Trip } from "../../core/plan/types";
import { tripsOf } from "../../core/problem/problem";
import type { Affine } from "../../core/robust/affine";
import type { AggregatedDay } from "../model";
import { fixOtherPeriods } from "../aggregation/outlooks";
import { TripCuts } from "./trip-cuts";
import type { CutPool } from "./cut-pool";
import { Headroom, type TripCut } from "./headroom";

/**
 * Generates the rows of unit outages on demand, in three stages:
 *
 * 1. Most losses are replaced within the headroom that a solution leaves anyway. They need no rows.
 * 2. Any other loss gets a Benders cut. Cuts at peak net load are valid, but not sufficient for robust feasibility.
 * 3. If the cuts hold and the headroom is still too small, the loss gets its complete second dispatch.
 *
 * A large relaxation stops at stage 2. A conservative restriction writes its cuts for the whole set.
 */
export class LazyTrips {
  private readonly responders: Responder[][];
  private readonly units: number[];
  private readonly cuts: TripCuts;
  private readonly written = new Set<string>();
  private readonly losses = new Map<string, Affine>();
  /** The errors under which cuts are written, and under which a solution must leave room. */
  private readonly views: Record<"cuts" | "room", (expression: Affine) => Affine>;
  private readonly writesDispatches: boolean;
  private cutsWritten: number = 0;

  constructor(
    private readonly model: AggregatedDay,
    private readonly cutPool: CutPool,
  ) {
    const { problem, robust, rule, periods } = model;
    const [atPeak, whole] = [fixOtherPeriods(rule.outlooks, "peak"), (expression: Affine): Affine => expression];
    const stopsAtPeak = rule.isRelaxation && !robust.program.isSmall;
    this.views = { cuts: rule.isConservative ? whole : atPeak, room: stopsAtPeak ? atPeak : whole };
    this.writesDispatches = !stopsAtPeak;
    this.units = tripsOf(problem).units;
    this.responders = periods.map((t) => respondersIn(model, t));
    for (const unit of this.units) {
      for (const t of periods)
        this.losses.set(`${unit} ${t}`, lostOutput(model, unit, t, rule.isConservative ? "fixed" : "adjustable"));
    }
    this.cuts = new TripCuts(model, this.responders, (unit, t) => this.losses.get(`${unit} ${t}`)!, this.views.cuts);
    // The usual reserve, as large as each unit's output, is the first cut on each island.
    problem.network.islands.forEach((_, island, all) => {
      const own = this.units.filter((unit) => problem.network.island(model.units[unit].data.bus) === island);
      for (const t of own.length > 0 ? periods : [])
        this.addToPool({ t, islands: all.map((_, each) => -Number(each === island)), lines: [] }, own);
    });
    this.writePooledRows();
    robust.separators.push((values) => this.writePooledRows() || this.screen(values));
  }

  /** The responses to the trips that are not written out, for a solution that needs no more rows. */
  responses(values: Float64Array): Trip[] {
    return this.model.periods.flatMap((t) => {
      const room = new Headroom(this.model, t, this.responders[t], values, this.views.room);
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
      const room = new Headroom(model, t, this.responders[t], values, views.room);
      let forCuts = views.cuts === views.room ? room : undefined;
      const sizes = new Map(this.open(t).map((unit) => [unit, Math.abs(lost(unit).certain.valueAt(values))]));
      let faults = 0;
      for (const [unit] of [...sizes].sort((one, other) => other[1] - one[1])) {
        let cut = room.cover(unit, lost(unit)).responses.find((response) => response.cut)?.cut;
        if (!cut) continue;
        forCuts ??= new Headroom(model, t, this.responders[t], values, views.cuts);
        if (forCuts !== room) cut = forCuts.cover(unit, lost(unit)).responses.find((response) => response.cut)?.cut;
        const isNew = cut !== undefined && this.addToPool(cut, this.similarUnits(cut, unit), unit);
        if (!isNew && this.writesDispatches) this.cutPool.secondDispatches.set(`${unit} ${t}`, { unit, t });
        if ((isNew || this.writesDispatches) && ++faults === model.settings.rows.tripsPerRound) break;
      }
      for (const each of new Set([room, forCuts])) each?.dispose();
    }
    return this.writePooledRows();
  }

  /** The units whose loss a cut weighs at least half as heavily as this one's, which would be the next to violate it. */
  private similarUnits(cut: TripCut, unit: number): number[] {
    const weightOf = (each: number): number => {
      const { bus, pMin, pMax } = this.model.units[each].data;
      return Math.max(...[pMin, pMax].map((output) => -output * this.cuts.multiplierAt(cut, bus)));
    };
    const least = weightOf(unit) / 2;
    return this.units.filter((each) => each === unit || weightOf(each) > Math.max(0, least));
  }

  /** Adds a cut to the pool, unless this model already has it for the unit. */
  private addToPool(cut: TripCut, units: number[], unit: number = units[0]): boolean {
    const name = JSON.stringify(cut, (_, value: unknown) =>
      typeof value === "number" ? Math.round(value * 1e7) + 0 : value,
    );
    if (this.written.has(`${name} ${unit}`)) return false;
    const fresh = units.filter((each) => !this.cutPool.knownCuts.has(`${name} ${each}`));
    if (fresh.length > 0) this.cutPool.tripCuts.push({ cut, units: fresh, name });
    for (const each of fresh) this.cutPool.knownCuts.add(`${name} ${each}`);
    return true;
  }

  private writePooledRows(): number {
    const cuts = this.cutPool.tripCuts.slice(this.cutsWritten);
    this.cutsWritten += cuts.length;
    for (const { cut, units, name } of cuts) {
      this.cuts.write(cut, units);
      for (const unit of units) this.written.add(`${name} ${unit}`);
    }
    const dispatches = [...this.cutPool.secondDispatches].filter(
      ([key]) => this.writesDispatches && !this.written.has(key),
    );
    for (const [key, { unit, t }] of dispatches) {
      this.written.add(key);
      addSecondDispatch(this.model, unit, t, this.losses.get(key)!);
    }
    return cuts.length + dispatches.length;
  }
}
