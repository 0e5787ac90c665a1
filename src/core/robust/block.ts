import type { Shape } from "../sets/shape";

let signals = 0;

/** A weighted sum of one block's parameters: what a rule may react to. */
export class Signal {
  readonly serial: number = signals++;
  private points?: Float64Array[];
  private range?: [number, number];
  private anchored?: number;

  constructor(
    readonly block: Block,
    /** By the parameter's place in the block. */
    readonly weights: Map<number, number>,
  ) {}

  /** The points of the block at which it is greatest and least. */
  get ends(): Float64Array[] {
    return (this.points ??= [1, -1].map((side) => this.block.shape.worst(this.slopes(side))));
  }

  get atAnchor(): number {
    return (this.anchored ??= signalAt(this, this.block.anchor!));
  }

  get least(): number {
    return (this.range ??= this.findRange())[0];
  }

  get most(): number {
    return (this.range ??= this.findRange())[1];
  }

  private findRange(): [number, number] {
    const [[[place, weight] = [0, 0]], { shape }] = [this.weights, this.block];
    const known = this.weights.size === 1 && weight === 1 ? shape.extent(place) : undefined;
    return known ?? [-shape.most(this.slopes(-1)), shape.most(this.slopes(1))];
  }

  private slopes(side: number): Float64Array {
    const slopes = new Float64Array(this.block.signals.length);
    for (const [place, weight] of this.weights) slopes[place] = side * weight;
    return slopes;
  }
}

/** Uncertain parameters that vary together. An uncertainty set is any number of independent blocks. */
export class Block {
  /** The signal of each parameter alone. */
  readonly signals: Signal[];
  /** A point at which costs are known to be bounded, if there is one. Envelopes of cost are first cut there. */
  anchor?: Float64Array;

  constructor(readonly shape: Shape) {
    this.signals = Array.from(shape.lower, (_, place) => new Signal(this, new Map([[place, 1]])));
  }
}

export function signalAt(signal: Signal, point: Float64Array): number {
  let value = 0;
  for (const [place, weight] of signal.weights) value += weight * point[place];
  return value;
}
