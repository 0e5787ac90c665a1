import { partition, total } from "../../core/basics/lists";
import type { Formulation } from "../../core/model/formulation";
import type { LineLimit } from "../../core/model/lines";
import { declareShed, limitCut, mostShed } from "../../core/model/shedding";
import { isConstrained } from "../../core/problem/constraints";
import type { Problem } from "../../core/problem/problem";
import { Affine, sum } from "../../core/robust/affine";
import { isWide } from "../size";

/**
 * Lumps are valid unless one load's shedding, or a flow that it moves, is in a user's constraint or a second dispatch.
 * Parting one means writing its period's lines again, which is dearer than they save if a row is long without them.
 */
export function mayLump(problem: Problem): boolean {
  const { loads, generators, renewables } = problem.system;
  const { constraints, unitOutages } = problem.options;
  if (isWide(problem) && 2 * loads.length < generators.length + renewables.length) return false;
  return !unitOutages && !isConstrained(constraints, "shedding") && !isConstrained(constraints, "flow");
}

/** Loads with one price on one island, and what they shed in all in each period. */
interface Lump {
  loads: number[];
  shed: Affine[];
  /** Its injection, which passes to the loads' own buses period by period. */
  power: Affine[];
}

/**
 * Nearly all shedding is zero, so loads of one price shed as one lump, which each line sees at whichever of their buses
 * suits it best. That gives a bound, and a plan while the lump is zero. Once it is not, its loads are written out.
 */
export class SheddingOnDemand {
  private readonly lumps: Lump[];

  /** `known` has the lumps and periods that earlier models of the problem had to write out. */
  constructor(
    private readonly formulation: Formulation,
    private readonly known: Set<string>,
  ) {
    const { problem, periods, hours, actual, injections, costs } = formulation;
    const { sources, network } = problem;
    const alike = partition(
      sources.keys(),
      (source) => `${sources[source].sheddingCost} ${network.island(sources[source].bus)}`,
    );
    this.lumps = alike.flatMap((loads) => {
      const { sheddingCost: cost, bus } = sources[loads[0]];
      if (cost === undefined) return [];
      const most = periods.map((t) => total(loads.map((load) => mostShed(problem, load, t))));
      const name = `at ${cost}`;
      const shed = periods.map((t) => (most[t] > 0 ? declareShed(formulation, name, t) : Affine.of(0)));
      for (const t of periods) {
        limitCut(
          formulation,
          { id: name, quantity: "shedding" },
          t,
          shed[t],
          sum(this.sheddable(loads, t).map((load) => actual[load][t])),
        );
      }
      const power = [...shed];
      injections.push({
        bus: network.islands[network.island(bus)].reference,
        power,
        reach: (t) => ({ least: 0, most: most[t], cost }),
      });
      costs.push(sum(shed).times(hours * cost));
      return { loads, shed, power };
    });
  }

  /** What the lumps add to a line's flow at best. They stand at reference buses, where they add nothing. */
  flowOf(t: number, { factors }: LineLimit): Affine {
    const { sources, network } = this.formulation.problem;
    const best = (loads: number[]): number =>
      loads.reduce((least, load) => Math.min(least, factors[network.bus(sources[load].bus)]), Infinity);
    return sum(this.lumps.map(({ loads, power }) => (power[t].isZero ? 0 : power[t].times(best(loads)))));
  }

  /** Writes out the lumps that are known to be needed, or that this solution uses. Returns their periods. */
  writeOut(values?: Float64Array): number[] {
    return this.formulation.periods.filter((t) => {
      const due = this.lumps.filter(({ power, loads }, lump) => {
        if (power[t].isZero) return false;
        if (loads.length === 1 || (values && power[t].worstAt(values) > 1e-7)) this.known.add(`${lump} ${t}`);
        return this.known.has(`${lump} ${t}`);
      });
      for (const lump of due) this.part(lump, t);
      return due.length > 0;
    });
  }

  private part({ loads, shed, power }: Lump, t: number): void {
    const { formulation } = this;
    const { problem, robust, periods, actual, series, injections } = formulation;
    const parts = this.sheddable(loads, t).map((load) => {
      const { id, bus } = problem.sources[load];
      if (!series.get(id, "shedding"))
        injections.push({
          bus,
          power: series.set(
            id,
            "shedding",
            periods.map(() => Affine.of(0)),
          ),
        });
      const own = (series.get(id, "shedding")![t] = declareShed(formulation, id, t));
      limitCut(formulation, { id, quantity: "shedding" }, t, own, actual[load][t]);
      return own;
    });
    robust.equal({ family: "lump", period: t + 1 }, shed[t], sum(parts));
    power[t] = Affine.of(0);
  }

  private sheddable(loads: number[], t: number): number[] {
    return loads.filter((load) => mostShed(this.formulation.problem, load, t) > 0);
  }
}
