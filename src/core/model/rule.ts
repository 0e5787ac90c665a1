import { Linear } from "../milp/linear";
import { Affine } from "../robust/affine";
import { nameOf } from "../robust/robust-program";
import type { DecisionLabel, ModelProgram } from "./label";
import type { Outlook, RuleSignal } from "./signals";

/** Declares decisions, by how they may react to errors. */
export class DecisionRule {
  private readonly seen: (RuleSignal & { lag: number })[][] = [];
  private readonly sharedGains = new Map<RuleSignal, Linear>();

  constructor(
    readonly robust: ModelProgram,
    readonly outlooks: Outlook[],
    private readonly memory: number,
  ) {}

  /** A setpoint alone. */
  fixed(decision: DecisionLabel): Affine {
    return this.robust.variable(decision, { lower: decision.lower, upper: decision.upper });
  }

  /** A setpoint plus a gain on each signal of this period and of those in memory (3.17). */
  adjustable(decision: DecisionLabel): Affine {
    const value = this.fixed(decision);
    for (const { name, lag, signal, origin } of this.signalsIn(decision.period)) {
      const detail = [decision.part ?? [], decision.detail ?? [], name, lag].flat().join();
      const gain = this.robust.counterpart.signedVariable(nameOf({ ...decision, part: "gain", detail }));
      value.add(Affine.product(gain, signal, origin));
    }
    return value;
  }

  /** What the decisions of a period (from 1) may react to, and how many periods ago it was. */
  signalsIn(period: number): (RuleSignal & { lag: number })[] {
    return (this.seen[period] ??= this.outlooks
      .slice(Math.max(0, period - 1 - this.memory), period)
      .reverse()
      .flatMap(({ signals }, lag) => signals.map((seen) => ({ ...seen, lag }))));
  }

  /** The static rule: a setpoint plus a fixed share of every error on one island. */
  sharing(decision: DecisionLabel, share: number, island: number): Affine {
    const value = this.fixed(decision);
    for (const seen of this.outlooks[decision.period - 1].signals) {
      if (seen.island === island) value.add(Affine.product(this.sharedGain(seen), seen.signal, seen.origin), share);
    }
    return value;
  }

  /** The MW that the sharing units take together for a signal of 1: all of the error, unless the balance is soft. */
  private sharedGain(seen: RuleSignal): Linear {
    if (!this.robust.hasPenalty("shortage")) return new Linear(seen.scale);
    if (!this.sharedGains.has(seen))
      this.sharedGains.set(seen, this.robust.program.addColumn(`taken(${seen.name})`, { lower: -Infinity }));
    return this.sharedGains.get(seen)!;
  }
}
