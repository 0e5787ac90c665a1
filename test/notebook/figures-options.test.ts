import { readFileSync } from "node:fs";
import { join } from "node:path";
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { box, ptdf, solve } from "../../src";
import { figures, plot, saveFigure } from "../../src/notebook";
import { town, triangle } from "../studies/experiments/support";
import { drawn } from "./figures-support";
import { captureOutputs, folderWith } from "./support";

const rows = [1, 2, 3].map((x) => ({ x, square: x * x, tiny: 10 ** (-4 * x) }));
const chart = (options = {}) => figures.chart(rows, { x: "x", y: "square", ...options });

test("no figure offers to upload itself", async () => {
  const outputs = captureOutputs();
  await plot({ data: [{ y: [1] }], layout: {}, config: { scrollZoom: true } });
  expect(outputs[0]["application/vnd.plotly.v1+json"].config).toMatchObject({
    showSendToCloud: false,
    scrollZoom: true,
  });
  expect(figures.panels([chart()]).config.showSendToCloud).toBe(false);
});

test("ranges are in the data's units, and ticks suit the values", async () => {
  expect(chart({ log: "y", yRange: [1, 100] }).layout.yaxis.range).toEqual([0, 2]);
  const ticks = async (figure, side) => (await drawn(figure)).texts(`.${side}tick text`);
  expect(await ticks(chart(), "x")).toEqual(["1", "2", "3"]);
  expect((await ticks(chart({ yRange: [-4, null] }), "y")).join(" ")).toBe("−4 −2 0 2 4 6 8");
  expect((await ticks(chart({ log: "y", yRange: [null, 50] }), "y")).join(" ")).toBe("1 2 5 10 20 50");
  const wide = figures.chart(
    [
      { x: 0, y: 1 },
      { x: 900, y: 2 },
    ],
    { x: "x", y: "y" },
  );
  expect((await ticks(figures.panels([wide, chart()]), "x")).length).toBeLessThan(15);
  expect((await ticks(figures.chart(rows, { x: "x", y: "x", marks: [{ y: 500 }] }), "y")).length).toBeLessThan(15);
  expect(await ticks(chart({ y: "tiny", log: "y" }), "y")).toContain("10−12");
});

test("series take their own kinds and colours, over another chart", () => {
  const dots = chart({ kind: "scatter" });
  const { data, layout } = chart({
    y: ["square", "tiny"],
    kind: { square: "step" },
    colours: { tiny: "ink" },
    over: dots,
    marks: [{ slope: 2, y: 1 }],
  });
  expect(data[0]).toEqual(dots.data[0]);
  expect(data[1].line).toMatchObject({ shape: "hvh", color: figures.palette.vermilion });
  expect(data[2].line.color).toBe(figures.palette.ink);
  expect(layout.shapes).toMatchObject([{ x0: 1, y0: 3, x1: 3, y1: 7 }]);
});

test("panels hold any figure, each in its own strip, and share only the axes that are alike", async () => {
  const plan = await solve(triangle, { uncertainty: box(0.1) });
  const parts = [
    figures.gains(plan),
    figures.units(plan, { units: ["G1", "G2"] }),
    figures.network(triangle),
    figures.heatmap(ptdf(triangle), { x: "bus", y: "line", value: "factor" }),
    { data: [{ y: [1, 2] }, { y: [30, 10], yaxis: "y2" }], layout: { yaxis2: { overlaying: "y", side: "right" } } },
    { data: [{ type: "pie", values: [1, 3], labels: ["one", "three"] }], layout: { title: "Pie" } },
  ];
  const before = structuredClone(parts);
  const figure = figures.panels(parts, { title: "All" });
  expect(parts).toEqual(before);
  const { data, layout } = figure;
  const pairs = new Set(data.filter(({ xaxis }) => xaxis).map(({ xaxis, yaxis }) => xaxis + yaxis));
  expect([...pairs]).toEqual(["xy", "xy2", "xy3", "x2y4", "x3y5", "x4y6", "x4y7"]);
  expect([layout.xaxis.anchor, layout.yaxis7.overlaying]).toEqual(["y3", "y6"]);
  const strips = [...["", 2, 3, 4, 5, 6].map((number) => layout[`yaxis${number}`].domain), data.at(-1).domain.y];
  for (const [place, [bottom]] of strips.slice(0, -1).entries()) expect(bottom).toBeGreaterThan(strips[place + 1][1]);
  const bars = data.filter(({ type }) => type === "heatmap").map(({ colorbar }) => colorbar.y);
  expect(bars).toEqual([0, 4].map((place) => expect.closeTo((strips[place][0] + strips[place][1]) / 2)));
  expect((await drawn(figure)).texts("text")).toEqual(expect.arrayContaining(["All", "Unit G2", "AB", "Pie", "75%"]));
});

test("grouped bars stay side by side in a panel above stacked ones", async () => {
  const parts = ["bar", "stacked"].map((kind) =>
    figures.chart([{ x: 1, a: 2, b: 3 }], { x: "x", y: ["a", "b"], kind }),
  );
  const { document } = await drawn(figures.panels(parts));
  const [a, b, under, above] = [...document.querySelectorAll(".point path")].map((bar) =>
    /M([\d.]+),([\d.]+)V([\d.]+)/.exec(bar.getAttribute("d")).slice(1).map(Number),
  );
  expect([b[0] > a[0], b[1]]).toEqual([true, a[1]]);
  expect(above.slice(0, 2)).toEqual([under[0], under[2]]);
});

test.each([320, 800, 1400])("at a width of %i the network fits, and parallel lines have their own points", (width) => {
  const system = { ...triangle, lines: [...triangle.lines, { ...triangle.lines[0], id: "<twin>" }] };
  const { data, layout } = figures.network(system, { width, outage: "<twin>" });
  expect(layout.xaxis.range).toEqual([0, width - layout.margin.l - layout.margin.r]);
  for (const x of data.flatMap(({ x }) => x).filter(Number.isFinite)) expect(x > 8 && x < width - 28).toBe(true);
  const { x, y, customdata } = data.find((trace) => trace.customdata && trace.mode === "markers");
  expect(new Set(customdata)).toEqual(new Set(system.lines.map(({ id }) => id)));
  expect(new Set(x.map((_, point) => `${Math.round(x[point])} ${Math.round(y[point])}`)).size).toBe(x.length);
  expect(data.find(({ name }) => name === "lost line").customdata[0]).toBe("<twin>");
});

test("figures without options of their own can be handed to map", async () => {
  const plan = await solve(town);
  expect([plan].map(figures.commitment)).toEqual([figures.commitment(plan)]);
  expect([[town].map(figures.forecasts)].map(figures.panels)).toEqual([figures.panels([figures.forecasts(town)])]);
});

test("a result without a plan is refused with its explanation", async () => {
  const plan = await solve({ ...town, loads: [{ ...town.loads[0], forecast: [1e4] }] });
  for (const name of ["commitment", "dispatch", "gains", "units", "lines", "sources", "costs"]) {
    expect(() => figures[name](plan)).toThrow(plan.explanation.summary);
  }
});

test.each([
  [{ yRange: [0] }, /yRange: expected two ends/],
  [{ log: "y", yRange: [0, 1] }, /above 0/],
  [{ kind: { square: "stepp" } }, /kind of square.*Did you mean "step"/],
  [{ colours: "pink" }, /#RRGGBB or one of blue/],
  [{ over: rows }, /over: expected a figure/],
  [{ width: 0 }, /width: 0 is below/],
  [{ marks: [{ slope: 1, x: 2 }] }, /no x/],
])("bad options of a chart are refused: %j", (options, message) => {
  expect(() => chart(options)).toThrow(message);
});

test("at one column's width the plot keeps the width, and the legend and a long title stay on the page", async () => {
  const title = "What the affine rule saves depends very much on the rival that it meets";
  const path = join(folderWith(), "narrow.svg");
  await saveFigure(chart({ y: ["square", "tiny"], title, width: 336, height: 260 }), path);
  const { document } = new JSDOM(readFileSync(path, "utf8"), { contentType: "image/svg+xml" }).window;
  const [, legendTop] = document
    .querySelector(".legend")
    .getAttribute("transform")
    .match(/[\d.]+/g);
  expect(Number(document.querySelector(".plotclip rect").getAttribute("width"))).toBeGreaterThan(270);
  expect(Number(legendTop)).toBeGreaterThan(220);
  const lines = [...document.querySelectorAll(".gtitle .line")].map((line) => line.textContent);
  expect([lines.length, lines.join(" ")]).toEqual([2, title]);
});

test("a figure too narrow for one letter is still saved", async () => {
  const path = join(folderWith(), "sliver.svg");
  const { data, layout } = chart({ title: "Two words" });
  await saveFigure({ data, layout: { ...layout, width: 40 } }, path);
  expect(readFileSync(path, "utf8")).toContain('width="40"');
});

test.each([6, 12])("the layers of %d units differ in colour", async (count) => {
  const generators = Array.from({ length: count }, (_, j) => ({ id: `G${j}`, bus: "A", pMax: 10, variableCost: j }));
  const { data } = figures.dispatch(await solve({ generators, loads: [{ id: "D", bus: "A", forecast: [55] }] }));
  const colours = data.filter(({ type }) => type === "bar").map(({ marker }) => marker.color);
  expect(new Set(colours).size).toBe(count === 6 ? 6 : 5);
  expect(colours.join()).not.toContain("rgba");
});
