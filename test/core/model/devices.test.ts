// Each feature of the wider model on a case small enough to work out by hand.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bands, box, certify, evaluate, exportModel, fixedShares, solveScenarios } from "../../../src";
import { DraftModel } from "../../../src/modelling";
import { costOf, solved, twoUnits } from "../../support/systems";

const fault = (name) => JSON.parse(readFileSync(join(__dirname, `../../cases/edge/${name}.json`), "utf8"));
const kinds = (plan) => [...new Set(certify(plan).breaches.map(({ constraint }) => constraint))];
const curved = twoUnits([80], { costSteps: [{ above: 50, cost: 30 }] });
const battery = { id: "B", bus: "A", maxEnergy: 40, initialEnergy: 0, maxCharge: 50, maxDischarge: 50 };
const stored = (more) => ({ ...twoUnits([50, 150]), storage: [{ ...battery, ...more }] });

describe.each(["auto", "full"])("by %s", (method) => {
  const cost = (system, options) => costOf(system, { ...options, method });

  test("a step prices what lies above it, also in the worst case", async () => {
    expect(await cost(curved)).toBeCloseTo(50 * 10 + 30 * 30);
    const plan = await solved(curved, { uncertainty: box(0.1), method });
    expect(plan).toMatchObject({
      objective: expect.closeTo(1640),
      dearestCost: expect.closeTo(1640),
      nominalCost: expect.closeTo(1400),
    });
    expect(evaluate(plan, { errors: { D: [-40] } }).cost).toBeCloseTo(400);
  });

  test.each([
    [-2, 1, 100],
    [-3, 1, 400],
    [-2.5, 0.5, 400],
    [-2, 0.5, 100],
  ])("a start in period 2 after %d hours, in periods of %d, costs %d", async (initialHours, periodHours, start) => {
    const cheap = {
      pMin: 10,
      initialHours,
      startupCost: 100,
      startupSteps: [{ after: periodHours === 1 ? 4 : 3, cost: 400 }],
    };
    expect(await cost({ ...twoUnits([0, 80], cheap), periodHours })).toBeCloseTo(start + 800 * periodHours);
  });

  test("half an hour allows half a ramp, and a minimum time is rounded up", async () => {
    const ramping = twoUnits([60, 60], { rampUp: 20, initialPower: 40 });
    expect(await cost({ ...ramping, periodHours: 0.5 })).toBeCloseTo((500 + 500 + 600) / 2);
    const resting = twoUnits([10, 10, 10], { initialHours: -0.25, minDown: 1 });
    expect(await cost({ ...resting, periodHours: 0.5 })).toBeCloseTo((500 + 500 + 100) / 2);
  });

  test("a unit on maintenance is replaced", async () => {
    expect(await cost(twoUnits([10, 10], { forced: [null, 0] }))).toBeCloseTo(600);
  });

  test("a store moves cheap energy, less its losses", async () => {
    expect(await cost(stored())).toBeCloseTo(900 + 1000 + 500);
    expect(await cost(stored({ chargeEfficiency: 0.8, dischargeEfficiency: 0.5 }))).toBeCloseTo(1000 + 1000 + 1500);
  });

  test("shedding and overloads are bought where they are cheaper, and are stated", async () => {
    const shed = await solved(
      { ...twoUnits([]), loads: [{ id: "D", bus: "A", forecast: [120], sheddingCost: 30 }] },
      { method },
    );
    expect(shed).toMatchObject({
      objective: 1600,
      shedding: { D: [20] },
      warnings: ["The plan sheds 20 MWh of load: D."],
    });
    const lines = [{ id: "AB", from: "A", to: "B", reactance: 0.1, limit: 50, overloadCost: 15 }];
    const apart = { ...twoUnits([], {}, { bus: "B" }), lines, loads: [{ id: "D", bus: "B", forecast: [80] }] };
    const plan = await solved(apart, { security: "base", method });
    expect(plan).toMatchObject({ objective: 800 + 450, overload: { AB: [30] } });
    expect(plan.warnings).toEqual(["The plan overloads lines by 30 MWh in all: AB by up to 30 MW."]);
    expect(bands(plan).lines).toMatchObject([{ nominal: 80, limit: 80 }]);
    expect(kinds({ ...plan, overload: undefined })).toEqual(["flow"]);
  });

  test("start and stop limits bind what a pump draws", async () => {
    const pump = fault("pump-start");
    expect(await cost(pump)).toBe(Infinity);
    Object.assign(pump.generators[1], { startupLimit: 15, shutdownLimit: 15 });
    const plan = await solved(pump, { method });
    expect(plan.objective).toBeCloseTo(800);
    plan.case.generators[1].startupLimit = 14;
    expect(kinds(plan)).toEqual(["startupLimit"]);
  });

  test("fixed shares part the errors as told", async () => {
    const plan = await solved(twoUnits([80]), {
      uncertainty: box(0.25),
      rule: fixedShares({ Cheap: 3, Dear: 1 }),
      method,
    });
    expect(plan.gains.map(({ value }) => value)).toEqual([0.75, 0.25]);
    expect(plan.objective).toBeCloseTo(90 * 10 + 10 * 50);
  });

  test("a limit on the errors cuts the worst case, and the forecast objective leaves it aside", async () => {
    const limits = [{ terms: [1, 2].map((period) => ({ source: "D", period, weight: 1 })), atMost: 5 }];
    expect(await cost(twoUnits([50, 50]), { uncertainty: { theta: 0.2, limits } })).toBeCloseTo(1050);
    const plan = await solved(twoUnits([50, 50]), { uncertainty: box(0.2), objective: "forecast", method });
    expect(plan).toMatchObject({ objective: expect.closeTo(1000), worstCost: expect.closeTo(1200) });
  });

  test("scenarios share a commitment, and what does not regulate keeps one schedule", async () => {
    const days = [{ D: [-30] }, { D: [30] }];
    const over = (system, objective) => solveScenarios(system, days, { objective, method });
    const system = twoUnits([90], {}, { fixedCost: 100, initialHours: -1 });
    expect(await over(system)).toMatchObject({
      objective: 1400,
      commitment: { Dear: [1] },
      days: [{ cost: 700 }, { cost: 2100 }],
    });
    expect((await over(system, "worst-case")).days.map((day) => day.cost)).toEqual([700, 2100]);
    expect((await over(twoUnits([90], { regulating: false }))).objective).toBeCloseTo(600 + 1500);
  });
});

test("a case's reserve and contingencies are defaults, which the options override", async () => {
  const reserved = { ...twoUnits([90], {}, { fixedCost: 100 }), reserve: { up: 20 } };
  expect([await costOf(reserved), await costOf(reserved, { reserve: {} })]).toEqual([1000, 900]);
  const lines = ["L1", "L2"].map((id, place) => ({ id, from: "A", to: "B", reactance: 0.1, limit: 40 + 20 * place }));
  const grid = { ...twoUnits([], {}, { bus: "B" }), lines, loads: [{ id: "D", bus: "B", forecast: [80] }] };
  const costs = [undefined, [["L1"]], []].map((contingencies) => costOf({ ...grid, contingencies }));
  expect(await Promise.all(costs)).toEqual([2400, 1600, 800].map((cost) => expect.closeTo(cost)));
});

test("a spoiled ceiling, an overdrawn store and a broken forced status each fail the certificate", async () => {
  const plan = await solved(curved, { uncertainty: box(0.1) });
  plan.costCeilings.atForecast.Cheap[0] -= 200;
  expect(kinds(plan)).toEqual(["costCeiling"]);

  const drawn = await solved(stored());
  expect(certify(drawn).robust).toBe(true);
  [drawn.discharge.B[1], drawn.setpoint.Dear[1]] = [45, 5];
  expect(certify(drawn).breaches).toMatchObject([{ constraint: "storeEnergy", element: "B", period: 2, margin: -5 }]);

  const running = await solved(twoUnits([10]));
  running.case.generators[0].forced = 0;
  expect(kinds(running)).toEqual(["forced"]);
});

test("a plan for a limited set fails in the box round it", async () => {
  const system = { ...twoUnits([50, 50], { rampUp: 5, rampDown: 5 }, { pMax: 0 }) };
  const change = (weight) => ({
    terms: [1, 2].map((period) => ({ source: "D", period, weight: period === 1 ? weight : -weight })),
    atMost: 5,
  });
  const plan = await solved(system, { uncertainty: { theta: 0.2, limits: [change(1), change(-1)] } });
  expect(certify(plan).tightest).toContainEqual(
    expect.objectContaining({ constraint: "rampUp", margin: expect.closeTo(0) }),
  );
  expect(certify(plan, { uncertainty: box(0.2) }).breaches[0].margin).toBeCloseTo(-15);
});

test("the draft and the export get storage from the list of families", async () => {
  const draft = new DraftModel(stored()).add("balance", "limits", "status", "storage");
  expect((await draft.solve()).objective).toBeCloseTo(2400);
  expect(await exportModel(stored(), { format: "lp" })).toContain("maxEnergy(B,1)");
});

test("with no unit that regulates, the explanation says so, and what would do", async () => {
  const system = fault("no-regulating-unit");
  const options = { uncertainty: box({ solar: 0.25 }) };
  const { causes, remedies } = (await solved(system, options)).explanation;
  expect(causes[0].text).toMatch(/^No unit regulates/);
  expect(remedies).toContain("Let plants be curtailed: set curtailable for S. With that there is a plan.");
  system.renewables[0].curtailable = true;
  expect(await costOf(system, options)).toBeCloseTo(1700);

  const small = twoUnits([80], { regulating: false }, { pMax: 5 });
  expect((await solved(small, { uncertainty: box(0.1) })).explanation.summary).toMatch(
    /capacity enough.*regulating for Cheap/s,
  );
});

test("a plan records the versions in package.json", async () => {
  const { version, dependencies } = JSON.parse(readFileSync(join(__dirname, "../../../package.json"), "utf8"));
  expect((await solved(twoUnits([10]))).versions).toEqual({ "robust-uc": version, highs: dependencies.highs });
});
