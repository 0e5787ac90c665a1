import { expect, test } from "vitest";
import { box, replay } from "../../../src";
import { refusal } from "../../support/cases";
import { edge, randomSystem, seeds, solved, twoUnits } from "../../support/systems";

test("the commitment stays, so what it cannot cover is shed", async () => {
  const plan = await solved(twoUnits([90, 90], {}, { fixedCost: 5, initialHours: -1 }));
  const result = await replay(plan, { D: [5, 25] }, { prices: { shedding: 1000 } });
  expect(result).toMatchObject({ unservedEnergy: 15, operatingCost: 1950, cost: 1950 + 15_000, spill: 0 });
  expect(result.periods.map((row) => row.unservedEnergy)).toEqual([0, 15]);
});

test("an hour's dispatch does not see later errors", async () => {
  // Knowing of the drop to 40, the cheap unit would have stayed at 50. It goes to 80, and can then only fall to 70.
  const plan = await solved(twoUnits([80, 80], { rampDown: 10 }, { minUp: 9, initialHours: 1 }));
  const result = await replay(plan, { D: [0, -40] });
  expect(result.units.filter(({ unit }) => unit === "Cheap").map(({ output }) => output)).toEqual([80, 70]);
  expect(result.spill).toBe(30);
});

test("a line is overloaded when that is cheaper than shedding, and not otherwise", async () => {
  const system = edge("load-behind-weak-line");
  system.loads[0].forecast = [40, 40, 40];
  const plan = await solved(system);
  expect(await replay(plan, { D: [0, 30, 0] })).toMatchObject({
    overload: expect.closeTo(20),
    unservedEnergy: 0,
    cost: expect.closeTo(21_500),
  });
  expect(await replay(plan, { D: [0, 30, 0] }, { prices: { overload: 1e5 } })).toMatchObject({
    overload: 0,
    unservedEnergy: 20,
  });
});

test("curtailment is paid at the plant's own price", async () => {
  const result = await replay(await solved(edge("wind-surplus")), { W: [10, 0] });
  expect(result).toMatchObject({ curtailment: 60, spill: 0, cost: 1020 });
});

test("with no errors a deterministic plan costs what it said, and a robust one no more than its forecast cost", async () => {
  const prices = { shedding: 1e6, spill: 1e6, overload: 1e6 };
  for (const seed of seeds(10)) {
    const [plain, robust] = [
      await solved(randomSystem(seed)),
      await solved(randomSystem(seed), { uncertainty: box(0.05) }),
    ];
    if (plain.objective !== null) expect((await replay(plain, {}, { prices })).cost).toBeCloseTo(plain.objective, 2);
    if (robust.objective !== null)
      expect((await replay(robust, {}, { prices })).cost).toBeLessThan(robust.nominalCost + 0.01);
  }
});

test("errors are checked", async () => {
  const plan = await solved(twoUnits([50]));
  expect(await refusal(() => replay(plan, { d: [1] }))).toContain('Did you mean "D"?');
});
