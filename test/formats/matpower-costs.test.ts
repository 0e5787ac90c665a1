import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { withProfile } from "../../src/core/case/with-profile";
import { solve } from "../../src/studies/jobs/solve";
import { randomStream } from "../../src/core/basics/random";
import { fileWith, lacks, shared, smallMatpower } from "../support/cases";
import { hourlyCost } from "./hourly-cost";

test.skipIf(lacks("matpower")).each([
  ["case5_pjm", 17_479.9],
  ["case14_ieee", 2_051.53],
  ["case30_ieee", 7_504.44],
  ["case118_ieee", 93_132.68],
  ["case300_ieee", 517_585.53],
])("%s costs what its DC optimal power flow does", async (name, cost) => {
  const system = await loadCase(join(shared, "matpower", `pglib_opf_${name}.m`));
  const plan = await solve(system, { security: "base", gap: 1e-9 });
  expect(Math.abs(plan.objective! - cost)).toBeLessThan(0.01);
});

test("units stay on, and a dispatchable load buys what is worth its price", async () => {
  const plan = await solve(await loadCase(fileWith("grid.m", smallMatpower)), { security: "none" });
  // The load is 87.5 MW, and G4 pays 40 for 10 MW. G3 gives 30 MW at 20, and G1 the rest at up to 23.5.
  expect(plan.objective).toBeCloseTo(30 * 20 + (0.1 * 67.5 ** 2 + 10 * 67.5 + 100) - 40 * 10, 4);
  expect(plan.commitment).toEqual({ G1: [1], G3: [1], G4: [1] });
});

/** One bus, with a unit for each [PMIN, PMAX, the row of gencost from NCOST on]. */
const oneBus = (demand: number, units: [number, number | string, string][], model = 2) =>
  loadCase(
    fileWith(
      "bus.m",
      `mpc.baseMVA = 100; mpc.bus = [1 3 ${demand} 0 0]; mpc.branch = [];
      mpc.gen = [${units.map(([least, most]) => `1 0 0 0 0 1 100 1 ${most} ${least}`).join(";")}];
      mpc.gencost = [${units.map(([, , cost]) => `${model} 0 0 ${cost}`).join(";")}];`,
    ),
  );

test("three quadratic units cost what equal marginal costs give, at any load", async () => {
  const terms = [
    [0.11, 5, 150],
    [0.085, 1.2, 600],
    [0.1225, 1, 335],
  ];
  const exact = (demand: number) => {
    const sum = (term) => terms.reduce((all, each) => all + term(each), 0);
    const price = (demand + sum(([a, b]) => b / (2 * a))) / sum(([a]) => 1 / (2 * a));
    return sum(([a, b, c]) => (price ** 2 - b ** 2) / (4 * a) + c);
  };
  const system = await oneBus(
    315,
    terms.map((each) => [10, 270, `3 ${each.join(" ")}`]),
  );
  expect(exact(315)).toBeCloseTo(5216.03, 2);
  expect((await solve(system, { gap: 1e-9 })).objective).toBeCloseTo(exact(315), 3);
  const day = await solve(withProfile(system, { load: [0.4, 1.7], keepOn: true }), { gap: 1e-9 });
  const ratio = day.objective! / (exact(0.4 * 315) + exact(1.7 * 315));
  expect(ratio).toBeGreaterThanOrEqual(1);
  expect(ratio).toBeLessThan(1.001);
});

test("steps keep within 0.1 % of any convex polynomial, and are not needlessly fine", async () => {
  const random = randomStream(7);
  for (let draw = 0; draw < 60; draw++) {
    const terms = [
      draw % 3 ? 0 : 1e-4 * random(),
      10 ** (-4 + 4 * random()),
      draw % 5 ? 50 * random() : 0,
      (draw % 2) * 99,
    ];
    const [pMin, pMax] = [draw % 4 ? 0 : 20, [80, 400, 9999, "Inf"][Math.floor(4 * random())]];
    const [unit] = (await oneBus(60, [[pMin, pMax, `4 ${terms.join(" ")}`]])).generators;
    const top = Math.min(unit.pMax, 600);
    const errors = Array.from({ length: 3000 }, (_, index) => {
      const power = Math.max(pMin, 0.6 + ((top - 0.6) * index) / 2999);
      return hourlyCost(unit, power) / terms.reduce((sum, term) => sum * power + term) - 1;
    });
    expect(Math.min(...errors)).toBeGreaterThan(-1e-9);
    expect(Math.max(...errors)).toBeLessThan(0.001);
    if (unit.costSteps?.length > 2) expect(Math.max(...errors)).toBeGreaterThan(0.0008);
  }
});

test("a piecewise cost is cut to the unit's range, and carries on beyond its points", async () => {
  const [unit] = (await oneBus(50, [[15, 90, "4 0 0 10 50 20 150 40 550"]], 1)).generators;
  expect(unit).toMatchObject({ fixedCost: -50, variableCost: 10, costSteps: [{ above: 20, cost: 20 }] });
});

test("a curve that is not convex is named, with how far it was lowered", async () => {
  const kinked = await oneBus(50, [[0, 100, "3 0 0 50 2000 100 2500"]], 1);
  expect(kinked.generators[0]).toMatchObject({ fixedCost: 0, variableCost: 25 });
  expect(kinked.notes).toEqual([expect.stringMatching(/not convex.*G1 \(by up to 750 an hour\)/)]);
  expect((await oneBus(50, [[0, 100, "3 -0.1 30 0"]])).notes?.[0]).toMatch(/not convex.*G1 \(by up to 250 /);
});
