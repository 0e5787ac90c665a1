import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { affine, box, certify, evaluate, loadCase, loadPlan, saveCase, savePlan, solveScenarios } from "../../../src";
import { solved } from "../../support/systems";

const folder = mkdtempSync(join(tmpdir(), "rivals-"));
const windy = {
  generators: [
    { id: "G", bus: "A", pMax: 50, variableCost: 10 },
    { id: "H", bus: "A", pMax: 100, variableCost: 20, fixedCost: 500 },
  ],
  renewables: [{ id: "W", bus: "A", kind: "wind", curtailable: true, forecast: [120] }],
  loads: [{ id: "D", bus: "A", forecast: [100] }],
};

describe("a reserve", () => {
  test.each([
    [{ up: 70 }, 500],
    [{ up: 70, plants: true }, 0],
    [{ up: 75, plants: true, shortfallCost: 3 }, 15],
    [{ up: 70, shortfallCost: 3 }, 60],
    [{ up: 70, shortfallCost: 30 }, 500],
    [{ down: 30 }, 300],
    [{ down: 30, plants: true }, 0],
  ])("of %j costs %d", async (reserve, cost) => {
    const plan = await solved(windy, { reserve });
    expect(plan.objective).toBeCloseTo(cost, 6);
    expect(evaluate(plan).cost).toBeCloseTo(cost, 6);
    expect(certify(plan).robust).toBe(true);
  });

  test("that falls short is paid for by the hour, named, saved and certified", async () => {
    const plan = await solved({ ...windy, periodHours: 0.25 }, { reserve: { up: 70, shortfallCost: 3 } });
    expect(plan.objective).toBeCloseTo(15, 6);
    expect(plan.warnings).toContain("The up reserve falls short by up to 20 MW.");
    for (const file of ["plan.json", "plan.xlsx"]) {
      await savePlan(plan, join(folder, file));
      expect((await loadPlan(join(folder, file))).reserveShortfall).toEqual({ up: [20] });
    }
    expect(certify({ ...plan, reserveShortfall: { up: [19] } }).breaches).toMatchObject([{ constraint: "upReserve" }]);
    expect(certify({ ...plan, options: { ...plan.options, reserve: { up: 70 } } }).robust).toBe(false);
  });

  test.each(["case.json", "case.xlsx", "tables"])("keeps its terms in %s", async (file) => {
    const reserve = { up: [75], down: 5, plants: true, shortfallCost: 3 };
    await saveCase({ ...windy, reserve }, join(folder, file));
    expect((await loadCase(join(folder, file))).reserve).toEqual(reserve);
  });

  test("with a price in a file of UnitCommitment.jl falls short before load is shed", async () => {
    const unit = {
      ...{ Bus: "b1", "Production cost curve (MW)": [0, 100], "Production cost curve ($)": [0, 1000] },
      ...{ Type: "Thermal", "Initial status (h)": 5, "Initial power (MW)": 50, "Reserve eligibility": ["r1"] },
    };
    const file = {
      Parameters: { Version: "0.4", "Time horizon (h)": 2 },
      Buses: { b1: { "Load (MW)": [50, 80] } },
      Generators: { g1: unit },
      Reserves: { r1: { Type: "spinning", "Amount (MW)": 30, "Shortfall penalty ($/MW)": 100 } },
    };
    writeFileSync(join(folder, "soft.json"), JSON.stringify(file));
    expect((await solved(await loadCase(join(folder, "soft.json")), {})).objective).toBeCloseTo(2300, 6);
  });
});

describe("participation factors", () => {
  const uncertainty = box({ wind: 0.5, demand: 0.1 });

  test("have one gain on net load, and a plan that tells the errors apart is not one of them", async () => {
    const plan = await solved(windy, { uncertainty, rule: affine({ signals: "total" }) });
    const gainOn = (signal) => plan.gains.find((gain) => gain.target === "G" && gain.signal === signal).value;
    expect(plan.options.rule).toEqual({ model: "affine", memory: 0, signals: "total" });
    expect(gainOn("W")).toBeCloseTo(-gainOn("demand"), 9);
    const apart = [
      { target: "W", period: 1, signal: "W", lag: 0, value: 1 },
      { target: "G", period: 1, signal: "demand", lag: 0, value: 1 },
    ];
    const edited = { ...plan, gains: apart, setpoint: { G: [40], H: [0] }, curtailment: { W: [60] } };
    expect(certify(edited).breaches.map(({ constraint }) => constraint)).toEqual(["rule", "rule"]);
  });

  test("are refused for another model, or misspelt", async () => {
    expect(() => affine({ signals: "totl" })).toThrow(/signals.*"total"/);
    const rule = { model: "static", memory: 0, signals: "total" };
    await expect(solved(windy, { uncertainty, rule })).rejects.toThrow(/only the affine model/);
  });
});

describe("scenario weights", () => {
  const days = [{ W: [-60] }, { W: [-40] }];

  test("may have any scale, and a day of weight 0 still gets its cheapest dispatch", async () => {
    expect((await solveScenarios(windy, days, { weights: [30, 10] })).objective).toBeCloseTo(350, 6);
    const plan = await solveScenarios(windy, days, { weights: [1, 0] });
    expect(plan.days.map(({ cost }) => Math.round(cost))).toEqual([400, 200]);
  });

  test.each([
    [{ weights: [1] }, /weights: there are 1 for 2 scenarios/],
    [{ weights: [0, 0] }, /none is above 0/],
    [{ weights: [1, -1] }, /-1 is below 0/],
    [{ weights: [1, 1], objective: "worst-case" }, /The worst case has none/],
  ])("%j are refused", async (options, message) => {
    await expect(solveScenarios(windy, days, options)).rejects.toThrow(message);
  });
});
