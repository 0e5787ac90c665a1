// Devices, links, islands and constraints on anything, each on a case small enough to work out by hand.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as uc from "../../../src";
import { DraftModel } from "../../../src/modelling";
import { fileWith, folderWith, refusal } from "../../support/cases";
import { fault, TROUBLE, twoUnits } from "../../support/systems";
import { dam, islands, mill, valley } from "../../support/open-systems";

const { bands, box, certify, evaluate } = uc;
const near = (values) => values.map((value) => expect.closeTo(value, 3));
const seriesOf = (rows, name, cell = "value") => rows.filter((row) => row.quantity === name).map((row) => row[cell]);
const battery = { id: "B", bus: "A", maxEnergy: 40, initialEnergy: 0, maxCharge: 50, maxDischarge: 50 };
const uncertainty = box(0.1);

describe.each(["auto", "full"])("by %s", (method) => {
  async function solve(system, options) {
    const plan = await uc.solve(system, { gap: 1e-9, method, ...options });
    expect(plan.warnings.join()).not.toMatch(TROUBLE);
    if (plan.objective !== null) expect(certify(plan).robust).toBe(true);
    return plan;
  }
  const cost = async (system, options) => (await solve(system, options)).objective ?? Infinity;

  describe("devices", () => {
    test("a reservoir keeps its water for the dear hour", async () => {
      // Of 20 + 2 · 10 MWh, 10 must stay. The other 30 replace the dear unit, at 2 each.
      const plan = await solve(valley);
      expect(plan.objective).toBeCloseTo(500 + 1000 + 20 * 50 + 30 * 2);
      expect(plan.devices).toEqual({ Dam: { turbine: near([0, 30]), spill: near([0, 0]) } });
      expect(seriesOf(evaluate(plan).devices, "water")).toEqual(near([30, 10]));
      // In half hours 20 MWh are free, which is 40 MW.
      expect(await cost({ ...valley, periodHours: 0.5 })).toBeCloseTo((500 + 1000 + 10 * 50 + 40 * 2) / 2);
    });

    test("a reservoir follows the errors where no unit does, but not under the static rule", async () => {
      const system = { ...twoUnits([100], { regulating: false }, { regulating: false }), devices: [dam] };
      // It has 20 MWh, and must have them at the highest demand.
      const plan = await solve(system, { uncertainty });
      expect(plan.objective).toBeCloseTo(900 + 20 * 2);
      expect(seriesOf(bands(plan).devices, "turbine", "low")).toEqual(near([0]));
      expect(seriesOf(evaluate(plan, { errors: { D: [4] } }).devices, "turbine")).toEqual(near([14]));
      expect(await cost(system, { uncertainty, rule: "static" })).toBe(Infinity);
    });

    test("a row with a lag limits a change, from period 2 on", async () => {
      const terms = [
        { of: "turbine", weight: 1 },
        { of: "turbine", lag: 1, weight: -1 },
      ];
      const plan = await solve({ ...valley, devices: [{ ...dam, rows: [{ name: "ramp", terms, atMost: 10 }] }] });
      expect(plan.devices.Dam.turbine).toEqual(near([10, 20]));
      expect(plan.objective).toBeCloseTo(400 + 1000 + 30 * 50 + 60);
    });

    test("a flexible load takes the cheap hour first", async () => {
      const plan = await solve({ ...twoUnits([50, 150]), devices: [mill] });
      expect(plan.devices.Mill.draw).toEqual(near([30, 10]));
      expect(plan.objective).toBeCloseTo(800 + 1000 + 60 * 50);
    });

    test("a binary decision is paid in whole, and only where it is worth it", async () => {
      const terms = [
        { of: "power", weight: 1 },
        { of: "runs", weight: -40 },
      ];
      const decisions = { power: { cost: 20, injects: { A: 1 } }, runs: { timing: "binary", cost: 400 } };
      const devices = [{ id: "Diesel", decisions, rows: [{ name: "gate", terms, atMost: 0 }] }];
      // It saves 30 a MWh: 300 in the first hour, and 600 in the second.
      const plan = await solve({ ...twoUnits([110, 120]), devices });
      expect(plan.devices.Diesel).toEqual({ power: near([0, 20]), runs: [0, 1] });
      expect(plan.objective).toBeCloseTo(1500 + 1000 + 400 + 400);
    });

    test("a store loses what it does not retain, by the hour", async () => {
      const leaking = (retention) => ({ ...twoUnits([50, 150]), storage: [{ ...battery, retention }] });
      expect(await cost(leaking(0.5))).toBeCloseTo(900 + 1000 + 30 * 50);
      // 25 MWh go in, and half an hour leaves 0.8 of them: 40 MW.
      expect(await cost({ ...leaking(0.64), periodHours: 0.5 })).toBeCloseTo((1000 + 1000 + 10 * 50) / 2);
    });

    test("a store that burns a surplus is warned of with the amount, and an exclusive one cannot", async () => {
      // Charge c and discharge 0.64 c fill the period's 50 MW, and 0.36 c of the 20 MW surplus are burnt.
      const [system, charge] = [fault("store-burns"), 50 / 1.64];
      const plan = await solve(system);
      expect(plan.objective).toBeCloseTo(30 * (20 - 0.36 * charge));
      expect(plan.warnings).toEqual([expect.stringMatching(/^Store B .*30\.49 MWh go out.*burns 10\.98 MWh/)]);
      system.storage[0].exclusive = true;
      expect(await solve(system)).toMatchObject({ objective: expect.closeTo(600), warnings: [] });
    });

    test("a cost with no floor that only the solver can see is refused by name", async () => {
      const decisions = { buy: { cost: 5, injects: { A: 1 } }, sell: { cost: -8, injects: { A: -1 } } };
      const system = { ...twoUnits([50]), devices: [{ id: "Market", decisions }] };
      expect(await refusal(() => solve(system))).toMatch(/no floor.*max.*sell/);
    });
  });

  test("availability derates a unit but not its minimum, and an extra cost lifts its whole curve", async () => {
    expect(await cost(twoUnits([80, 80], { availability: [1, 0.5] }))).toBeCloseTo(800 + 500 + 30 * 50);
    expect(await cost(twoUnits([80], { availability: [0.2], pMin: 30 }))).toBeCloseTo(80 * 50);
    expect(await cost(twoUnits([80], { availability: [0.5] }), { uncertainty })).toBeCloseTo(500 + 38 * 50);
    const curved = { costSteps: [{ above: 50, cost: 30 }], extraCost: [5, 25] };
    expect(await cost(twoUnits([80, 80], curved))).toBeCloseTo(50 * 15 + 30 * 35 + 50 * 35 + 30 * 50);
  });

  describe("constraints", () => {
    const on = (id, of, bounds) => ({ constraints: [{ name: "mine", terms: [{ id, of, weight: 1 }], ...bounds }] });
    const halves = (system) => ({ ...system, periodHours: 0.5 });
    const flat = twoUnits([80, 80]);
    const windy = {
      ...twoUnits([80, 80]),
      renewables: [{ id: "W", bus: "A", kind: "wind", forecast: [30, 30], curtailable: true }],
    };
    const shedding = { ...flat, loads: [{ id: "D", bus: "A", forecast: [120, 120], sheddingCost: 30 }] };
    const apart = { ...twoUnits([], {}, { bus: "B" }), loads: [{ id: "D", bus: "B", forecast: [80, 80] }] };
    const wired = { ...apart, lines: [{ id: "AB", from: "A", to: "B", reactance: 0.1 }] };
    const linked = { ...apart, links: [{ id: "AB", from: "A", to: "B", limit: 100 }] };
    const stored = { ...twoUnits([50, 150]), storage: [battery] };

    // Two half hours, so each cost is that of the mean MW for one hour.
    test.each([
      ["Cheap", "output", { atMost: 60 }, flat, 600 + 20 * 50],
      ["Cheap", "output", { atMost: 60, eachPeriod: true }, flat, 600 + 20 * 50],
      ["Cheap", "isOn", { atMost: 0.5 }, flat, 400 + 40 * 50],
      ["Dear", "starts", { atLeast: 1 }, twoUnits([80, 80], {}, { initialHours: -5, startupCost: 70 }), 870],
      ["Dear", "stops", { atLeast: 1 }, twoUnits([80, 80], {}, { shutdownCost: 60 }), 860],
      ["W", "curtailment", { atLeast: 10 }, windy, 600],
      ["D", "shedding", { atMost: 5 }, shedding, 1000 + 5 * 30 + 15 * 50],
      ["AB", "flow", { atMost: 70 }, wired, 700 + 10 * 50],
      ["AB", "flow", { atMost: 50 }, linked, 500 + 30 * 50],
      ["B", "charge", { atMost: 10 }, stored, 2000 - 10 * 40],
      ["B", "discharge", { atMost: 5 }, stored, 2000 - 5 * 40],
      ["B", "energy", { atMost: 15 }, stored, 2000 - 15 * 40],
      ["Dam", "turbine", { atMost: 10 }, valley, 2000 - 10 * 48],
      // The levels are 25 and 30 with no water used.
      ["Dam", "water", { atLeast: 50 }, valley, 2000 - 5 * 48],
    ])("on %s's %s, %j", async (id, of, bounds, system, expected) => {
      expect(await cost(halves(system), { security: "base", ...on(id, of, bounds) })).toBeCloseTo(expected);
    });

    const hours = (periodHours) => ({ ...twoUnits(Array(2 / periodHours).fill(80)), periodHours });
    const cap = (term) => ({ constraints: [{ name: "CO2", terms: [term], atMost: 90 }] });

    test.each([0.25, 1, 2])(
      "a cap on CO2 is the same in periods of %d h, and holds for every error",
      async (length) => {
        const options = cap({ id: "Cheap", of: "output", weight: 0.9 });
        const plan = await solve(hours(length), options);
        expect(plan).toMatchObject({ objective: expect.closeTo(1000 + 60 * 50), warnings: [] });
        expect(await cost(hours(length), { ...options, uncertainty })).toBeCloseTo(1000 + 76 * 50);
      },
    );

    test.each([
      [0.25, 250 + 135 * 50, 1],
      [1, 1000 + 60 * 50, 0],
      [2, 1600, 1],
    ])("the older form still sums MW in periods of %d h, and warns if that is not MWh", async (length, sum, count) => {
      const plan = await solve(hours(length), cap({ unit: "Cheap", output: 0.9 }));
      expect(plan.objective).toBeCloseTo(sum);
      expect(plan.warnings).toEqual(Array(count).fill(expect.stringMatching(/"CO2" sums MW .*not MWh/)));
    });
  });

  describe("islands", () => {
    const gainsOf = ({ gains }) => gains.map(({ target, signal, value }) => `${target} ${signal} ${+value.toFixed(4)}`);

    test("a link delivers what it sends less its losses, either way", async () => {
      // It sends its 50 MW, and 40 arrive.
      const plan = await solve(islands);
      expect(plan).toMatchObject({ objective: expect.closeTo(700 + 50 + 20 * 50), warnings: [] });
      expect(seriesOf(evaluate(plan).devices, "flow")).toEqual(near([50]));
      const back = await solve({ ...islands, links: [{ ...islands.links[0], from: "B", to: "A", reverseLimit: 25 }] });
      expect(back.objective).toBeCloseTo(450 + 25 + 40 * 50);
      expect(seriesOf(evaluate(back).devices, "flow")).toEqual(near([-25]));
    });

    test("each island's demand is a signal, which a link can answer", async () => {
      const wide = { ...islands, links: [{ ...islands.links[0], limit: 100 }] };
      wide.generators = [{ ...islands.generators[0], pMax: 200 }];
      const plan = await solve(wide, { uncertainty });
      expect(plan.objective).toBeCloseTo(220 + (66 / 0.8) * 11);
      expect(gainsOf(plan).sort()).toEqual(["Cheap demand 1", "Cheap demand:B 1.25", "K demand:B 1.25"]);
    });

    test("a signal gives way to a plant of its name", async () => {
      const renewables = [{ id: "demand:B", bus: "A", kind: "wind", forecast: [10], curtailable: false }];
      const plan = await solve({ ...islands, renewables }, { uncertainty, rule: "static" });
      expect(gainsOf(plan).sort()).toEqual(["Cheap demand 1", "Cheap demand:B -1", "Dear demand:B' 1"]);
      expect(plan.objective).toBeCloseTo(630 + 50 + 26 * 50);
    });

    test("under the static rule an island's errors go to its own units", async () => {
      const plan = await solve(islands, { uncertainty, rule: "static" });
      expect(gainsOf(plan).sort()).toEqual(["Cheap demand 1", "Dear demand:B 1"]);
      expect(plan.objective).toBeCloseTo(720 + 50 + 26 * 50);
      const generators = [...islands.generators, { id: "Third", bus: "B", pMax: 50, variableCost: 60 }];
      const rule = uc.fixedShares({ Dear: 3, Third: 1 });
      const shared = await solve({ ...islands, generators }, { uncertainty, rule });
      expect(gainsOf(shared).sort()).toEqual(["Cheap demand 1", "Dear demand:B 0.75", "Third demand:B 0.25"]);
      expect(shared.objective).toBeCloseTo(720 + 50 + 23 * 50 + 3 * 60);
    });

    test("prices part across a full link, and differ by its losses and cost across one with room", async () => {
      const pricesOf = async (system) => (await uc.prices(await solve(system))).map(({ price }) => price);
      expect(await pricesOf(islands)).toEqual(near([10, 50]));
      expect(await pricesOf({ ...islands, links: [{ ...islands.links[0], limit: 100 }] })).toEqual(
        near([10, 11 / 0.8]),
      );
    });

    test("an island that no link reaches balances by itself, with a warning", async () => {
      const plan = await solve({ ...islands, links: [] });
      expect(plan.objective).toBeCloseTo(200 + 60 * 50);
      expect(plan.warnings).toEqual([expect.stringContaining("No line or link reaches the island of B")]);
    });
  });

  describe("explanations", () => {
    test("a final energy out of reach is named, and each remedy works", async () => {
      // The unit has 10 MW to spare in each of two hours, so 40 of the 60 MWh are missing.
      const system = fault("final-energy");
      const { causes, remedies } = (await solve(system)).explanation;
      expect(causes).toMatchObject([{ element: "B", limit: "finalEnergy", period: 2, missing: expect.closeTo(40) }]);
      expect(remedies).toEqual(["Loosen the finalEnergy of B by at least 40."]);
      const loosened = (by) => ({ ...system, storage: [{ ...system.storage[0], finalEnergy: 60 - by }] });
      expect([await cost(loosened(40)), await cost(loosened(39.9))]).toEqual([expect.closeTo(1200), Infinity]);
    });

    const duty = { name: "duty", terms: [{ of: "turbine", weight: 1 }], atLeast: [0, 35] };
    test.each([
      ["made.final", 10, { ...mill, stocks: { made: { ...mill.stocks.made, final: 70 } } }],
      ["duty.atLeast", 5, { ...dam, rows: [duty] }],
      ["draw.min", 15, { id: "Mill", decisions: { draw: { min: [0, 65], injects: { A: -1 } } } }],
      [
        "water.max",
        5,
        {
          id: "Dam",
          decisions: { spill: { max: 0 } },
          stocks: { water: { initial: 0, inflow: 10, max: 15, adds: { spill: -1 } } },
        },
      ],
    ])("a device's %s is named, with the %d that are missing", async (limit, missing, device) => {
      const { explanation } = await solve({ ...twoUnits([50, 150]), devices: [device] });
      expect(explanation.summary).toContain(`The ${limit} of ${device.id} is missed by ${missing} in period 2`);
    });
  });

  test("scenarios each have their own dispatch of a device, and share what it decides ahead", async () => {
    const over = (timing) => {
      const devices = [{ ...dam, decisions: { ...dam.decisions, turbine: { ...dam.decisions.turbine, timing } } }];
      return uc.solveScenarios({ ...twoUnits([60]), devices }, [{ D: [-50] }, { D: [50] }], { method });
    };
    const turbines = ({ days }) => days.map(({ devices }) => devices.Dam.turbine[0]);
    const [free, ahead] = [await over("rule"), await over("ahead")];
    expect([...turbines(free), free.objective]).toEqual(near([10, 20, (20 + 940) / 2]));
    expect([...turbines(ahead), ahead.objective]).toEqual(near([10, 10, (20 + 1020) / 2]));
  });
});

describe("a plan with a device", () => {
  // The turbine gives 10 MW and takes every error, which uses all its free water at the worst.
  const system = { ...twoUnits([100], { regulating: false }, { regulating: false }), devices: [dam] };
  const planned = (options) => uc.solve(system, { uncertainty, ...options });
  const breaches = (plan) =>
    certify(plan).breaches.map(({ constraint, limit, margin }) => [limit ?? constraint, +margin.toFixed(4)]);

  test("fails the certificate once a value, a gain or a setpoint is spoiled", async () => {
    const plan = await planned();
    const setpoint = { ...plan.setpoint, Cheap: [87] };
    const devices = { Dam: { turbine: [13], spill: [0] } };
    expect(breaches({ ...plan, setpoint })).toEqual([["balance", -3]]);
    expect(breaches({ ...plan, devices })).toContainEqual(["balance", -3]);
    expect(breaches({ ...plan, setpoint, devices })).toEqual([["water.final", -3]]);
    const gains = plan.gains.map((gain) => ({ ...gain, value: 1.5 * gain.value }));
    expect(breaches({ ...plan, gains })).toEqual(
      expect.arrayContaining([
        ["balance", -5],
        ["turbine.min", -5],
        ["water.final", -5],
      ]),
    );
  });

  test("breaks a device's limits in half of the days that are twice as wrong", async () => {
    const [inside, beyond] = await uc.monteCarlo(await planned(), { levels: [0.1, 0.2], samples: 400, seed: 1 });
    expect(inside).toMatchObject({ failed: 0, meanCost: expect.closeTo(920, -1) });
    expect(beyond.limits).toBe(beyond.violations);
    expect(Math.abs(beyond.failureRate - 0.5)).toBeLessThan(0.1);
  });

  test("is cached by the device's data", async () => {
    const cache = folderWith();
    const first = await planned({ cache });
    expect(await planned({ cache })).toEqual(first);
    expect(readdirSync(cache)).toHaveLength(1);
    const dearer = structuredClone(system);
    dearer.devices[0].decisions.turbine.cost = 3;
    expect((await uc.solve(dearer, { uncertainty, cache })).objective).toBeCloseTo(960);
  });

  test.each(["plan.json", "plan.xlsx"])("comes back whole from %s", async (name) => {
    const [plan, path] = [await planned(), join(folderWith(), name)];
    await uc.savePlan(plan, path);
    expect(await uc.loadPlan(path)).toEqual(plan);
  });

  test("is drafted with and without the device's limits", async () => {
    const draft = new DraftModel(valley).add("balance", "limits", "status");
    // Without its water's limits, the turbine gives its 40 MW in both hours.
    expect((await draft.solve()).objective).toBeCloseTo(100 + 1000 + 10 * 50 + 80 * 2);
    expect((await draft.add("devices").solve()).objective).toBeCloseTo(2560);
  });

  test.skipIf(spawnSync("cbc", ["quit"]).error).each(["lp", "mps"])(
    "is exported as %s, under any names",
    async (format) => {
      const awkward = ["inflow", "2nd", "cost", "a b"].map((name) => ({
        id: name,
        decisions: { [name]: { cost: 2, injects: { A: 1 } }, end: { timing: "binary", cost: 7 } },
        stocks: { [`${name} `.repeat(2).trim()]: { initial: 5, adds: { [name]: -1 } } },
        rows: [
          {
            name,
            terms: [
              { of: name, weight: 1 },
              { of: "end", weight: -50 },
            ],
            atMost: 0,
          },
        ],
      }));
      const text = await uc.exportModel({ ...twoUnits([150]), devices: awkward }, { uncertainty, format });
      const log = execFileSync("cbc", [fileWith(`model.${format}`, text), "solve"], { encoding: "utf8" });
      expect(Number(/Objective value: +(\S+)/.exec(log)[1])).toBeCloseTo(1000 + 45 * 50 + 4 * (5 * 2 + 7));
    },
  );
});
