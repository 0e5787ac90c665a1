// A result must not depend on the size of the system or on its currency.
import { expect, test } from "vitest";
import { certify, fitLimits, replay } from "../src";
import { report } from "../src/cli/report";
import { checkCase } from "../src/core/case/check-case";
import { bindingScenarios } from "../src/core/plan/binding";
import { figures } from "../src/notebook";
import { scaledCase, scaledErrors, scaledOptions, times } from "./support/scaling";
import { seeds, solved, twoUnits, widerSystem } from "./support/systems";

const KILOWATTS = { power: 1e-4, price: 1 };
const UNITS = [KILOWATTS, { power: 1e-3, price: 1e-3 }, { power: 1e3, price: 1e6 }];
const uncertainty = { theta: 0.1 };

test.each(["auto", "full"])("method %s finds the same optimum in other units", async (method) => {
  let checked = 0;
  for (const seed of seeds(3)) {
    const system = widerSystem(seed, { units: [3, 3], periods: [2, 2] });
    const options = { uncertainty, security: "base", method };
    const { status, objective } = await solved(system, options);
    for (const units of UNITS) {
      const plan = await solved(scaledCase(system, units), scaledOptions(system, options, units));
      expect(plan.status).toBe(status);
      if (objective === null) continue;
      expect(plan.objective / (objective * units.power * units.price)).toBeCloseTo(1, 4);
      expect(certify(plan).robust).toBe(true);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(3);
});

test("a replay accepts the penalties that it would use by default", async () => {
  const plan = await solved(scaledCase(twoUnits([150]), { price: 1e6 }));
  const day = await replay(plan, { D: [60] });
  expect(day.prices.shedding).toBe(1e10);
  expect((await replay(plan, { D: [60] }, { prices: day.prices })).cost).toBe(day.cost);
});

test("limits that are fitted to errors of some watts are as tight as those errors", () => {
  const history = { D: { forecast: [0.005, 0.005], actual: [0.0048, 0.0053] } };
  const limits = fitLimits(twoUnits([0.005]), history, { coverage: 1 });
  expect(limits.map(({ atMost }) => atMost)).toEqual([expect.closeTo(0.0002, 9), expect.closeTo(0.0003, 9)]);
});

test("the days on which a ramp binds are found at kW size too", async () => {
  const system = twoUnits([50, 60, 50], { rampUp: 15, rampDown: 15 });
  const days = bindingScenarios(await solved(system, { uncertainty }), 10);
  const small = bindingScenarios(await solved(scaledCase(system, { power: 1e-5 }), { uncertainty }), 10);
  expect(days.length).toBeGreaterThan(2);
  expect(small.map((day) => scaledErrors(day, { power: 1e5 }).D.map(Math.round))).toEqual(days.map(({ D }) => D));
});

test("the command's report shows the cost and the shed load of a few kW", async () => {
  const system = checkCase(twoUnits([212.3]));
  system.loads[0].sheddingCost = 100;
  const lines = report(await solved(scaledCase(system, KILOWATTS)), "optimal").split("\n");
  expect(lines).toEqual(expect.arrayContaining(["Worst-case cost    0.723", "Load shed          0.00123 MWh"]));
});

test("a remedy at kW size is rounded up, so that it works", async () => {
  const withLimit = (limit) => ({
    ...twoUnits([]),
    lines: [{ id: "AB", from: "A", to: "B", reactance: 0.1, limit }],
    loads: [{ id: "D", bus: "B", forecast: [0.004541] }],
  });
  const { explanation } = await solved(withLimit(0.0045), { security: "base" });
  expect(explanation.remedies).toEqual(["Raise the limit of line AB from 0.0045 to at least 0.0046 MW."]);
  expect((await solved(withLimit(0.0046), { security: "base" })).status).toBe("optimal");
});

test("figures keep small numbers apart", () => {
  const rows = times([10, 20], 1e-6).map((price, bus) => ({ bus: `B${bus}`, period: 1, price }));
  expect(figures.prices(rows).data.map(({ name }) => name)).toEqual(["bus B0", "bus B1"]);
  expect(figures.heatmap(rows, { x: "period", y: "bus", value: "price" }).data[1].text).toEqual([
    "0.000010",
    "0.000020",
  ]);
});
