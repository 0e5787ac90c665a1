import { expect, test } from "vitest";
import frozen from "../cases/pairwise.json";
import { faultsOfAuto, instanceOf } from "../support/comparison";

/** Tests `auto`, on every path, against what `full` found for one share of the frozen cases. */
export function testShard(shard, shards) {
  const cases = frozen.filter((_, index) => index % shards === shard);
  test.each(cases)("auto agrees with full on case $seed", async ({ chosen, seed, ease, full }) => {
    const { faults } = await faultsOfAuto(instanceOf(Object.entries(chosen), seed, ease), full);
    expect(faults, JSON.stringify(chosen)).toEqual([]);
  });
}
