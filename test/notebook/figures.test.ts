import { expect, test } from "vitest";
import { box, lodf, solve, stressScenarios, syntheticGrid } from "../../src";
import { figures } from "../../src/notebook";
import { town, triangle } from "../studies/experiments/support";
import { drawn, trace } from "./figures-support";

const wordsOf = async (figure) => (await drawn(figure)).texts("text").join("|");

test("names stay text in every figure", async () => {
  const names = { G1: "<b>J1</b>", G2: "$x$ =1+1", AB: "Río <i>2</i>", W: "%{y}<br>" };
  const rename = (rows) => rows.map((row) => ({ ...row, id: names[row.id] ?? row.id }));
  const system = Object.fromEntries(Object.entries(triangle).map(([table, rows]) => [table, rename(rows)]));
  const plan = await solve(system, { uncertainty: box(0.1) });
  const scenarios = [{ ...stressScenarios(system, box(0.1))[0], name: "<sub>day</sub>" }];
  const rows = system.generators.map(({ id, pMax }) => ({ id, "<b>MW</b>": pMax }));
  for (const [figure, ...expected] of [
    [figures.network(system), names.G1, names.G2, names.AB, names.W],
    [figures.commitment(plan), names.G1, names.G2],
    [figures.dispatch(plan), names.G1, names.G2],
    [figures.gains(plan, { signal: names.W }), names.G1, names.W],
    [figures.units(plan, { scenarios }), names.G1, names.G2, "<sub>day</sub>"],
    [figures.lines(plan, { outage: { 2: names.AB } }), `Line ${names.AB}`, `${names.AB} out`],
    [figures.sources(plan, { scenarios }), "<sub>day</sub>"],
    [figures.costs(plan, { scenarios }), "<sub>day</sub>"],
    [figures.heatmap(lodf(system), { x: "outage", y: "line", value: "factor" }), names.AB],
    [figures.chart(rows, { x: "id", y: "<b>MW</b>", by: "id", kind: "bar" }), names.G1, "<b>MW</b>"],
  ]) {
    const words = await wordsOf(figure);
    for (const name of expected) expect(words).toContain(name);
  }
});

test("a system of one bus and one period is drawn with its known numbers", async () => {
  const plan = await solve(town, { uncertainty: box(0.2) });
  const close = (values) => values.map((value) => expect.closeTo(value, 3));
  expect(trace(figures.dispatch(plan, { errors: { town: [5] } }), "dear").y).toEqual(close([45]));
  expect(trace(figures.units(plan, { units: ["dear"] }), "guaranteed band").y).toEqual(close([60, 60, 20, 20]));
  expect(trace(figures.costs(plan), "guaranteed band").y).toEqual(close([2400, 2400, 1200, 1200]));
  expect(figures.gains(plan).data[0].z).toEqual([close([0]), close([1])]);
  for (const figure of [
    figures.network(town),
    figures.forecasts(town),
    figures.commitment(plan),
    figures.sources(plan),
  ]) {
    expect(await wordsOf(figure)).not.toBe("");
  }
  expect(() => figures.lines(plan)).toThrow(/none to draw/);
});

test("a unit and a model keep their colours, whatever else is drawn", async () => {
  const plan = await solve(town, { uncertainty: box(0.2) });
  const { dear } = figures.colours(town);
  expect(trace(figures.units(plan, { units: ["dear"] }), "setpoint").line.color).toBe(dear);
  expect(trace(figures.dispatch(plan), "dear").marker.color).toBe(dear);
  const coloursOf = (models) =>
    figures
      .chart(
        models.map((model) => ({ model, x: 1, y: 1 })),
        { x: "x", y: "y", by: "model" },
      )
      .data.map(({ line }) => line.color);
  const [mine, fixed, affine] = coloursOf(["mine", "static", "affine"]);
  expect(coloursOf(["affine", "static"])).toEqual([affine, fixed]);
  expect([fixed, affine]).not.toContain(mine);
});

test("a larger grid is summarised, and its dispatch still adds up to demand", async () => {
  const system = syntheticGrid({ buses: 30, periods: 4 });
  const plan = await solve(system, { uncertainty: box(0.02), gap: 0.1 });
  const layers = figures.dispatch(plan).data.filter(({ type }) => type === "bar");
  expect(layers.length).toBeLessThan(system.generators.length + system.renewables.length);
  const demand = system.loads.reduce((sum, { forecast }) => sum + forecast[0], 0);
  expect(layers.reduce((sum, { y }) => sum + y[0], 0)).toBeCloseTo(demand, 3);
  expect(await wordsOf(figures.lines(plan))).toContain(`The most loaded of ${system.lines.length} lines`);
  const buses = trace(figures.network(system), "bus");
  expect(new Set(buses.x.map((x, bus) => `${Math.round(x / 5)} ${Math.round(buses.y[bus] / 5)}`)).size).toBe(30);
});

test("bars stay stacked in a panel above a line", () => {
  const rows = [{ x: 1, one: 2, two: 3 }];
  const parts = ["stacked", "line"].map((kind) => figures.chart(rows, { x: "x", y: ["one", "two"], kind }));
  expect(figures.panels(parts).layout.barmode).toBe("relative");
});

const rows = [{ a: 1, cost: 2, name: "x" }];
test.each([
  [() => figures.chart(rows, { x: "a", y: "cots" }), /Did you mean "cost"/],
  [() => figures.chart(rows, { x: "a", y: "cost", titel: "" }), /Did you mean "title"/],
  [() => figures.chart(rows, { x: "a", y: "name" }), /name, row 1: .* is text, not a number/],
  [() => figures.chart([], { x: "a", y: "cost" }), /none to draw/],
  [() => figures.heatmap([...rows, ...rows], { x: "a", y: "name", value: "cost" }), /row 2: a second value/],
  [() => figures.network(triangle, { positions: { A: [0, 0] } }), /positions of B: expected/],
  [() => figures.panels([]), /expected a list of figures/],
])("bad input is refused: %#", (draw, message) => {
  expect(draw).toThrow(message);
});
