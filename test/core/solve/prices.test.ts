import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase, prices } from "../../../src";
import { lacks, shared } from "../../support/cases";
import { costOf, dice, seeds, solved, twoUnits, widerSystem } from "../../support/systems";

const values = (rows) => rows.map(({ price }) => price);

test.skipIf(lacks("ucjl/small")).each([
  [1, [50, 50]],
  [2, [50, 60]],
  [3, [50, 70, 100]],
  [4, [50, 70, 90]],
])("the prices of UnitCommitment.jl's test %d", async (number, expected) => {
  const plan = await solved(await loadCase(join(shared, `ucjl/small/lmp_simple_test_${number}.json.gz`)));
  expect(values(await prices(plan))).toEqual(expected.map((price) => expect.closeTo(price, 6)));
});

test("errors move the price, and those that the commitment cannot serve are refused with the cause", async () => {
  const plan = await solved({ ...twoUnits([90, 120]), periodHours: 0.5 });
  expect(values(await prices(plan))).toEqual([10, 50]);
  expect(values(await prices(plan, { errors: { D: [0, -40] } }))).toEqual([10, 10]);
  await expect(prices(plan, { errors: { D: [0, 100] } })).rejects.toThrow("20 MW short in period 2");
});

const pricesOf = async (system, options = {}) => values(await prices(await solved(system, options)));
const fault = (name) => loadCase(join(__dirname, `../../cases/faults/${name}.json`));

test("on a kink the price is that of one more MWh, in any currency", async () => {
  expect(await pricesOf(await fault("price-at-minimum"))).toEqual([10]);
  expect(await pricesOf(twoUnits([0, 100, 200], { forced: 1 }, { forced: 1 }))).toEqual([10, 50, Infinity]);
  const inPesos = twoUnits([100], { variableCost: 4e4 }, { variableCost: 2e5, forced: 1 });
  expect(await pricesOf(inPesos)).toEqual([2e5]);
});

test("one more MWh of a load is shed where that is cheaper, unless the bus has a firm load too", async () => {
  const system = await fault("price-at-shed-bus");
  expect(await pricesOf(system, { security: "base" })).toEqual([10, 1000, 1000]);
  // A MWh for C takes the room of two for B on the line: 2 × 1,000, less the MWh that A then saves.
  const loads = [...system.loads, { id: "Firm", bus: "C", forecast: [1] }];
  expect(await pricesOf({ ...system, loads }, { security: "base" })).toEqual([10, 1000, 1990]);
});

/** In tens of MW, so that many units and lines stand exactly at a limit. */
function roundSystem(seed) {
  const { whole, chance, pick } = dice(seed, 3);
  const buses = ["A", "B", "C", "D", "E"];
  const lines = ["AB", "BC", "CA", "CD", "DE"].map((id) => ({
    ...{ id, from: id[0], to: id[1], reactance: 0.1, limit: 10 * whole(1, 4) },
  }));
  const generators = [...buses, "A"].map((bus, unit) => ({
    ...{ id: `G${unit}`, bus, pMin: pick([0, 0, 10]), pMax: 10 * whole(1, 5), variableCost: whole(5, 60) },
    ...{ fixedCost: pick([0, 5]), ...(chance(0.5) && { rampUp: 10, rampDown: 10, startupLimit: 50 }) },
  }));
  const loads = buses.map((bus) => ({
    ...{ id: `L${bus}`, bus, forecast: [0, 1, 2].map(() => 10 * whole(0, 3)) },
    ...(chance(0.3) && { sheddingCost: pick([40, 300]) }),
  }));
  return { name: `round ${seed}`, buses, lines, generators, loads };
}

test.each([
  ["wider", widerSystem, "n-1"],
  ["round", roundSystem, "base"],
])("a price is what a little more load costs with the commitment held: %s systems", async (_, draw, security) => {
  let checked = 0;
  for (const seed of seeds(8)) {
    const plan = await solved(draw(seed), { security });
    if (plan.objective === null) continue;
    const system = plan.case;
    const generators = system.generators.map((unit) => ({ ...unit, forced: plan.commitment[unit.id] }));
    for (const { bus, period, price } of await prices(plan)) {
      const own = system.loads.filter((load) => load.bus === bus).map((load) => load.sheddingCost ?? Infinity);
      const dearest = Math.max(...own);
      const forecast = system.loads[0].forecast.map((_, t) => (t + 1 === period ? 0.002 : 0));
      const more = { id: "More", bus, forecast, ...(Number.isFinite(dearest) && { sheddingCost: dearest }) };
      const cost = await costOf({ ...system, generators, loads: [...system.loads, more] }, { security });
      const slope = (cost - plan.objective) / 0.002 / (system.periodHours ?? 1);
      expect(price, `${system.name}, ${bus}, ${period}`).toBeCloseTo(slope, 2);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(30);
});
