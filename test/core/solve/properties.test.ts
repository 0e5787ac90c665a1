import { describe, expect, test } from "vitest";
import { affine, boundedErrors, box, budget, syntheticGrid } from "../../../src";
import { costOf, dice, lopsided, randomSystem, seeds, solved, wider } from "../../support/systems";

const isClose = (first, second) => first === second || Math.abs(first - second) <= 1e-6 * Math.abs(second) + 1e-4;
const expectAtMost = (first, second) =>
  expect(first < second || isClose(first, second), `${first} ≤ ${second}`).toBe(true);

const variants = {
  "lopsided bounds": (system, roll) => ({
    uncertainty: boundedErrors(lopsided(system, roll)),
    rule: affine({ memory: roll.whole(0, 1) }),
  }),
  "lopsided bounds under a budget": (system, roll) => ({
    uncertainty: budget(boundedErrors(lopsided(system, roll)), roll.between(0.5, 3)),
  }),
  "own constraints": (system, { between, whole }) => ({
    uncertainty: box(0.15),
    rule: affine({ memory: whole(0, 1) }),
    constraints: wider.constraints(system, { between }),
  }),
  reserves: (_, { between }) => ({ reserve: { up: between(0, 40), down: between(0, 20) } }),
};

describe("auto equals full", () => {
  // On the first two HiGHS's presolve crashes or errs; in the others, the first relaxation does not show the cause.
  test.each([
    ["reserves", 3],
    ["own constraints", 54],
    ["lopsided bounds", 127],
    ["lopsided bounds under a budget", 65],
  ])("in explaining %s, seed %d", async (name, seed) => {
    const system = randomSystem(seed * 31 + name.length);
    for (const method of ["auto", "full"]) {
      expect(
        (await solved(system, { ...variants[name](system, dice(seed, 1)), method })).explanation.causes,
      ).not.toEqual([]);
    }
  });

  test("with so many sources that worst cases are written as cuts", async () => {
    for (const seed of seeds(2)) {
      const system = syntheticGrid({ buses: 12, units: 5, plants: 4, periods: 1, congestion: 0.2, seed });
      const within = box({ wind: 0.1, solar: 0.1, demand: 0.05 });
      const uncertainty = seed % 2 ? within : budget(within, 3.5);
      const [auto, full] = [
        await costOf(system, { uncertainty }),
        await costOf(system, { uncertainty, method: "full" }),
      ];
      expect(full).toBeLessThan(Infinity);
      expect(isClose(auto, full), `${system.name}: ${auto} = ${full}`).toBe(true);
    }
  });
});

test("pessimistic ≤ affine ≤ static, and more memory or a smaller set never costs more", async () => {
  for (const seed of seeds(20)) {
    const system = randomSystem(seed);
    const cost = (rule, uncertainty = box(0.12)) => costOf(system, { uncertainty, rule });
    const chain = [
      await cost("pessimistic"),
      await cost(affine({ memory: 2 })),
      await cost("affine"),
      await cost("static"),
    ];
    chain.slice(1).forEach((higher, index) => expectAtMost(chain[index], higher));
    expectAtMost(await cost("affine", box(0.06)), chain[2]);
    expectAtMost(await cost("affine", budget(box(0.12), 1.5)), chain[2]);
  }
});

test("a budget of none is deterministic, and one of every source is the box", async () => {
  for (const seed of seeds(10)) {
    const system = randomSystem(seed);
    const cost = (gamma) => costOf(system, { uncertainty: budget(box(0.1), gamma) });
    expect(isClose(await cost(0), await costOf(system))).toBe(true);
    expect(
      isClose(
        await cost(system.renewables.length + system.loads.length),
        await costOf(system, { uncertainty: box(0.1) }),
      ),
    ).toBe(true);
  }
});

test("costs in another currency give the same plan's cost in that currency", async () => {
  for (const seed of seeds(8)) {
    const system = randomSystem(seed);
    const cost = await costOf(system, { uncertainty: box(0.1) });
    for (const rate of [4000, 1e-6]) {
      const converted = structuredClone(system);
      for (const row of [...converted.generators, ...converted.renewables]) {
        for (const field of Object.keys(row).filter((name) => name.endsWith("Cost"))) row[field] *= rate;
      }
      const plan = await solved(converted, { uncertainty: box(0.1) });
      for (const found of [plan.objective, plan.bound, plan.rounds.at(-1).objective]) {
        expect(isClose((found ?? Infinity) / rate, cost), system.name).toBe(true);
      }
    }
  }
});

test("systems of tens of gigawatts are certified too, and cost in proportion", async () => {
  const scaled = (_, value) => (typeof value === "number" ? 1000 * value : value);
  const unscaled = ["periods", "minUp", "minDown", "initialHours", "variableCost", "curtailmentCost", "reactance"];
  for (const seed of seeds(8)) {
    const system = randomSystem(seed);
    const large = JSON.parse(JSON.stringify(system), (key, value) =>
      unscaled.includes(key) ? value : scaled(key, value),
    );
    const options = { uncertainty: box({ wind: 1, solar: 0.5, demand: 0.02 }) };
    expect(isClose((await costOf(large, options)) / 1000, await costOf(system, options)), system.name).toBe(true);
  }
});

test("the reference bus does not change the affine cost", async () => {
  for (const seed of seeds(12)) {
    const system = randomSystem(seed);
    const costs = [];
    for (const referenceBus of system.buses)
      costs.push(await costOf({ ...system, referenceBus }, { uncertainty: box(0.1) }));
    expect(
      costs.filter((cost) => !isClose(cost, costs[0])),
      system.name,
    ).toEqual([]);
  }
});
