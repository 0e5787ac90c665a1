/** Most expressions in a flow are constants, and a map for each would take most of the time. */
const NO_TERMS: Map<number, number> = new Map();

/** A constant plus a weighted sum of a program's columns. */
export class Linear {
  constructor(
    public constant: number = 0,
    public terms: Map<number, number> = NO_TERMS,
  ) {}

  static column(index: number): Linear {
    return new Linear(0, new Map<number, number>().set(index, 1));
  }

  get isConstant(): boolean {
    return this.terms.size === 0;
  }

  /** Adds in place, for long sums. Terms that cancel to round-off are dropped. */
  add(other: Linear, factor: number = 1): this {
    if (factor === 0) return this;
    this.constant = addExactly(this.constant, factor * other.constant);
    if (other.isConstant) return this;
    const isFirst = this.isConstant;
    const terms = this.terms === NO_TERMS ? (this.terms = new Map<number, number>()) : this.terms;
    other.terms.forEach((weight, column) => {
      const total = isFirst ? factor * weight : addExactly(terms.get(column) ?? 0, factor * weight);
      if (total === 0) terms.delete(column);
      else terms.set(column, total);
    });
    return this;
  }

  times(factor: number): Linear {
    return new Linear().add(this, factor);
  }

  valueAt(values: Float64Array): number {
    let value = this.constant;
    for (const [column, weight] of this.terms) value += weight * values[column];
    return value;
  }
}

function addExactly(first: number, second: number): number {
  const total = first + second;
  return Math.abs(total) < 1e-12 * Math.abs(second) ? 0 : total;
}
