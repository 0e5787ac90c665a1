import { dot } from "../network/linear-system";
import { Linear } from "../milp/linear";
import type { Program } from "../milp/program";
import type { RowWriter } from "../sets/shape";
import { Affine } from "./affine";
import { type Block, Signal, signalAt } from "./block";
import { independentGroups, type Term } from "./structure";

/** An interval that reaches beyond this is written in finer units. */
const WIDE = 50;
/** Worst cases of more terms than this are too seldom alike to be worth comparing. */
const FEW_TERMS = 16;
/** With more signals than this, a first cut for each would cost more rows than the rounds that it saves. */
const FEW_SIGNALS = 6;
/** A coefficient in more columns than this is a long one. */
const LONG = 16;
/** An envelope counts as too low from twice the tolerance of a linear program. */
export const SHORT = 2e-7;

/** A column held above the worst case of some terms by cuts, each of which evaluates them at one point of the set. */
export interface Envelope {
  name: string;
  column: Linear;
  block: Block;
  terms: Affine;
  /** The terms' coefficients in the last solution, and their worst case. Most stay as they are from round to round. */
  last?: { sizes: number[]; most: number };
  /** The point of the last cut that a solution asked for. */
  lastCut?: Float64Array;
}

/**
 * `apart` takes each signal's worst case by itself, which is safe and needs no cuts, but may ask for too much. `key` is
 * for a row over the whole day: the set's own cuts are written out at once, as an envelope would take long to meet them.
 */
export type Care = "apart" | "exact" | "key";

/** A linear expression that can fall to an uncertain one's worst case and, once cut, no lower. It may be that one's own. */
export interface WorstCase {
  linear: Linear;
  envelopes: Envelope[];
}

interface Written {
  worst: Linear;
  envelope?: Envelope;
}

/**
 * Derives robust counterparts. Over an interval the worst case of a · e is a⁺ · upper − a⁻ · lower, where a = a⁺ − a⁻;
 * each shape builds its own rows from that. Where it would need more than `mostRows` for one group of terms, the group
 * gets an envelope instead, which costs rows only if it comes to bind.
 */
export class Counterpart {
  private readonly knownCases = new Map<string, Written & { size: number }>();
  private readonly knownSeeds = new Map<string, Float64Array[]>();
  private readonly knownParts = new Map<string, [Linear, Linear]>();

  constructor(
    private readonly program: Program,
    private readonly mostRows: number,
  ) {}

  /** A free variable made of its two parts, so that its worst cases need no rows of their own. */
  signedVariable(name: string): Linear {
    const [above, below] = [this.program.addColumn(`${name}.up`), this.program.addColumn(`${name}.down`)];
    const variable = above.times(1).add(below, -1);
    this.knownParts.set(fingerprint(variable).key, [above, below]);
    return variable;
  }

  worstCase(name: string, expression: Affine, care: Care): WorstCase {
    if (expression.terms.size === 0) return { linear: expression.certain, envelopes: [] };
    const linear = expression.certain.times(1);
    const envelopes: Envelope[] = [];
    const isKey = care === "key";
    const groups = care === "apart" ? [...expression.terms].map((term) => [term]) : independentGroups(expression.terms);
    for (const terms of groups) {
      const [[signal, coefficient]] = terms;
      const { block } = signal;
      if (terms.length === 1) {
        linear.add(this.overInterval(name, coefficient, signal.least, signal.most));
        continue;
      }
      if (terms.every(([, each]) => each.isConstant)) {
        linear.constant += new Affine(new Linear(), new Map(terms)).worstAt(new Float64Array());
        continue;
      }
      const { worst, envelope, scale } = this.shared(terms, () => {
        const { shape } = block;
        if (shape.hasRows && (this.mostRows === Infinity || shape.costOfRows(terms, isKey) <= this.mostRows))
          return { worst: shape.rows(terms, this.writer(name)) };
        const made = {
          name,
          column: this.program.addColumn(`${name}.worst`),
          block,
          terms: this.shortened(name, terms),
        };
        this.seed(made);
        return { worst: made.column, envelope: made };
      });
      linear.add(worst, scale);
      if (envelope) envelopes.push(envelope);
      if (envelope && isKey && block.anchor) this.cutAt(envelope, block.anchor);
    }
    return { linear, envelopes };
  }

  /** How far below the worst case an envelope is, under these decisions. */
  shortfall(envelope: Envelope, values: Float64Array): number {
    const sizes: number[] = [];
    for (const coefficient of envelope.terms.terms.values()) sizes.push(coefficient.valueAt(values));
    if (!envelope.last?.sizes.every((size, place) => Math.abs(size - sizes[place]) < 1e-11)) {
      envelope.last = { sizes, most: envelope.terms.worstAt(values) };
    }
    return envelope.last.most - envelope.column.valueAt(values);
  }

  /** Cuts at the point that is worst for these decisions, if the envelope is too low there. */
  cut(envelope: Envelope, values: Float64Array): boolean {
    if (this.shortfall(envelope, values) <= SHORT) return false;
    const { terms, block, lastCut } = envelope;
    const slopes = terms.slopesAt(values).get(block);
    if (!slopes) return false;
    const point = block.shape.worst(slopes);
    // A MILP's tolerance is wider than ours. If it lets a cut be broken by a hair, the same cut again would never end.
    if (lastCut && dot(slopes, point) - dot(slopes, lastCut) <= SHORT / 2) return false;
    this.cutAt(envelope, (envelope.lastCut = point));
    return true;
  }

  /** A unit's limits and ramps all ask for the same worst case, or in a symmetric block for its mirror image. */
  private shared(terms: Term[], write: () => Written): Written & { scale: number } {
    const { block } = terms[0][0];
    if (terms.length > FEW_TERMS) return { ...write(), scale: 1 };
    const prints = terms.map(([, coefficient]) => fingerprint(coefficient));
    const size = Math.abs(prints[0].scale);
    const unit = block.shape.isSymmetric ? prints[0].scale : size;
    const key = prints
      .map((print, place) => `${terms[place][0].serial} ${print.key} ${Math.round((1e9 * print.scale) / unit)}`)
      .join();
    const known = this.knownCases.get(key) ?? { ...write(), size };
    this.knownCases.set(key, known);
    return { ...known, scale: size / known.size };
  }

  /** Every cut would repeat a long coefficient, such as a flow's, so that gets a column. */
  private shortened(name: string, terms: Term[]): Affine {
    const short = terms.map(([signal, slope]): Term => {
      return [signal, slope.terms.size > LONG ? this.program.define(`${name}.slope`, slope.times(1)) : slope];
    });
    return new Affine(new Linear(), new Map(short));
  }

  /**
   * First cuts, where the signals that decisions follow are all high, all low, and each at an end alone. Between fewer
   * points a unit that is off could still follow the errors, and each round would cut one such unit only to find the next.
   */
  private seed(envelope: Envelope): void {
    const followed = [...envelope.terms.terms].flatMap(([signal, slope]) => (slope.isConstant ? [] : signal));
    const key = followed.map(({ serial }) => serial).join();
    if (!this.knownSeeds.has(key)) {
      const weights = new Map(followed.flatMap((signal) => [...signal.weights]));
      const areFew = followed.length > 1 && followed.length <= FEW_SIGNALS;
      // Only in a box is each signal at its lowest where all are low.
      const alone = areFew ? followed.flatMap(({ ends }) => (envelope.block.shape.isBox ? [ends[0]] : ends)) : [];
      this.knownSeeds.set(key, [...new Signal(envelope.block, weights).ends, ...alone]);
    }
    for (const point of this.knownSeeds.get(key)!) this.cutAt(envelope, point);
  }

  private cutAt({ name, column, terms }: Envelope, point: Float64Array): void {
    const row = column.times(-1);
    for (const [signal, coefficient] of terms.terms) row.add(coefficient, signalAt(signal, point));
    this.program.addRow(`${name}.cut`, -Infinity, row, 0);
  }

  private overInterval(name: string, coefficient: Linear, least: number, most: number): Linear {
    if (coefficient.isConstant) return new Linear(Math.max(coefficient.constant * least, coefficient.constant * most));
    const { key, scale } = fingerprint(coefficient);
    let parts = this.knownParts.get(key);
    if (!parts) {
      // The solver's tolerance on a slope grows by the interval's width, so a wide one is written in finer units.
      const fineness = Math.max(1, most / WIDE, -least / WIDE);
      const part = (side: string): Linear => this.program.addColumn(`${name}.${side}`).times(1 / fineness);
      parts = [part("up"), part("down")];
      const definition = coefficient.times(1).add(parts[0], -scale).add(parts[1], scale);
      this.program.addRow(`${name}.slope`, 0, definition.times(fineness), 0);
      this.knownParts.set(key, parts);
    }
    const [above, below] = scale > 0 ? parts : [parts[1], parts[0]];
    return above.times(Math.abs(scale) * most).add(below, -Math.abs(scale) * least);
  }

  private writer(name: string): RowWriter {
    return {
      column: (part) => this.program.addColumn(`${name}.${part}`),
      overInterval: (coefficient, least, most) => this.overInterval(name, coefficient, least, most),
      atMostZero: (part, expression) => void this.program.addRow(`${name}.${part}`, -Infinity, expression, 0),
    };
  }
}

/** Expressions that differ by a factor share a key. Each is `scale` times the one whose largest weight is 1. */
function fingerprint({ constant, terms }: Linear): { key: string; scale: number } {
  const sorted = [...terms].sort(([first], [second]) => first - second);
  const scale =
    sorted.reduce((best, [, weight]) => (Math.abs(weight) > 1.000001 * Math.abs(best) ? weight : best), 0) ||
    constant ||
    1;
  const rounded = (value: number): number => Math.round((value / scale) * 1e11);
  return { key: `${rounded(constant)} ${sorted.map(([column, weight]) => `${column}:${rounded(weight)}`)}`, scale };
}
