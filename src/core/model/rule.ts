import { Linear } from "../milp/linear";
import { Affine } from "../robust/affine";
import { type Label, nameOf, type RobustProgram } from "../robust/robust-program";
import type { Signal } from "../robust/block";

/** Something that the rule may react to: `signal` · `scale` is an error of net load, in MW. */
export interface Seen {
  name: string;
  signal: Signal;
  scale: number;
  island: number;
  /** The signal's value at which a decision equals its setpoint. */
  origin: number;
}

/** What is uncertain in one period. */
export interface Outlook {
  /** The error of each source. */
  errors: Affine[];
  signals: Seen[];
}

/** A decision's name, period (from 1) and range. */
export type Decision = Label & { period: number; lower?: number; upper?: number };

/** Declares decisions, by how they may react to errors. */
export class Rule {
  private readonly seen: (Seen & { lag: number })[][] = [];

  constructor(
    readonly robust: RobustProgram,
    readonly outlooks: Outlook[],
    private readonly memory: number,
  ) {}

  /** A setpoint alone. */
  fixed(decision: Decision): Affine {
    return this.robust.variable(decision, { lower: decision.lower, upper: decision.upper });
  }

  /** A setpoint plus a gain on each signal of this period and of those in memory (3.17). */
  adjustable(decision: Decision): Affine {
    const value = this.fixed(decision);
    for (const { name, lag, signal, origin } of this.seenIn(decision.period)) {
      const detail = [decision.part ?? [], decision.detail ?? [], name, lag].flat().join();
      const gain = this.robust.counterpart.signedVariable(nameOf({ ...decision, part: "gain", detail }));
      value.add(Affine.product(gain, signal, origin));
    }
    return value;
  }

  /** What the decisions of a period (from 1) may react to, and how many periods ago it was. */
  seenIn(period: number): (Seen & { lag: number })[] {
    return (this.seen[period] ??= this.outlooks
      .slice(Math.max(0, period - 1 - this.memory), period)
      .reverse()
      .flatMap(({ signals }, lag) => signals.map((seen) => ({ ...seen, lag }))));
  }

  /** The static rule: a setpoint plus a fixed share of every error on one island. */
  sharing(decision: Decision, share: number, island: number): Affine {
    const value = this.fixed(decision);
    for (const seen of this.outlooks[decision.period - 1].signals) {
      if (seen.island === island) value.add(Affine.product(this.taken(seen), seen.signal, seen.origin), share);
    }
    return value;
  }

  /** The MW that the sharing units take together, for a signal of 1. */
  protected taken({ scale }: Seen): Linear {
    return new Linear(scale);
  }
}
