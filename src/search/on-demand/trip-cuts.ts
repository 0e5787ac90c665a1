import { total } from "../../core/basics/lists";
import type { Formulation } from "../../core/model/formulation";
import { addLineRow, AFTER_TRIP, busInjections, flowOf, lineLimit } from "../../core/model/lines";
import type { Mover } from "../../core/model/unit-outages";
import { type Affine, sum } from "../../core/robust/affine";
import type { TripCut } from "./headroom";

/**
 * Benders cuts on a second dispatch. Weigh its balances and lines by any multipliers: the loss, at its price, may not
 * outweigh what the movers' room is worth at theirs.
 *
 * Always valid where `view` takes one error of the set, at which every plan has a second dispatch. Where it takes the
 * whole set they ask for too much, which serves a plan and no bound.
 */
export class TripCuts {
  private readonly columns = new Map<string, Affine>();

  constructor(
    private readonly formulation: Formulation,
    private readonly movers: Mover[][],
    private readonly lostOf: (unit: number, t: number) => Affine,
    private readonly view: (expression: Affine) => Affine,
  ) {}

  /** The price of a MW at a bus under a cut's multipliers. */
  priceAt({ islands, lines }: TripCut, bus: string): number {
    const { network } = this.formulation.problem;
    const ofLines = lines.map(
      ({ line, direction, weight }) => weight * direction * network.ptdf(line)[network.bus(bus)],
    );
    const price = islands[network.island(bus)] + total(ofLines);
    return Math.abs(price) < 1e-9 ? 0 : price;
  }

  write(cut: TripCut, lostUnits: number[]): void {
    const { robust, units } = this.formulation;
    const { t, lines } = cut;
    const helps = this.movers[t].map((mover) => {
      const price = total(Object.entries(mover.injects).map(([bus, weight]) => weight * this.priceAt(cut, bus)));
      return price === 0 ? 0 : this.room(mover, t, -Math.sign(price)).times(Math.abs(price));
    });
    const strains = lines.map(({ line, direction, weight }) => this.excess(line, direction, t).times(weight));
    const spare = robust.variable({ family: "spare", period: t + 1 }, { lower: -Infinity });
    robust.equal({ family: "spareSum", period: t + 1 }, spare, sum(helps).add(sum(strains), -1));
    for (const unit of lostUnits) {
      const { id, bus } = units[unit].data;
      const own = helps[this.movers[t].findIndex((mover) => mover.unit === unit)] ?? 0;
      const price = this.priceAt(cut, bus);
      const side = price < 0 ? 1 : -1;
      const loss = this.ceiling(`loss ${side} ${unit} ${t}`, id, t, () => this.lostOf(unit, t).times(side));
      robust.atMost({ family: "tripCut", element: id, period: t + 1 }, loss.times(Math.abs(price)).add(own), spare);
    }
  }

  /** How far a mover can rise (1) or fall (−1). */
  private room({ id, quantity, value, least, most, fall, rise }: Mover, t: number, side: number): Affine {
    const past = (): Affine => (side > 0 ? value.minus(most) : least.minus(value));
    return this.ceiling(`room ${side} ${t} ${quantity} ${id}`, id, t, past, (side > 0 ? rise : fall)?.times(-1)).times(
      -1,
    );
  }

  /** At least an expression wherever `view` looks, and at least `floor`. */
  private ceiling(key: string, element: string, t: number, expression: () => Affine, floor?: Affine): Affine {
    return this.once(key, () => {
      const seen = this.view(expression());
      if (seen.terms.size === 0 && !floor) return seen;
      const label = { family: "tripRoom", element, period: t + 1 };
      const column = this.formulation.robust.variable(label, { lower: -Infinity });
      for (const least of floor ? [seen, floor] : [seen]) this.formulation.robust.atLeast(label, column, least);
      return column;
    });
  }

  /** At least how far a line is past its emergency rating. It is a line's row, so that prices and pools see it. */
  private excess(line: number, direction: number, t: number): Affine {
    return this.once(`line ${line} ${direction} ${t}`, () => {
      const { formulation } = this;
      const row = { period: t, state: AFTER_TRIP, line, direction };
      const { factors, room } = lineLimit(formulation.problem, row)!;
      const column = formulation.robust.variable({ family: "lineExcess", period: t + 1 }, { lower: -Infinity });
      addLineRow(formulation, row, this.view(flowOf(busInjections(formulation, t), factors)).minus(column), room, {
        isPriced: true,
      });
      return column;
    });
  }

  private once(key: string, make: () => Affine): Affine {
    return this.columns.get(key) ?? this.columns.set(key, make()).get(key)!;
  }
}
