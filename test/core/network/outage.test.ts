import { expect, test } from "vitest";
import { linePairs, lodf, ptdf } from "../../../src";
import { Network } from "../../../src/core/network/network";
import { flowAfter, outageOf } from "../../../src/core/network/outage";
import { dice, edge, randomSystem, seeds } from "../../support/systems";

test("flows after one or two outages equal those of the grid rebuilt without the lines", () => {
  let [compared, split] = [0, 0];
  for (const seed of seeds(25)) {
    const system = randomSystem(seed);
    const network = new Network(system);
    const { between } = dice(seed, 2);
    const injection = Float64Array.from(system.buses, () => between(-50, 50));
    for (const lost of [...system.lines.map(({ id }) => [id]), ...linePairs(system)]) {
      const outage = outageOf(
        network,
        lost.map((id) => system.lines.findIndex((line) => line.id === id)),
      );
      const lines = system.lines.filter(({ id }) => !lost.includes(id));
      if (!outage) {
        expect(new Network({ ...system, lines }).islands.length).toBeGreaterThan(network.islands.length);
        split++;
        continue;
      }
      const rebuilt = new Network({ ...system, lines }).flows(injection);
      system.lines.forEach((line, index) => {
        expect(flowAfter(outage, network.flows(injection), index)).toBeCloseTo(rebuilt[lines.indexOf(line)] ?? 0, 8);
      });
      compared++;
    }
  }
  expect(Math.min(compared, split)).toBeGreaterThan(20);
});

test("in a triangle of like lines two thirds take the direct one", () => {
  const system = edge("radial-line");
  system.lines.push({ id: "AC", from: "A", to: "C", reactance: 0.1 });
  const fromC = ptdf(system).filter(({ bus }) => bus === "C");
  expect(fromC.map(({ factor }) => factor)).toEqual(
    [-1 / 3, -1 / 3, -2 / 3].map((factor) => expect.closeTo(factor, 12)),
  );
});

test("a parallel circuit takes its twin's flow, whichever way it is drawn, and a radial line has no factors", () => {
  expect(lodf(edge("parallel-circuits"))).toContainEqual({
    line: "AB2",
    outage: "AB1",
    factor: expect.closeTo(-1, 12),
  });
  expect(lodf(edge("radial-line"))).toEqual([]);
});
