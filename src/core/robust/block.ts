import type { ConvexSet } from "../sets/convex-set";

let signals = 0;

/** A weighted sum of one block's parameters: what a rule may react to. */
export class Signal {
  readonly serial: number = signals++;
  private points?: Float64Array[];
  private range?: [number, number];
  private referenceValue?: number;

  constructor(
    readonly block: Block,
    /** By the parameter's index in the block. */
    readonly weights: Map<number, number>,
  ) {}

  /** The points of the block at which it is greatest and least. */
  get ends(): Float64Array[] {
    return (this.points ??= [1, -1].map((side) => this.block.set.maximiser(this.slopes(side))));
  }

  get atReference(): number {
    return (this.referenceValue ??= signalAt(this, this.block.reference!));
  }

  get lower(): number {
    return (this.range ??= this.findRange())[0];
  }

  get upper(): number {
    return (this.range ??= this.findRange())[1];
  }

  private findRange(): [number, number] {
    const [[[index, weight] = [0, 0]], { set }] = [this.weights, this.block];
    const known = this.weights.size === 1 && weight === 1 ? set.extent(index) : undefined;
    return known ?? [-set.maximum(this.slopes(-1)), set.maximum(this.slopes(1))];
  }

  private slopes(side: number): Float64Array {
    const slopes = new Float64Array(this.block.signals.length);
    for (const [index, weight] of this.weights) slopes[index] = side * weight;
    return slopes;
  }
}

/** Uncertain parameters that vary together. An uncertainty set is any number of independent blocks. */
export class Block {
  /** The signal of each parameter alone. */
  readonly signals: Signal[];
  /** A point at which costs are known to be bounded, if there is one. Epigraphs of cost get their first cut there. */
  reference?: Float64Array;

  constructor(readonly set: ConvexSet) {
    this.signals = Array.from(set.lower, (_, index) => new Signal(this, new Map([[index, 1]])));
  }
}

export function signalAt(signal: Signal, point: Float64Array): number {
  let value = 0;
  for (const [index, weight] of signal.weights) value += weight * point[index];
  return value;
}
