import { addScaled } from "../../core/network/linear-system";
import type { Network } from "../../core/network/network";
import type { Outage } from "../../core/network/outage";
import type { Affine } from "../../core/robust/affine";
import type { Block, Signal } from "../../core/robust/block";

/** What errors that each enter at one bus add to every line. Most are loads', which are the same in every round. */
export class LocalSwings {
  private readonly swings: Float64Array;
  private reachAt: Float64Array;

  constructor(private readonly network: Network) {
    this.swings = new Float64Array(network.lines.length);
    this.reachAt = new Float64Array(network.busIndex.size);
  }

  /** When each bus's injection can move this far. */
  under(reachAt: Float64Array): Float64Array {
    const { network, swings } = this;
    const [changes, changed] = [new Float64Array(reachAt.length), [] as number[]];
    for (let bus = 0; bus < reachAt.length; bus++) {
      changes[bus] = reachAt[bus] - this.reachAt[bus];
      if (changes[bus] !== 0) changed.push(bus);
    }
    this.reachAt = reachAt;
    for (let line = 0; line < swings.length && changed.length > 0; line++) {
      const factors = network.ptdf(line);
      let more = 0;
      for (let each = 0; each < changed.length; each++)
        more += Math.abs(factors[changed[each]]) * changes[changed[each]];
      swings[line] += more;
    }
    return swings;
  }
}

/** How far the errors of one period's solution can move each flow. */
export class Swings {
  /** For each line, either way, as if every signal moved by itself. */
  readonly rough: Float64Array;
  /** Signals that enter at one bus act through its factors; the others have their effect on every line. */
  private readonly local: { signal: Signal; bus: number; size: number }[] = [];
  private readonly spread: { signal: Signal; effect: Float64Array }[] = [];
  private readonly slopes: Map<Block, Float64Array>[] = [];

  constructor(
    private readonly network: Network,
    injections: Affine[],
    values: Float64Array,
    local: LocalSwings = new LocalSwings(network),
  ) {
    const bySignal = new Map<Signal, [number, number][]>();
    injections.forEach(({ terms }, bus) => {
      for (const [signal, coefficient] of terms) {
        const size = coefficient.valueAt(values);
        if (size !== 0 && !bySignal.get(signal)?.push([bus, size])) bySignal.set(signal, [[bus, size]]);
      }
    });
    const rough = (this.rough = new Float64Array(network.lines.length));
    const reachAt = new Float64Array(injections.length);
    for (const [signal, entries] of bySignal) {
      const reach = Math.max(signal.most, -signal.least);
      if (entries.length === 1) {
        const [[bus, size]] = entries;
        this.local.push({ signal, bus, size });
        reachAt[bus] += Math.abs(size) * reach;
        continue;
      }
      const injection = new Float64Array(injections.length);
      for (const [bus, size] of entries) injection[bus] = size;
      const effect = network.response(injection);
      this.spread.push({ signal, effect });
      for (let line = 0; line < rough.length; line++) rough[line] += Math.abs(effect[line]) * reach;
    }
    local.under(reachAt).forEach((swing, line) => (rough[line] += swing));
  }

  /** The most that the errors add to a line's flow in one direction, after an outage. */
  exactly(line: number, direction: number, { lines, shares }: Outage): number {
    return this.worst([
      [line, direction],
      ...lines.map((lost, each): [number, number] => [lost, direction * shares[each][line]]),
    ]);
  }

  private worst(mix: [line: number, weight: number][]): number {
    let total = 0;
    for (const [block, first] of this.slopesOf(mix[0][0])) {
      const slopes = new Float64Array(first.length);
      for (const [line, weight] of mix) addScaled(slopes, this.slopesOf(line).get(block)!, weight);
      total += block.shape.most(slopes);
    }
    return total;
  }

  /** How a line's flow in the intact grid moves with each parameter. */
  private slopesOf(line: number): Map<Block, Float64Array> {
    if (this.slopes[line]) return this.slopes[line];
    const byBlock = (this.slopes[line] = new Map<Block, Float64Array>());
    const add = ({ block, weights }: Signal, slope: number): void => {
      const slopes = byBlock.get(block) ?? byBlock.set(block, new Float64Array(block.signals.length)).get(block)!;
      weights.forEach((weight, place) => (slopes[place] += weight * slope));
    };
    for (const { signal, bus, size } of this.local) add(signal, size * this.network.ptdf(line)[bus]);
    for (const { signal, effect } of this.spread) add(signal, effect[line]);
    return byBlock;
  }
}
