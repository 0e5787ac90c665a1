import { groupBy, total } from "../../core/basics/lists";
import type { Formulation } from "../../core/model/formulation";
import { addReduction, type Reduction, limitReduction } from "../../core/model/shedding";
import { decisionsOf, valuesOf } from "../../core/plan/decisions";
import type { Plan } from "../../core/plan/types";
import type { Affine } from "../../core/robust/affine";
import { setBounds } from "./bounds";
import type { ReplayPrices } from "./types";

/** One of the model's cuts, with the total that it counts in and the price of a MWh in the plan's money. */
export interface Relief {
  id: string;
  bus: string;
  /** Its place among the units, if it is a unit's. */
  unit?: number;
  kind: "unservedEnergy" | "spill" | "curtailment";
  price: number;
  /** By period, from 0. */
  power: Affine[];
}

/** What can be cut of all that one element takes, and of all that it gives. */
type Cuts = Record<Reduction["quantity"], Affine[]>;

/** The model's shedding and curtailment, extended to all that cannot move, so that any errors can be balanced. */
export class Reliefs {
  readonly all: Relief[] = [];
  readonly sources: (Cuts & { error: Affine[] })[];

  /** The formulation's case has no cuts of its own, since their limits depend on what is revealed. */
  constructor(
    private readonly formulation: Formulation,
    plan: Plan,
    private readonly prices: ReplayPrices,
    /** What one of the formulation's money is in the plan's. */
    private readonly costUnit: number,
  ) {
    const { problem, periods, injections } = formulation;
    const { renewables, loads } = plan.case;
    const ownPrices = [
      ...renewables.map(({ curtailable, curtailmentCost }) => (curtailable ? { curtailment: curtailmentCost } : {})),
      ...loads.map(({ sheddingCost }) => ({ shedding: sheddingCost })),
    ];
    this.sources = problem.sources.map(({ id, bus, sign }, source) => {
      const error = this.variables("error", id);
      injections.push({ bus, power: error.map((each) => each.times(-sign)) });
      return { ...this.add(id, bus, ownPrices[source]), error };
    });
    for (const t of periods) this.reveal(t, new Float64Array(this.sources.length));
    this.addUnits();
    this.addDevices(plan);
  }

  /** Fixes the errors of one period. All that a source then takes or gives can be cut. */
  reveal(t: number, errors: Float64Array): void {
    this.formulation.problem.sources.forEach(({ sign, forecast }, source) => {
      const given = -sign * (forecast[t] + errors[source]);
      setBounds(this.formulation, this.sources[source].error[t], errors[source]);
      this.allow(this.sources[source], t, given, given);
    });
  }

  /** Frees the errors before period `t`. A device's mean over a period need not balance with the units' last step. */
  forget(t: number): void {
    for (const { error } of this.sources)
      for (const past of error.slice(0, t)) setBounds(this.formulation, past, -Infinity, Infinity);
  }

  /** A unit that cannot come down far enough spills, and one that draws power can be cut off. */
  private addUnits(): void {
    const { formulation } = this;
    for (const [unit, { data, isOn, output }] of formulation.units.entries()) {
      const { id, bus, pMin, pMax } = data;
      const cuts = this.add(id, bus, {}, unit);
      output.forEach((power, t) => {
        if (isOn[t].isZero) return;
        this.allow(cuts, t, pMin, pMax);
        const most = pMin < 0 ? isOn[t].times(Math.max(0, pMax)) : power;
        limitReduction(formulation, { id, quantity: "curtailment" }, t, cuts.curtailment[t], most);
        if (pMin < 0)
          limitReduction(formulation, { id, quantity: "shedding" }, t, cuts.shedding[t], isOn[t].times(-pMin));
      });
    }
  }

  /** Only what is fixed ahead is cut. Shedding the draw of what can be redispatched would feed it from nothing. */
  private addDevices(plan: Plan): void {
    const fixed = decisionsOf(plan.case).filter(({ kind, timing }) => kind === "device" && timing !== "rule");
    const parts = fixed.flatMap((decision) =>
      Object.entries(decision.injects ?? {}).map(([bus, weight]) => ({
        ...{ name: JSON.stringify([decision.id, bus]), bus },
        power: valuesOf(plan, decision)!.map((value) => weight * value),
      })),
    );
    for (const [name, atBus] of groupBy(parts, (part) => part.name)) {
      const cuts = this.add(name, atBus[0].bus);
      for (const t of this.formulation.periods) {
        const [least, most] = [Math.min, Math.max].map((side) => total(atBus.map(({ power }) => side(0, power[t]))));
        this.allow(cuts, t, least, most);
      }
    }
  }

  /** Of an element that puts from `least` to `most` MW into the grid. */
  private allow({ shedding, curtailment }: Cuts, t: number, least: number, most: number): void {
    setBounds(this.formulation, shedding[t], 0, Math.max(0, -least));
    setBounds(this.formulation, curtailment[t], 0, Math.max(0, most));
  }

  private add(id: string, bus: string, own: Partial<Record<Reduction["quantity"], number>> = {}, unit?: number): Cuts {
    const cut = (quantity: Reduction["quantity"], kind: Relief["kind"], price: number): Affine[] => {
      const power = this.variables(quantity, id);
      addReduction(this.formulation, { id, bus, quantity, cost: price / this.costUnit }, power);
      this.all.push({ id, bus, unit, kind, price, power });
      return power;
    };
    const surplus = own.curtailment === undefined ? "spill" : "curtailment";
    return {
      shedding: cut("shedding", "unservedEnergy", own.shedding ?? this.prices.shedding),
      curtailment: cut("curtailment", surplus, own.curtailment ?? this.prices.spill),
    };
  }

  private variables(family: string, element: string): Affine[] {
    const { robust, periods } = this.formulation;
    return periods.map((t) => robust.variable({ family, element, period: t + 1 }, { upper: 0 }));
  }
}
