import { expect, test } from "vitest";
import { box } from "../../src/core/problem/uncertainty";
import { figures } from "../../src/notebook";
import { solve } from "../../src/studies/jobs/solve";
import { syntheticGrid } from "../../src/studies/synthetic/synthetic-grid";
import { drawn, trace } from "./figures-support";

const close = (values) => values.map((value) => expect.closeTo(value, 5));
const sum = (values) => values.reduce((all, value) => all + value, 0);

// The line carries 50 MW. At night all the wind is above that, and by day all of it fits and replaces gas.
const corridor = {
  periodHours: 2,
  coordinates: { coast: [9, 54], city: [11, 48] },
  lines: [{ id: "L", from: "coast", to: "city", reactance: 0.1, limit: 50 }],
  generators: [
    { id: "G", bus: "city", pMax: 200, variableCost: 30, fuel: "<i>gas</i>" },
    { id: "N", bus: "city", pMax: 20, variableCost: 5, fuel: "nuclear" },
    ...["a", "b", "c", "d", "e", "f", "g"].map((id) => ({ id, bus: "city", pMax: 1, variableCost: 99, fuel: id })),
  ],
  renewables: [{ id: "W", bus: "coast", kind: "wind", curtailable: true, forecast: [100, 40] }],
  loads: [{ id: "D", bus: "city", forecast: [150, 150] }],
};
const GAS = "&#60;i&#62;gas&#60;/i&#62;";
const corridorPlan = solve(corridor, { uncertainty: box({ wind: 0.1, demand: 0.02 }), security: "base" });

test("the dispatch groups units by fuel, and shows curtailment above the bars", async () => {
  const figure = figures.dispatch(await corridorPlan);
  const bars = figure.data.filter(({ type }) => type === "bar");
  expect(bars.map(({ name }) => name)).toEqual(["nuclear", GAS, ..."abcde", "remaining units", "wind"]);
  expect(new Set(bars.map(({ marker }) => marker.color)).size).toBe(9);
  expect(trace(figure, GAS).y).toEqual(close([80, 90]));
  expect(trace(figure, "wind curtailed").y).toEqual(close([200, 200, 150, 150, 150, 150, 150, 150]));
  const calm = figures.dispatch(await corridorPlan, { errors: { W: [-50, 0] } });
  expect(trace(calm, "wind curtailed")).toBeUndefined();
  expect((await drawn(figure)).texts(".legendtext")).toContain("<i>gas</i>");
});

test("the summary of gains weights each gain by its error", async () => {
  const plan = await corridorPlan;
  // Over two hours each, the wind's errors are 10 and 4 MW, and the demand's are 3 MW twice.
  const byFuel = figures.gains(plan, { by: "fuel" });
  expect(byFuel.layout.yaxis.ticktext).toEqual(["W", "demand"]);
  expect(byFuel.data.map(({ name, x }) => [name, x])).toEqual([
    [GAS, close([8, 12])],
    ["curtailment", close([20, 0])],
  ]);
  expect(figures.gains(plan, { by: "region" }).data.map(({ name }) => name)).toEqual(["south-east", "curtailment"]);
  const own = figures.gains(plan, { by: "region", regions: { coast: "Zone 1", city: "<b>2</b>" } });
  expect((await drawn(own)).texts(".legendtext")).toEqual(["<b>2</b>", "curtailment"]);
});

test("a summary that cannot be drawn is refused", async () => {
  const plan = await corridorPlan;
  const unlocated = { ...plan, case: { ...plan.case, coordinates: undefined } };
  expect(() => figures.gains(unlocated, { by: "region" })).toThrow("needs the option regions, or coordinates");
  expect(() => figures.gains(plan, { by: "fuels" })).toThrow('Did you mean "fuel"?');
  expect(() => figures.gains(plan, { by: "fuel", signal: "W" })).toThrow("either signal");
  expect(() => figures.gains(plan, { regions: { coast: "A" } })).toThrow("regions of city");
  const certain = await solve(corridor, { security: "base" });
  expect(() => figures.gains(certain, { by: "fuel" })).toThrow("no rule");
});

test("with many plants the gains are summarised, and each bar adds up to its errors", async () => {
  const grid = syntheticGrid({ buses: 16, units: 45, plants: 15, periods: 2 });
  const system = { ...grid, generators: grid.generators.map((unit) => ({ ...unit, forced: 1 })) };
  const plan = await solve(system, { uncertainty: box({ wind: 0.1, demand: 0.01 }), security: "none", gap: 0.1 });
  const forecastOf = (rows) => sum(rows.flatMap(({ forecast }) => forecast));
  for (const { data, layout } of [figures.gains(plan), figures.gains(plan, { by: "region" })]) {
    const totalOf = (name) =>
      sum(data.flatMap(({ x }) => x.filter((_, row) => layout.yaxis.ticktext[row].includes(name))));
    expect(totalOf("W")).toBeCloseTo(0.1 * forecastOf(system.renewables.filter(({ kind }) => kind === "wind")), 3);
    expect(totalOf("demand")).toBeCloseTo(0.01 * forecastOf(system.loads), 3);
  }
  const reacting = new Set(plan.gains.filter(({ signal }) => signal === "W1").map(({ target }) => target));
  expect(figures.gains(plan, { signal: "W1" }).data[0].z).toHaveLength(reacting.size);
  const gains = system.generators.map(({ id }, index) => ({
    target: id,
    period: 1,
    signal: "W1",
    lag: 0,
    value: -index - 1,
  }));
  const crowded = figures.gains({ ...plan, gains }, { signal: "W1" });
  expect(crowded.layout.yaxis.ticktext).toEqual(system.generators.slice(5).map(({ id }) => id));
  expect(crowded.layout.title.text).toContain("top 40 of 45");
});

// Sixteen buses in a row from south to north, at 60° north, where a degree of longitude is half as long.
const names = Array.from({ length: 16 }, (_, index) => `B${index}`);
const chain = {
  coordinates: Object.fromEntries(names.map((bus, index) => [bus, [10 + 0.1 * index, 59.25 + 0.1 * index]])),
  lines: names
    .slice(1)
    .map((to, index) => ({ id: `L${index}`, from: names[index], to, reactance: 0.1, limit: 60 + 20 * (14 - index) })),
  generators: [{ id: "G", bus: "B0", pMax: 300, variableCost: 30 }],
  renewables: names
    .slice(3)
    .map((bus) => ({ id: `W${bus}`, bus, kind: "wind", curtailable: true, forecast: [bus === "B15" ? 100 : 1] })),
  loads: [{ id: "D", bus: "B0", forecast: [100] }],
};

test("a large grid with coordinates is a map, with its true shape", async () => {
  const plan = await solve(chain, { security: "base", uncertainty: box({ wind: 0.1 }) });
  const figure = figures.network(plan);
  const { x, y, hovertext } = trace(figure, "bus");
  expect((y[15] - y[0]) / (x[15] - x[0])).toBeCloseTo(2, 6);
  expect(hovertext[15]).toBe("Bus B15<br>wind: 100 MW<br>curtailed: 40 MW");
  const areaOf = (name) => trace(figure, name).marker.size.at(-1) ** 2 / trace(figure, "G").marker.size[0] ** 2;
  expect(["demand", "wind", "curtailed"].map(areaOf)).toEqual([400, 100, 40].map((mw) => expect.closeTo(mw / 300, 2)));
  expect(trace(figure, "at its limit").y.slice(0, -1)).toEqual(close(y.slice(14)));
  expect(trace(figure, "loaded above 70 %").y.slice(0, -1)).toEqual(close(y.slice(13, 15)));
  expect((await drawn(figure)).texts("text").join()).toContain("The largest circle is 400 MW.");
  expect(figures.gains(plan).layout.yaxis.ticktext).toEqual(["wind, north-east", "wind, centre", "wind, south-west"]);
});

test("a bus without coordinates lies between its neighbours, and a grid with few is laid out as before", () => {
  const busesOf = (coordinates) => trace(figures.network({ ...chain, coordinates }), "bus");
  const { B7, ...others } = chain.coordinates;
  const { x } = busesOf(others);
  expect(x[7]).toBeCloseTo((x[6] + x[8]) / 2, 6);
  expect(busesOf({ B7 })).toEqual(busesOf(undefined));
  expect(busesOf(Object.fromEntries(names.map((bus) => [bus, B7])))).toEqual(busesOf(undefined));
});
