import { expect, test } from "vitest";
import { checkCase } from "../../../src/core/case/check-case";
import { islandsOf } from "../../../src/core/case/islands";
import { checkOptions } from "../../../src/core/problem/options";
import { refusal } from "../../support/cases";

const unit = { id: "G", bus: "A", pMin: 40, pMax: 100, variableCost: 10 };
const line = { id: "L", from: "A", to: "B", reactance: 0.1 };
const link = { id: "DC", from: "B", to: "C", limit: 30 };
const store = { id: "S", bus: "B", maxEnergy: 100, initialEnergy: 80, maxCharge: 10, maxDischarge: 10 };
const load = { id: "D", bus: "B", forecast: [50, 60, 70] };
const base = { generators: [unit], lines: [line], loads: [load] };
const turbine = { max: 80, cost: [2, 3, 2], injects: { B: 1 } };
const water = { initial: 300, min: 50, max: 500, final: 280, inflow: 12, adds: { turbine: -1, spill: -1 } };
const ramp = { name: "ramp", terms: [{ of: "turbine", weight: 1, lag: 1 }], atMost: 20 };
const dam = { id: "Dam", decisions: { turbine, spill: {} }, stocks: { water }, rows: [ramp] };

const withUnit = (change: object) => ({ ...base, generators: [{ ...unit, ...change }] });
const withStore = (change: object) => ({ ...base, storage: [{ ...store, ...change }] });
const withLink = (change: object) => ({ ...base, links: [{ ...link, ...change }] });
const withDam = (change: object) => ({ ...base, devices: [{ ...dam, ...change }] });
const withDecision = (extra: unknown) => withDam({ decisions: { ...dam.decisions, extra } });
const withStock = (change: object) => withDam({ stocks: { water: { ...water, ...change } } });
const withRow = (change: object) => withDam({ rows: [{ ...ramp, ...change }] });

test("a device comes back as it was written, and a link with its defaults", () => {
  const system = checkCase({ ...base, links: [link], devices: [dam] });
  expect(system.devices).toStrictEqual([dam]);
  expect(system.devices![0].decisions.turbine.cost).not.toBe(turbine.cost);
  expect(system.links).toStrictEqual([{ ...link, efficiency: 1, cost: 0, regulating: true }]);
  expect(system.buses).toEqual(["A", "B", "C"]);
  expect(checkCase(system)).toStrictEqual(system);
});

test.each([
  [withStore({ retention: 0 }), "retention: 0 must be above 0 and at most 1"],
  // 80 → 50 → 35 → 27.5
  [withStore({ retention: 0.5 }), "the initialEnergy that it defaults to, cannot be reached"],
  [withStore({ retention: 0.5, finalEnergy: 28 }), "from 80 to 27.5 MWh, at a retention of 0.5"],
  [withUnit({ availability: [1, 90, 1] }), "availability, period 2: 90 must be a share of pMax"],
  [withUnit({ extraCost: [1, 2] }), "extraCost: has 2 values for 3 periods. Give one for each period."],
  [withUnit({ pMin: -9, pMax: -1, availability: [1, 1, 1] }), "only draws"],
  [withUnit({ availability: [1, 0.3, 1], forced: 1 }), "period 2: 0.3 of pMax is 30 MW, below pMin (40 MW)"],
  [withUnit({ availability: [1, 0, 1], initialHours: 1, minUp: 3 }), "minUp (3 h) keeps it on through period 2"],
  [withLink({ to: "B" }), 'the link joins bus "B" to itself'],
  [withLink({ cost: -1 }), "cost: -1 must not be negative"],
  [withLink({ id: "L" }), 'it is also at lines[0] ("L")'],
  [{ ...withStore({}), ...withLink({ id: "S" }) }, 'it is also at storage[0] ("S")'],
  [withLink({ from: "b" }), 'links[0] ("DC"), from: nothing else is at bus "b". Did you mean "B"?'],
  [{ ...base, lines: [], loads: [{ ...load, bus: "a" }] }, "If not, list both among the buses"],
  [{ ...base, lines: [line, { ...line, id: "M", from: "X", to: "Y" }] }, 'no path joins bus "A" to "X", "Y"'],
  [withDam({ id: "L" }), 'it is also at lines[0] ("L")'],
  [withDam({ id: "G" }), 'it is also at generators[0] ("G")'],
  [withDam({ stock: {} }), 'devices[0] ("Dam"), stock: unknown field. Did you mean "stocks"?'],
  [withDam({ decisions: {}, stocks: {}, rows: [] }), "needs at least one decision"],
  [withDam({ decisions: { ...dam.decisions, water: {} } }), "stocks.water: a decision has this name too"],
  [withDam({ decisions: { ...dam.decisions, constructor: {} } }), "reserved by JavaScript"],
  [withDam({ rows: [ramp, ramp] }), 'rows[1].name: the name "ramp" is used twice'],
  [withDecision(null), "decisions.extra: expected an object, not null"],
  [withDecision({ maxx: 1 }), 'decisions.extra.maxx: unknown field. Did you mean "max"?'],
  [withDecision({ injects: { b: 1 } }), 'injects.b: unknown bus "b", which no line reaches. Did you mean "B"?'],
  [withDecision({ timing: "binry" }), 'Did you mean "binary"?'],
  [withDecision({ max: [1, 2] }), "decisions.extra.max: has 2 values for 3 periods"],
  [withDecision({ min: 2, max: [3, 1, 3] }), "decisions.extra, period 2: min (2) is above max (1)"],
  [withDecision({ min: 0.2, max: 0.8, timing: "binary" }), "neither lies from min (0.2) to max (0.8)"],
  [withDecision({ cost: [0, 0, -1] }), "decisions.extra.cost, period 3: -1 makes the cost unbounded"],
  [withStock({ adds: { turbin: -1 } }), 'unknown decision "turbin". Did you mean "turbine"?'],
  [withStock({ final: 501 }), "final (501) is above max (500)"],
  [withStock({ initial: 30 }), "30 is below min (50), and period 1 can bring the level no nearer than 42"],
  [withRow({ atMost: undefined }), "rows[0]: needs atMost or atLeast"],
  [withRow({ atLeast: 21 }), "atLeast (21) is above atMost (20)"],
  [withRow({ terms: [{ of: "watr", weight: 1 }] }), 'terms[0].of: unknown decision or stock "watr". Did you mean'],
  [withRow({ terms: [{ of: "water", weight: 1, lag: -1 }] }), "terms[0].lag: -1 must not be negative"],
  [withRow({ terms: [{ of: "water", weight: 1, lag: 0.5 }] }), "not a whole number"],
])("one problem, with its place and cause: %#", async (input, message) => {
  const text = await refusal(() => checkCase(input as never));
  expect(text).toContain(message);
  expect(text).not.toContain("\n");
});

test.each([
  withStore({ retention: 0.5, finalEnergy: 27.5, exclusive: true }),
  withUnit({ availability: [1, 0.4, 0], initialHours: 1, minUp: 3 }),
  withLink({ id: "G", limit: 0, reverseLimit: 0 }),
  withStock({ initial: 38 }),
  withStock({ initial: 900 }),
  withDecision({ cost: -1, timing: "binary" }),
  withDecision({ cost: -1, injects: { A: -1 } }),
  withDam({ decisions: { turbine, spill: { cost: -1 } } }),
])("what may have a plan passes: %#", (input) => {
  expect(checkCase(input as never)).toMatchObject(input);
});

test("without lines, whatever sits on a bus defines it", () => {
  const devices = [{ id: "P", decisions: { power: { injects: { Z: 1 } } } }];
  expect(checkCase({ ...base, lines: [], links: [link], devices }).buses).toEqual(["A", "B", "C", "Z"]);
});

test("islands follow the order of the buses", () => {
  const lines = ["ec", "ca", "db"].map(([from, to]) => ({ from, to }));
  expect(islandsOf({ buses: [..."fabecd"], lines })).toEqual([["f"], ["a", "e", "c"], ["b", "d"]]);
});

test("a constraint may name any series of the case", async () => {
  const system = checkCase({ ...withStore({}), links: [link], devices: [dam] });
  const check = (...terms: object[]) =>
    checkOptions(system, { constraints: [{ name: "c", terms, atMost: 1 }] } as never);
  const terms = ["Dam water", "DC flow", "L flow", "S energy", "G starts"].map((text) => {
    const [id, of] = text.split(" ");
    return { id, of, weight: 2 };
  });
  expect(check(...terms, { unit: "G", output: 1 }).constraints[0].terms).toEqual([...terms, { unit: "G", output: 1 }]);
  expect(await refusal(() => check({ ...terms[0], id: "Damm" }))).toContain('Did you mean "Dam"?');
  expect(await refusal(() => check({ ...terms[0], of: "watr" }))).toContain('Did you mean "water"?');
  expect(await refusal(() => check({ id: "L", of: "flow" }))).toContain("term 1, weight:");
});
