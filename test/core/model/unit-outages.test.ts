// The loss of a unit, on cases small enough to work out by hand.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  affine,
  bands,
  boundAnyRule,
  box,
  certify,
  coverUnitOutages,
  evaluate,
  exportModel,
  fixedShares,
  loadPlan,
  memorySweep,
  monteCarlo,
  perfectInformation,
  prices,
  sampleErrors,
  savePlan,
  solve,
  solveScenarios,
  thetaSweep,
} from "../../../src";
import { coverHere } from "../../../src/studies/solving/here";
import { robustUc } from "../../support/command";
import { costOf, dice, randomSystem, seeds, solved, twoUnits } from "../../support/systems";

const folder = mkdtempSync(join(tmpdir(), "unit-outages-"));
afterAll(() => rmSync(folder, { recursive: true }));

const near = (value) => expect.closeTo(value, 4);
const losing = (unit, minutes = 10) => ({ unitOutages: { units: [unit], minutes } });
const ofCheap = losing("Cheap");
const uncertain = { ...ofCheap, uncertainty: box(0.1) };

/** Dear can rise by 2 MW a minute, so Cheap may give no more than that. */
const slow = (demand = [80], dear = {}) => twoUnits(demand, {}, { rampUp: 120, ...dear });

/** Cheap stands beside the load, and Dear must reach it over a line of 50 MW. Local is dearer yet, and cannot answer. */
const remote = (line = {}) => ({
  generators: [
    ...twoUnits([], {}, { bus: "B" }).generators,
    { id: "Local", bus: "A", pMax: 100, variableCost: 70, regulating: false },
  ],
  lines: [{ id: "BA", from: "B", to: "A", reactance: 0.1, limit: 50, ...line }],
  loads: twoUnits([80]).loads,
});

/** Dear is on an island of its own, with a link to the load. */
const linked = (link = {}) => ({
  ...remote(),
  buses: ["A", "B"],
  lines: [],
  links: [{ id: "K", from: "B", to: "A", limit: 50, ...link }],
});

/** The pump earns 30 a MWh on what it takes. If it trips, Cheap can fall by 1 MW a minute. */
const pumping = {
  ...twoUnits([40]),
  generators: [
    { id: "Cheap", bus: "A", pMax: 100, variableCost: 10, rampDown: 60 },
    { id: "Pump", bus: "A", pMin: -30, pMax: 0, variableCost: 30 },
  ],
};

describe.each(["auto", "full"])("by %s", (method) => {
  const cost = (system, options) => costOf(system, { ...options, method });
  const planOf = (system, options) => solved(system, { ...options, method });

  test.each([
    [0, 0],
    [10, 20],
    [30, 60],
    [60, 80],
  ])("in %d minutes the others make up %d MW, however long a period is", async (minutes, cheap) => {
    const hourly = 10 * cheap + 50 * (80 - cheap);
    expect(await cost(slow(), losing("Cheap", minutes))).toBeCloseTo(hourly);
    expect(await cost({ ...slow(), periodHours: 0.5 }, losing("Cheap", minutes))).toBeCloseTo(hourly / 2);
  });

  test("by default every unit may trip, and the others have ten minutes", async () => {
    expect(await cost(slow(), { unitOutages: {} })).toBeCloseTo(200 + 3000);
    expect(await cost(twoUnits([80], { rampUp: 300 }, { rampUp: 120 }), { unitOutages: {} })).toBe(Infinity);
  });

  test("a unit must be on to answer, and its start limit does not bind the answer", async () => {
    const spare = { fixedCost: 70, pMin: 5, initialHours: -1, startupLimit: 5 };
    expect(await cost(twoUnits([80], {}, spare), ofCheap)).toBeCloseTo(750 + 250 + 70);
  });

  test("a unit that does not regulate gives no answer, and may still trip", async () => {
    expect(await cost(twoUnits([80], {}, { regulating: false }), ofCheap)).toBeCloseTo(80 * 50);
    expect(await cost(twoUnits([80], { regulating: false }, { rampUp: 120 }), ofCheap)).toBeCloseTo(200 + 3000);
  });

  test("a device answers within its limits, also below 0, if it is marked to", async () => {
    const flow = { min: -50, max: 0, injects: { A: -1, B: 1 } };
    const withDevice = (more) => ({ ...linked(), links: [], devices: [{ id: "K", decisions: { flow }, ...more }] });
    // Dear can send 50 MW after the trip, so Local gives the other 30 beforehand. Unmarked, Dear must send it all day.
    expect(await cost(withDevice({ answersTrips: true }), ofCheap)).toBeCloseTo(50 * 10 + 30 * 70);
    expect(await cost(withDevice({}), ofCheap)).toBeCloseTo(50 * 50 + 30 * 70);
    const stocks = { sent: { initial: 0 } };
    await expect(cost(withDevice({ answersTrips: true, stocks }), ofCheap)).rejects.toThrow("without stocks or rows");
  });

  test("wind that is curtailed beforehand answers a trip", async () => {
    const windy = (curtailable) => ({
      ...twoUnits([80], { pMin: 30, forced: 1 }, { rampUp: 120 }),
      renewables: [{ id: "W", bus: "A", kind: "wind", forecast: [50], curtailable }],
    });
    // Dear makes up 20 of Cheap's 30 MW. The other 10 are wind held back, which Dear replaces meanwhile.
    const plan = await planOf(windy(true), ofCheap);
    expect(plan).toMatchObject({ objective: near(300 + 500), curtailment: { W: [near(10)] } });
    expect(evaluate(plan, { trip: { unit: "Cheap" } }).plants).toMatchObject([{ output: near(50) }]);
    expect(await cost(windy(false), ofCheap)).toBe(Infinity);
  });

  test("a link brings the answer from another island, if it regulates", async () => {
    const plan = await planOf(linked(), ofCheap);
    expect(plan.objective).toBeCloseTo(50 * 10 + 30 * 70);
    const { devices } = evaluate(plan, { trip: { unit: "Cheap" } });
    expect(devices.find(({ quantity }) => quantity === "flow").value).toBeCloseTo(50);
    expect(await cost(linked({ efficiency: 0.8 }), ofCheap)).toBeCloseTo(40 * 10 + 40 * 70);
    expect(await cost(linked({ regulating: false }), ofCheap)).toBeCloseTo(50 * 50 + 30 * 70);
  });

  test("when a pump trips, the others must fall", async () => {
    expect(await cost(pumping)).toBeCloseTo(700 - 900);
    expect(await cost(pumping, losing("Pump"))).toBeCloseTo(500 - 300);
  });

  test.each([
    ["its rating", {}, "base", 50 * 10 + 30 * 70],
    ["its emergency rating", { emergencyLimit: 65 }, "base", 65 * 10 + 15 * 70],
    ["a cheap overload", { emergencyLimit: 65, overloadCost: 20 }, "base", 80 * 10 + 15 * 20],
    ["no overload that is dearer than Local", { overloadCost: 61 }, "base", 50 * 10 + 30 * 70],
    ["anything without security", {}, "none", 80 * 10],
  ])("after a trip a line carries %s", async (_, line, security, expected) => {
    expect(await cost(remote(line), { ...ofCheap, security })).toBeCloseTo(expected);
  });

  test("the pessimistic and the affine model cover the loss on the heaviest day", async () => {
    for (const rule of ["pessimistic", "affine"])
      expect(await cost(slow(), { ...uncertain, rule })).toBeCloseTo(20 * 10 + 68 * 50);
  });

  test("an explanation says whose loss cannot be covered, when, and by how much", async () => {
    const { status, explanation } = await planOf(twoUnits([50, 130]), ofCheap);
    expect(status).toBe("infeasible");
    expect(explanation.causes).toMatchObject([
      { constraint: "unitOutage", element: "Cheap", period: 2, missing: near(30) },
    ]);
    expect(explanation.summary).toContain("loss of Cheap cannot be covered: the others are 30 MW short in period 2");
    const robust = await planOf(twoUnits([50, 95]), uncertain);
    expect(robust.explanation.causes).toMatchObject([{ element: "Cheap", period: 2, missing: near(4.5) }]);
    expect(robust.explanation.causes[0].errors.D[1]).toBeCloseTo(9.5);
  });

  test("evaluate and bands show the second dispatch, at the cost of the first", async () => {
    const plan = await planOf(slow([80, 60]), uncertain);
    const errors = { D: [8, -6] };
    const day = evaluate(plan, { errors, trip: { unit: "Cheap", period: 2 } });
    expect(day.units.map(({ output }) => output)).toEqual([20, 0, 68, 54].map(near));
    expect(day).toMatchObject({ cost: near(evaluate(plan, { errors }).cost), violations: [] });
    expect(bands(plan, { trip: { unit: "Cheap" } }).units.map(({ low, high }) => [low, high])).toEqual(
      [0, 0, 80, 60].map((output) => [near(0.9 * output), near(1.1 * output)]),
    );
    const beyond = evaluate(plan, { errors: { D: [25, 0] }, trip: { unit: "Cheap", period: 1 } });
    expect(beyond.violations).toContainEqual(
      expect.objectContaining({ constraint: "pMax", element: "Dear", period: 1, trip: "Cheap", margin: near(-5) }),
    );
  });

  test("a line has its emergency rating in the period of the trip alone", async () => {
    const system = { ...remote({ emergencyLimit: 65 }), loads: twoUnits([80, 80]).loads };
    const [plan, trip] = [await planOf(system, ofCheap), { unit: "Cheap", period: 2 }];
    const expected = (field) => [
      { [field]: near(0), limit: 50 },
      { [field]: near(65), limit: 65 },
    ];
    expect(evaluate(plan, { trip })).toMatchObject({ lines: expected("flow"), violations: [] });
    expect(bands(plan, { trip }).lines).toMatchObject(expected("high"));
  });

  test.each([
    ["a ramp", (demand) => slow([demand]), 50],
    ["a line", (demand) => ({ ...remote(), loads: twoUnits([demand]).loads }), 70],
  ])("where %s limits the answer, the price is the slope of the cost", async (_, system, price) => {
    const plan = await planOf(system(80), ofCheap);
    expect((await cost(system(81), ofCheap)) - plan.objective).toBeCloseTo(price);
    expect((await prices(plan)).find(({ bus }) => bus === "A").price).toBeCloseTo(price);
  });

  test("coverUnitOutages covers a plan that was solved with the option, once its trips are removed", async () => {
    let plans = 0;
    for (const seed of seeds(12)) {
      const { pick } = dice(seed, 21);
      const system = randomSystem(seed, { units: [3, 4], periods: [2, 2], plants: [1, 2] });
      const rule = pick(["deterministic", "affine", affine({ memory: 1 })]);
      const options = { rule, uncertainty: box(0.1), security: "base", unitOutages: { minutes: pick([45, 90]) } };
      const plan = await planOf(system, options);
      if (plan.objective === null) continue;
      plans++;
      const { trips, uncovered } = await coverHere({ ...plan, trips: undefined });
      expect(uncovered, system.name).toEqual([]);
      expect(certify({ ...plan, trips }).breaches, system.name).toEqual([]);
    }
    expect(plans).toBeGreaterThan(5);
  });
});

test("what cannot take the option refuses it", async () => {
  const refusal = (options) => expect(solve(slow(), options)).rejects;
  for (const rule of ["static", fixedShares({ Dear: 1 })])
    await refusal({ ...uncertain, rule }).toThrow(/unitOutages: the static model has no rule/);
  await refusal(losing("Chaep")).toThrow(/unitOutages.*Chaep.*Cheap/);
  await refusal(losing("Cheap", -1)).toThrow(/unitOutages.*minutes/);
  await refusal({ unitOutages: true }).toThrow(/unitOutages.*write \{\}/);
  await expect(solveScenarios(slow(), [{ D: [1] }], ofCheap)).rejects.toThrow(/unitOutages: a scenario model/);
  const plan = await solved(slow(), ofCheap);
  await expect(coverUnitOutages(plan, { units: ["Chaep"] })).rejects.toThrow(/Chaep/);
  for (const show of [evaluate, bands]) {
    expect(() => show(plan, { trip: { unit: "Dear" } })).toThrow(/no second dispatch for the loss of Dear/);
    expect(() => show(plan, { trip: { unit: "Chaep" } })).toThrow(/trip.*Chaep/);
    expect(() => show(plan, { trip: { unit: "Cheap", period: 2 } })).toThrow(/trip, period/);
  }
});

describe.each(["memory", "json", "xlsx"])("the certificate of a plan in %s", (place) => {
  const system = {
    ...slow([80, 80]),
    generators: [...slow().generators, { id: "Firm", bus: "A", pMax: 50, variableCost: 90, regulating: false }],
    storage: [{ id: "S", bus: "A", maxEnergy: 9, initialEnergy: 0, maxCharge: 9, maxDischarge: 9 }],
  };
  const answer = (moves, gains) => ({ unit: "Cheap", period: 1, moves, ...(gains && { gains }) });
  const move = (target, base, share, more) => ({ target, base, share, ...more });
  const gain = (target, value, more) => ({ target, period: 1, signal: "demand", lag: 0, value, ...more });
  const kept = async (plan) => {
    if (place === "memory") return plan;
    await savePlan(plan, join(folder, `plan.${place}`));
    return loadPlan(join(folder, `plan.${place}`));
  };
  let plan;
  beforeAll(async () => void (plan = await solved(system, uncertain)));
  /** What breaks when this is the answer in period 1. */
  const breachesWith = async (...trips) => {
    const later = plan.trips.filter(({ period }) => period > 1);
    const { breaches } = certify(await kept({ ...plan, trips: [...trips, ...later] }));
    return breaches.map(({ constraint, element, period, trip }) => [constraint, element, period, trip]);
  };

  test("holds as solved, and with another answer that is right", async () => {
    for (const each of [plan, await solved(system, { ...uncertain, method: "full" })]) {
      const opened = await kept(each);
      expect(opened.trips).toEqual(each.trips);
      expect(certify(opened).robust).toBe(true);
    }
    expect(await breachesWith(answer([move("Dear", 0, 1)]))).toEqual([]);
  });

  test("fails with a missing or a spoiled answer", async () => {
    const imbalance = ["balance", null, 1, "Cheap"];
    expect(await breachesWith()).toContainEqual(imbalance);
    expect(await breachesWith(answer([move("Dear", 0, 0.9)]))).toContainEqual(imbalance);
    expect(await breachesWith(answer([move("Dear", 0, 1)], [gain("Dear", 0.1)]))).toContainEqual(imbalance);
    expect(await breachesWith(answer([move("Dear", 1, 1)]))).toContainEqual(["rampUp", "Dear", 1, "Cheap"]);
  });

  test.each([
    ["a unit that does not regulate", move("Firm", 1, 0), ["rule", "Firm"]],
    ["a store", move("S", 1, 0, { quantity: "discharge" }), ["rule", "S"]],
    ["the lost unit", move("Cheap", 1, 0), ["pMax", "Cheap"]],
  ])("fails if %s helps", async (_, help, breach) => {
    expect(await breachesWith(answer([move("Dear", -1, 1), help]))).toEqual([[...breach, 1, "Cheap"]]);
  });

  test("fails with a gain on an error that the rule has not seen", async () => {
    const withGains = async (period, more) => {
      const gains = [1, -1].map((value) => gain("Dear", value, { period, ...more }));
      const trips = plan.trips.map((trip) => (trip.period === period ? { ...trip, gains } : trip));
      return certify(await kept({ ...plan, trips }));
    };
    // Tomorrow's error, and one from before the rule's memory. The two gains cancel, so nothing else breaks.
    for (const [period, more] of [
      [1, { lag: -1 }],
      [2, { lag: 1 }],
    ])
      expect((await withGains(period, more)).breaches).toContainEqual(expect.objectContaining({ constraint: "rule" }));
    await expect(withGains(1, { period: 2 })).rejects.toThrow(/trip 1: .*its own period/);
  });
});

describe("coverUnitOutages", () => {
  test.each([
    ["deterministic", {}, 1],
    ["affine", { uncertainty: box(0.1) }, 1.1],
  ])("finds the answers of a %s plan, or what is missing", async (_, options, peak) => {
    const plan = await solved(slow([50, 80, 10], { forced: 1 }), options);
    const missing = (period, demand) => ({ unit: "Cheap", period, missing: near(peak * demand - 20) });
    expect(await coverUnitOutages(plan)).toEqual({
      covered: false,
      uncovered: [missing(2, 80), missing(1, 50)],
      plan: null,
    });
    const cover = await coverUnitOutages(plan, { minutes: 45 });
    expect(cover).toMatchObject({ covered: true, uncovered: [], plan: { setpoint: plan.setpoint, gains: plan.gains } });
    expect(certify(cover.plan).robust).toBe(true);
    const { units } = evaluate(cover.plan, { trip: { unit: "Cheap" } });
    expect(units.map(({ output }) => output)).toEqual([0, 0, 0, 50, 80, 10].map(near));
  });

  test("counts what a line cannot bring, and what cannot fall for a pump", async () => {
    const far = remote({ emergencyLimit: 65 });
    far.generators[1].forced = 1;
    expect((await coverUnitOutages(await solved(far))).uncovered).toMatchObject([{ unit: "Cheap", missing: near(15) }]);
    const { uncovered } = await coverUnitOutages(await solved(pumping), { units: ["Pump"] });
    expect(uncovered).toEqual([{ unit: "Pump", period: 1, missing: near(20) }]);
  });

  test("without a grid, what is missing is the loss less the others' room", async () => {
    let losses = 0;
    for (const seed of seeds(10)) {
      const plan = await solved(randomSystem(seed), { security: "none" });
      if (plan.objective === null) continue;
      const { units, plants } = evaluate(plan);
      const roomOf = ({ unit, isOn, output }) => {
        const { regulating, pMax, rampUp = Infinity } = plan.case.generators.find(({ id }) => id === unit);
        return regulating && isOn ? Math.min(pMax - output, rampUp / 2) : 0;
      };
      const expected = units.flatMap(({ unit, period, output }) => {
        const rooms = [
          ...units.filter((other) => other.period === period && other.unit !== unit).map(roomOf),
          ...plants.filter((plant) => plant.period === period).map(({ curtailment }) => curtailment),
        ];
        const missing = rooms.reduce((left, room) => left - room, output);
        return missing > 1e-5 ? [{ unit, period, missing: near(missing) }] : [];
      });
      const { uncovered } = await coverUnitOutages(plan, { minutes: 30 });
      expect(uncovered).toHaveLength(expected.length);
      expect(uncovered).toEqual(expect.arrayContaining(expected));
      losses += expected.length;
    }
    expect(losses).toBeGreaterThan(10);
  });
});

test("the command line takes the units and the minutes", async () => {
  const file = join(folder, "slow.json");
  writeFileSync(file, JSON.stringify(slow()));
  const named = await robustUc("solve", file, "--unit-outages", "Cheap", "--outage-minutes", "30", "--json");
  const all = await robustUc("solve", "six-bus", "--unit-outages", "all");
  const unknown = await robustUc("solve", file, "--unit-outages", "Cheap,Daer");
  expect(JSON.parse(named.stdout)).toMatchObject({ objective: near(600 + 1000), options: losing("Cheap", 30) });
  expect(all).toMatchObject({ status: 3, stdout: expect.stringMatching(/The loss of J\d cannot be covered/) });
  expect(unknown).toMatchObject({ status: 2, stderr: expect.stringContaining("Daer") });
});

test.skipIf(spawnSync("cbc", ["quit"]).error).each(["mps", "lp"])("CBC solves the exported %s", async (format) => {
  const [model, solution] = [join(folder, `model.${format}`), join(folder, "solution.txt")];
  writeFileSync(model, await exportModel(remote({ emergencyLimit: 65 }), { ...uncertain, format }));
  execFileSync("cbc", [model, "solve", "solution", solution]);
  const [, objective] = /^Optimal - objective value (\S+)/.exec(readFileSync(solution, "utf8"));
  expect(Number(objective)).toBeCloseTo(65 * 10 + 23 * 70);
});

describe("experiments", () => {
  /** Cheap gives the 20 MW that Dear can make up, and Dear the rest. */
  const costsOfDays = (samples) =>
    sampleErrors(slow(), box(0.1), { samples }).map(({ D: [error] }) => 20 * 10 + (60 + error) * 50);

  test("sweeps keep the option, in their reference too", async () => {
    const byTheta = await thetaSweep(slow(), { ...ofCheap, levels: [0, 0.1, 0.3], models: ["pessimistic", "affine"] });
    for (const model of ["pessimistic", "affine"])
      expect(byTheta.filter((row) => row.model === model).map(({ cost }) => cost)).toEqual([
        near(3200),
        near(3600),
        null,
      ]);
    expect(byTheta[1].relativeCost).toBeCloseTo(3600 / 3200);
    const byMemory = await memorySweep(slow([80, 80]), { ...uncertain, memories: [0, 1] });
    expect(byMemory).toMatchObject(Array(2).fill({ cost: near(7200) }));
  });

  test("a sweep's default models leave out the one that refuses the option", async () => {
    const rows = await thetaSweep(slow(), { ...ofCheap, levels: [0.1] });
    expect(rows).toMatchObject(["pessimistic", "affine"].map((model) => ({ model, cost: near(3600) })));
  });

  test("perfect information must survive a trip too", async () => {
    const { scenarios } = await perfectInformation(slow(), { ...uncertain, samples: 3 });
    expect(scenarios).toMatchObject(costsOfDays(3).map((cost) => ({ perfect: near(cost), rule: near(cost) })));
  });

  test("boundAnyRule stays a bound", async () => {
    const { bound } = await boundAnyRule(await solved(slow(), uncertain));
    expect(bound).toBeLessThanOrEqual(3600 + 1e-6);
    expect(bound).toBeGreaterThanOrEqual(880 - 1e-6);
  });

  test("monteCarlo counts no trips", async () => {
    const plan = await solved(slow(), uncertain);
    const meanCost = near(costsOfDays(20).reduce((sum, cost) => sum + cost) / 20);
    // With no answer to the trip the certificate fails, and still no day does.
    const bare = { ...plan, trips: [] };
    expect(certify(bare).robust).toBe(false);
    expect(await monteCarlo(bare, { levels: [0.1], samples: 20 })).toMatchObject([{ failed: 0, meanCost }]);
  });
});
