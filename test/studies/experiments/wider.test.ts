import { expect, test } from "vitest";
import * as uc from "../../../src";
import { dice, randomLimits, seeds, widerSystem } from "../../support/systems";
import { town, triangle } from "./support";

const { box, evaluate, memorySweep, monteCarlo, perfectInformation, sampleErrors, solve, thetaSweep } = uc;
const near = (value) => (value === null ? null : expect.closeTo(value, 2));

test.each(seeds(4))("experiments on a wider system agree with the full model: seed %i", async (seed) => {
  const system = widerSystem(seed);
  const uncertainty = { theta: 0.1, ...(seed % 3 === 0 && { limits: randomLimits(system, dice(seed, 3)) }) };
  const options = { uncertainty, objective: seed % 2 ? "forecast" : "worst-case", security: "base", gap: 1e-9 };
  const full = (rule) => solve(system, { ...options, rule, method: "full" });
  const [plan, remembering] = [await full("affine"), await full(uc.affine({ memory: 1 }))];
  const byMemory = await memorySweep(system, { ...options, memories: [0, 1] });
  expect(byMemory.map(({ cost }) => cost)).toEqual([near(plan.objective), near(remembering.objective)]);
  const [row] = await thetaSweep(system, { ...options, levels: [0.1], models: ["affine"] });
  expect(row.cost).toEqual(near(plan.objective));
  if (plan.objective === null) return;

  const days = sampleErrors(system, uncertainty, { samples: 3 });
  const mean = days.reduce((sum, errors) => sum + evaluate(plan, { errors }).cost / 3, 0);
  expect(await monteCarlo(plan, { samples: 3 })).toMatchObject([{ failed: 0, meanCost: near(mean) }]);
  for (const { errors } of uc.stressScenarios(system, uncertainty))
    expect(evaluate(plan, { errors }).violations).toEqual([]);
  const { scenarios } = await perfectInformation(system, { ...options, samples: 3 });
  for (const [day, { perfect, rule }] of scenarios.entries()) {
    const foreseen = await uc.solveScenarios(system, [days[day]], { security: "base", gap: 1e-9, method: "full" });
    expect(perfect).toEqual(near(foreseen.objective));
    expect(rule).toBeGreaterThan(perfect - 1e-3);
  }
});

test("a sweep gives the static model its shares", async () => {
  const sweep = (shares, models = ["static"]) => thetaSweep(town, { levels: [0.1], models, shares });
  // The unit that follows keeps 10 MW of room, at the cost of the dear one's 20 more a MWh.
  expect(await sweep({ dear: 1 })).toMatchObject([{ cost: near(2100) }]);
  expect(
    await thetaSweep(town, { levels: [0.1], models: ["static"], shares: { cheap: 1, dear: 1 }, objective: "forecast" }),
  ).toMatchObject([{ cost: near(1800 + 5 * 20) }]);
  await expect(sweep({ deer: 1 })).rejects.toThrow('Did you mean "dear"?');
  await expect(sweep({ dear: 1 }, ["affine"])).rejects.toThrow("only the static model");
});

test("a case's reserve binds neither perfect information nor a day of Monte Carlo", async () => {
  const system = {
    generators: [
      { ...town.generators[0], pMax: 120 },
      { ...town.generators[1], fixedCost: 500 },
    ],
    loads: town.loads,
    reserve: { up: 80 },
  };
  const { scenarios } = await perfectInformation(system, { levels: [0.1], samples: 2 });
  expect(scenarios.map(({ perfect }) => perfect)).toEqual(
    sampleErrors(system, box(0.1), { samples: 2 }).map((day) => near(1000 + 10 * day.town[0])),
  );
  const plan = await solve(system, { uncertainty: box(0.05), rule: "pessimistic" });
  expect(await monteCarlo(plan, { uncertainty: box(0.5), samples: 5 })).toMatchObject([{ constraints: 0 }]);
});

test("Monte Carlo checks a case's own contingencies", async () => {
  const plan = await solve({ ...triangle, contingencies: [["BC"]] }, { uncertainty: box(0.1) });
  const broken = sampleErrors(triangle, box(0.6), { samples: 40 }).flatMap((errors) =>
    [[], "BC"].flatMap((outage) => evaluate(plan, { errors, outage }).violations),
  );
  const [{ flows }] = await monteCarlo(plan, { levels: [0.6], samples: 40 });
  expect(flows).toBe(broken.filter(({ constraint }) => constraint === "flow").length);
  expect(flows).toBeGreaterThan(0);
});

test("a case with no loads has its experiments", async () => {
  const system = {
    generators: [{ id: "buyer", bus: "A", pMin: -100, pMax: 0, variableCost: 5 }],
    renewables: [{ id: "W", bus: "A", kind: "wind", forecast: [50, 50, 50, 20, 50, 50] }],
  };
  expect(await thetaSweep(system, { levels: [0.1], models: ["affine"] })).toMatchObject([
    { cost: near(-5 * 270 * 0.9) },
  ]);
  expect(uc.stressScenarios(system, box(0.1))[1].swing).toEqual([1, 1, -1, -1, -1, 1]);
  const { scenarios } = await perfectInformation(system, { levels: [0.1], samples: 1 });
  const [{ W }] = sampleErrors(system, box(0.1), { samples: 1 });
  expect(scenarios[0].perfect).toEqual(near(-5 * W.reduce((sum, error) => sum + error, 270)));
  expect(await monteCarlo(await solve(system, { uncertainty: box(0.1) }), { samples: 5 })).toMatchObject([
    { failed: 0 },
  ]);
});
