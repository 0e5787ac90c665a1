import { dot } from "../network/linear-system";
import { Linear } from "../milp/linear";
import type { Program } from "../milp/program";
import type { RowWriter } from "../sets/convex-set";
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
/** An epigraph variable counts as too low from twice the tolerance of a linear program. */
export const CUT_TOLERANCE = 2e-7;

/** A column held above the worst case of some terms by cuts, each of which evaluates them at one point of the set. */
export interface Epigraph {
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
 * How a worst case is written. `termwise` takes the worst case of each signal separately, which is safe and needs no
 * cuts, but is conservative. `wholeDay` is exact too, for a row over all periods: cuts would converge slowly there, so
 * the set's own rows are preferred.
 */
export type Form = "exact" | "wholeDay" | "termwise";

/** A linear expression whose minimum is the worst case of an uncertain one, once its epigraph variables have all cuts. */
export interface WorstCase {
  linear: Linear;
  epigraphs: Epigraph[];
}

interface Written {
  worst: Linear;
  epigraph?: Epigraph;
}

/**
 * Derives robust counterparts. Over an interval the worst case of a · e is a⁺ · upper − a⁻ · lower, where a = a⁺ − a⁻.
 * Each set builds its own rows from that. A set that has no linear rows gets an epigraph variable and cutting planes.
 */
export class Counterpart {
  /** A worst case that would take more rows than this also gets an epigraph variable, which needs rows only if it binds. */
  maxRows: number = Infinity;
  private readonly knownCases = new Map<string, Written & { size: number }>();
  private readonly knownSeeds = new Map<string, Float64Array[]>();
  private readonly knownParts = new Map<string, [Linear, Linear]>();

  constructor(private readonly program: Program) {}

  /** A free variable made of its two parts, so that its worst cases need no rows of their own. */
  signedVariable(name: string): Linear {
    const [above, below] = [this.program.addColumn(`${name}.up`), this.program.addColumn(`${name}.down`)];
    const variable = above.times(1).add(below, -1);
    this.knownParts.set(fingerprint(variable).key, [above, below]);
    return variable;
  }

  worstCase(name: string, expression: Affine, form: Form): WorstCase {
    if (expression.terms.size === 0) return { linear: expression.certain, epigraphs: [] };
    const linear = expression.certain.times(1);
    const epigraphs: Epigraph[] = [];
    const isWholeDay = form === "wholeDay";
    const groups =
      form === "termwise" ? [...expression.terms].map((term) => [term]) : independentGroups(expression.terms);
    for (const terms of groups) {
      const [[signal, coefficient]] = terms;
      const { block } = signal;
      if (terms.length === 1) {
        linear.add(this.overInterval(name, coefficient, signal.lower, signal.upper));
        continue;
      }
      if (terms.every(([, each]) => each.isConstant)) {
        linear.constant += new Affine(new Linear(), new Map(terms)).worstAt(new Float64Array());
        continue;
      }
      const { worst, epigraph, scale } = this.shared(terms, () => {
        const { set } = block;
        if (set.hasRows && (this.maxRows === Infinity || set.costOfRows(terms, isWholeDay) <= this.maxRows))
          return { worst: set.rows(terms, this.writer(name)) };
        const made = {
          name,
          column: this.program.addColumn(`${name}.worst`),
          block,
          terms: this.shortened(name, terms),
        };
        this.seed(made);
        return { worst: made.column, epigraph: made };
      });
      linear.add(worst, scale);
      if (epigraph) epigraphs.push(epigraph);
      if (epigraph && isWholeDay && block.reference) this.cutAt(epigraph, block.reference);
    }
    return { linear, epigraphs };
  }

  /** How far below the worst case an epigraph variable is, under these decisions. */
  shortfall(epigraph: Epigraph, values: Float64Array): number {
    const sizes: number[] = [];
    for (const coefficient of epigraph.terms.terms.values()) sizes.push(coefficient.valueAt(values));
    if (!epigraph.last?.sizes.every((size, index) => Math.abs(size - sizes[index]) < 1e-11)) {
      epigraph.last = { sizes, most: epigraph.terms.worstAt(values) };
    }
    return epigraph.last.most - epigraph.column.valueAt(values);
  }

  /** Cuts at the point that is worst for these decisions, if the epigraph variable is too low there. */
  cut(epigraph: Epigraph, values: Float64Array): boolean {
    if (this.shortfall(epigraph, values) <= CUT_TOLERANCE) return false;
    const { terms, block, lastCut } = epigraph;
    const slopes = terms.slopesAt(values).get(block);
    if (!slopes) return false;
    const point = block.set.maximiser(slopes);
    // A MILP's tolerance is wider than ours. If it allows a tiny violation, the same cut would be added for ever.
    if (lastCut && dot(slopes, point) - dot(slopes, lastCut) <= CUT_TOLERANCE / 2) return false;
    this.cutAt(epigraph, (epigraph.lastCut = point));
    return true;
  }

  /** A unit's limits and ramps all ask for the same worst case, or in a symmetric block for its mirror image. */
  private shared(terms: Term[], write: () => Written): Written & { scale: number } {
    const { block } = terms[0][0];
    if (terms.length > FEW_TERMS) return { ...write(), scale: 1 };
    const prints = terms.map(([, coefficient]) => fingerprint(coefficient));
    const size = Math.abs(prints[0].scale);
    const unit = block.set.isSymmetric ? prints[0].scale : size;
    const key = prints
      .map((print, index) => `${terms[index][0].serial} ${print.key} ${Math.round((1e9 * print.scale) / unit)}`)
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
  private seed(epigraph: Epigraph): void {
    const followed = [...epigraph.terms.terms].flatMap(([signal, slope]) => (slope.isConstant ? [] : signal));
    const key = followed.map(({ serial }) => serial).join();
    if (!this.knownSeeds.has(key)) {
      const weights = new Map(followed.flatMap((signal) => [...signal.weights]));
      const areFew = followed.length > 1 && followed.length <= FEW_SIGNALS;
      // Only in a box is each signal at its lowest where all are low.
      const alone = areFew ? followed.flatMap(({ ends }) => (epigraph.block.set.isBox ? [ends[0]] : ends)) : [];
      this.knownSeeds.set(key, [...new Signal(epigraph.block, weights).ends, ...alone]);
    }
    for (const point of this.knownSeeds.get(key)!) this.cutAt(epigraph, point);
  }

  private cutAt({ name, column, terms }: Epigraph, point: Float64Array): void {
    const row = column.times(-1);
    for (const [signal, coefficient] of terms.terms) row.add(coefficient, signalAt(signal, point));
    this.program.addRow(`${name}.cut`, -Infinity, row, 0);
  }

  private overInterval(name: string, coefficient: Linear, lower: number, upper: number): Linear {
    if (coefficient.isConstant) return new Linear(Math.max(coefficient.constant * lower, coefficient.constant * upper));
    const { key, scale } = fingerprint(coefficient);
    let parts = this.knownParts.get(key);
    if (!parts) {
      // The solver's tolerance on a slope grows by the interval's width, so a wide one is written in finer units.
      const fineness = Math.max(1, upper / WIDE, -lower / WIDE);
      const part = (side: string): Linear => this.program.addColumn(`${name}.${side}`).times(1 / fineness);
      parts = [part("up"), part("down")];
      const definition = coefficient.times(1).add(parts[0], -scale).add(parts[1], scale);
      this.program.addRow(`${name}.slope`, 0, definition.times(fineness), 0);
      this.knownParts.set(key, parts);
    }
    const [above, below] = scale > 0 ? parts : [parts[1], parts[0]];
    return above.times(Math.abs(scale) * upper).add(below, -Math.abs(scale) * lower);
  }

  private writer(name: string): RowWriter {
    return {
      column: (part) => this.program.addColumn(`${name}.${part}`),
      overInterval: (coefficient, lower, upper) => this.overInterval(name, coefficient, lower, upper),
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
