import { addScaled } from "../../core/network/linear-system";
import type { Network } from "../../core/network/network";
import type { Outage } from "../../core/network/outage";
import type { Affine } from "../../core/robust/affine";
import type { Block, Signal } from "../../core/robust/block";

/** What errors that each enter at one bus add to every line. Most are loads', which are the same in every round. */
export class LocalDeviations {
  private readonly deviations: Float64Array;
  private rangeAt: Float64Array;

  constructor(private readonly network: Network) {
    this.deviations = new Float64Array(network.lines.length);
    this.rangeAt = new Float64Array(network.busIndex.size);
  }

  /** When each bus's injection can move this far. */
  under(rangeAt: Float64Array): Float64Array {
    const { network, deviations } = this;
    const [changes, changed] = [new Float64Array(rangeAt.length), [] as number[]];
    for (let bus = 0; bus < rangeAt.length; bus++) {
      changes[bus] = rangeAt[bus] - this.rangeAt[bus];
      if (changes[bus] !== 0) changed.push(bus);
    }
    this.rangeAt = rangeAt;
    for (let line = 0; line < deviations.length && changed.length > 0; line++) {
      const factors = network.ptdf(line);
      let more = 0;
      for (let each = 0; each < changed.length; each++)
        more += Math.abs(factors[changed[each]]) * changes[changed[each]];
      deviations[line] += more;
    }
    return deviations;
  }
}

/** How far the errors of one period's solution can move each flow. */
export class FlowDeviations {
  /** For each line, either way, as if every signal moved by itself. */
  readonly upperBounds: Float64Array;
  /** Signals that enter at one bus act through its factors; the others have their effect on every line. */
  private readonly local: { signal: Signal; bus: number; size: number }[] = [];
  private readonly spread: { signal: Signal; effect: Float64Array }[] = [];
  private readonly slopes: Map<Block, Float64Array>[] = [];

  constructor(
    private readonly network: Network,
    injections: Affine[],
    values: Float64Array,
    local: LocalDeviations = new LocalDeviations(network),
  ) {
    const bySignal = new Map<Signal, [number, number][]>();
    injections.forEach(({ terms }, bus) => {
      for (const [signal, coefficient] of terms) {
        const size = coefficient.valueAt(values);
        if (size !== 0 && !bySignal.get(signal)?.push([bus, size])) bySignal.set(signal, [[bus, size]]);
      }
    });
    const upperBounds = (this.upperBounds = new Float64Array(network.lines.length));
    const rangeAt = new Float64Array(injections.length);
    for (const [signal, entries] of bySignal) {
      const range = Math.max(signal.upper, -signal.lower);
      if (entries.length === 1) {
        const [[bus, size]] = entries;
        this.local.push({ signal, bus, size });
        rangeAt[bus] += Math.abs(size) * range;
        continue;
      }
      const injection = new Float64Array(injections.length);
      for (const [bus, size] of entries) injection[bus] = size;
      const effect = network.response(injection);
      this.spread.push({ signal, effect });
      for (let line = 0; line < upperBounds.length; line++) upperBounds[line] += Math.abs(effect[line]) * range;
    }
    local.under(rangeAt).forEach((deviation, line) => (upperBounds[line] += deviation));
  }

  /** The most that the errors add to a line's flow in one direction, after an outage. */
  largest(line: number, direction: number, { lines, shares }: Outage): number {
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
      total += block.set.maximum(slopes);
    }
    return total;
  }

  /** How a line's flow in the intact grid moves with each parameter. */
  private slopesOf(line: number): Map<Block, Float64Array> {
    if (this.slopes[line]) return this.slopes[line];
    const byBlock = (this.slopes[line] = new Map<Block, Float64Array>());
    const add = ({ block, weights }: Signal, slope: number): void => {
      const slopes = byBlock.get(block) ?? byBlock.set(block, new Float64Array(block.signals.length)).get(block)!;
      weights.forEach((weight, index) => (slopes[index] += weight * slope));
    };
    for (const { signal, bus, size } of this.local) add(signal, size * this.network.ptdf(line)[bus]);
    for (const { signal, effect } of this.spread) add(signal, effect[line]);
    return byBlock;
  }
}
