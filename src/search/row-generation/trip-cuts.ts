import { total } from "../../core/basics/lists";
import type { Formulation } from "../../core/model/formulation";
import { addLineRow, AFTER_TRIP, busInjections, flowOf, lineLimit } from "../../core/model/lines";
import type { Responder } from "../../core/model/unit-outages";
import { type Affine, sum } from "../../core/robust/affine";
import type { TripCut } from "./headroom";

/**
 * Benders feasibility cuts for the second dispatch after a unit outage. For any multipliers on its balances and lines,
 * the weighted loss must not exceed the weighted headroom of the responders.
 *
 * The cuts are valid if `view` fixes the errors at one point of the set, because every plan has a second dispatch
 * there. If `view` keeps the whole set, they are conservative: safe for a plan, but not valid for a bound.
 */
export class TripCuts {
  private readonly columns = new Map<string, Affine>();

  constructor(
    private readonly formulation: Formulation,
    private readonly responders: Responder[][],
    private readonly lostOf: (unit: number, t: number) => Affine,
    private readonly view: (expression: Affine) => Affine,
  ) {}

  /** The weight that a cut gives to one MW at a bus. */
  multiplierAt({ islands, lines }: TripCut, bus: string): number {
    const { network } = this.formulation.problem;
    const ofLines = lines.map(
      ({ line, direction, weight }) => weight * direction * network.ptdf(line)[network.bus(bus)],
    );
    const multiplier = islands[network.island(bus)] + total(ofLines);
    return Math.abs(multiplier) < 1e-9 ? 0 : multiplier;
  }

  write(cut: TripCut, lostUnits: number[]): void {
    const { robust, units } = this.formulation;
    const { t, lines } = cut;
    const helps = this.responders[t].map((responder) => {
      const multiplier = total(
        Object.entries(responder.injects).map(([bus, weight]) => weight * this.multiplierAt(cut, bus)),
      );
      return multiplier === 0 ? 0 : this.room(responder, t, -Math.sign(multiplier)).times(Math.abs(multiplier));
    });
    const strains = lines.map(({ line, direction, weight }) => this.excess(line, direction, t).times(weight));
    const spare = robust.variable({ family: "spare", period: t + 1 }, { lower: -Infinity });
    robust.equal({ family: "spareSum", period: t + 1 }, spare, sum(helps).add(sum(strains), -1));
    for (const unit of lostUnits) {
      const { id, bus } = units[unit].data;
      const own = helps[this.responders[t].findIndex((responder) => responder.unit === unit)] ?? 0;
      const multiplier = this.multiplierAt(cut, bus);
      const side = multiplier < 0 ? 1 : -1;
      const loss = this.upperBound(`loss ${side} ${unit} ${t}`, id, t, () => this.lostOf(unit, t).times(side));
      robust.atMost(
        { family: "tripCut", element: id, period: t + 1 },
        loss.times(Math.abs(multiplier)).add(own),
        spare,
      );
    }
  }

  /** How far a responder can rise (1) or fall (−1). */
  private room({ id, quantity, value, lower, upper, fall, rise }: Responder, t: number, side: number): Affine {
    const past = (): Affine => (side > 0 ? value.minus(upper) : lower.minus(value));
    return this.upperBound(
      `room ${side} ${t} ${quantity} ${id}`,
      id,
      t,
      past,
      (side > 0 ? rise : fall)?.times(-1),
    ).times(-1);
  }

  /** An epigraph variable: at least the expression under the errors that `view` keeps, and at least `floor`. */
  private upperBound(key: string, element: string, t: number, expression: () => Affine, floor?: Affine): Affine {
    return this.once(key, () => {
      const seen = this.view(expression());
      if (seen.terms.size === 0 && !floor) return seen;
      const label = { family: "tripRoom", element, period: t + 1 };
      const column = this.formulation.robust.variable(label, { lower: -Infinity });
      for (const lower of floor ? [seen, floor] : [seen]) this.formulation.robust.atLeast(label, column, lower);
      return column;
    });
  }

  /** An upper bound on a line's flow less its emergency rating. It is a line row, so that refinement sees its dual. */
  private excess(line: number, direction: number, t: number): Affine {
    return this.once(`line ${line} ${direction} ${t}`, () => {
      const { formulation } = this;
      const row = { period: t, state: AFTER_TRIP, line, direction };
      const { factors, room } = lineLimit(formulation.problem, row)!;
      const column = formulation.robust.variable({ family: "lineExcess", period: t + 1 }, { lower: -Infinity });
      addLineRow(formulation, row, this.view(flowOf(busInjections(formulation, t), factors)).minus(column), room, {
        hasOwnPenalty: true,
      });
      return column;
    });
  }

  private once(key: string, make: () => Affine): Affine {
    return this.columns.get(key) ?? this.columns.set(key, make()).get(key)!;
  }
}
