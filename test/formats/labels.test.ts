import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkCase } from "../../src/core/case/check-case";
import { loadCase } from "../../src/formats/load-case";
import { importRtsGmlc } from "../../src/formats/rts-gmlc/import";
import { saveCase } from "../../src/formats/save-case";
import { syntheticGrid } from "../../src/studies/synthetic/synthetic-grid";
import { folderWith, lacks, refusal, shared, small, smallCsv } from "../support/cases";
import { generator, load } from "./pypsa-folders";

const [first, second] = small.generators;
const labelled = {
  ...small,
  generators: [{ ...first, fuel: "=carbón" }, second],
  coordinates: { Bogotá: [-74.072, 0] },
};

test.each(["case.json", "case.xlsx", "case"])("fuels and coordinates come back from %s", async (name) => {
  const path = join(folderWith(), name);
  await saveCase(labelled, path);
  const loaded = await loadCase(path);
  expect(loaded).toStrictEqual(checkCase(labelled));
  expect([loaded.generators[0].fuel, loaded.coordinates]).toEqual(["=carbón", { Bogotá: [-74.072, 0] }]);
});

test("a case without them is saved without their columns", async () => {
  const path = folderWith();
  await saveCase(small, path);
  expect(readFileSync(join(path, "buses.csv"), "utf8")).toMatch(/^\uFEFFid,reference\s/);
  expect(readFileSync(join(path, "generators.csv"), "utf8")).not.toContain("fuel");
  expect(await loadCase(path)).not.toHaveProperty("coordinates");
});

test("coordinates are checked, and those of a removed bus are dropped", async () => {
  expect(checkCase({ ...small, coordinates: { 2: [1, 2], gone: [3, 4] } }).coordinates).toEqual({ 2: [1, 2] });
  const refused = (coordinates) => refusal(() => checkCase({ ...small, coordinates }));
  expect(await refused({ Bogotá: [1, 2, 3] })).toBe("coordinates.Bogotá: expected [x, y], not a list of 3.");
  expect(await refused({ Bogotá: { x: 1, y: 2 } })).toMatch(/^coordinates.Bogotá: .*Write \[x, y\]/);
  expect(await refused({ Bogotá: [1, "2"] })).toMatch(/^coordinates.Bogotá\[1\]: "2" is text/);
});

test("a table may name them longitude and latitude, and a bus needs both", async () => {
  const withBuses = (text: string) => loadCase(folderWith({ ...smallCsv, "buses.csv": text }));
  const { coordinates } = await withBuses("id;Latitude (°);Longitude (°)\nBogotá;4,7;-74,1\n2;;");
  expect(coordinates).toEqual({ Bogotá: [-74.1, 4.7] });
  expect(await refusal(() => withBuses("id,x,y\nBogotá,1,2\n2,3,"))).toMatch(/row 3, column "y": a number is missing/);
});

test("PyPSA's carriers and coordinates are read, and unusable ones are left out", async () => {
  const system = await load({ ...generator("carrier", "Brown Coal"), "buses.csv": "name,x,y\nA,9.5,52.25\nB,0.0,0.0" });
  expect([system.generators[0].fuel, system.coordinates]).toEqual(["Brown Coal", { A: [9.5, 52.25] }]);
  expect((await load({ "buses.csv": "name,x\nA,1\nB,2" })).coordinates).toEqual({ A: [1, 0], B: [2, 0] });
  const odd = await load({ ...generator("carrier", "constructor"), "buses.csv": "name,x,y\nA,east,1\nB,inf,1" });
  expect([odd.generators[0].fuel, odd.coordinates, odd.notes]).toEqual([undefined, undefined, undefined]);
});

test.skipIf(lacks("rts-gmlc"))("RTS-GMLC's are read", async () => {
  const { generators, coordinates } = await importRtsGmlc(join(shared, "rts-gmlc"), "2020-07-06");
  expect(new Set(generators.map(({ fuel }) => fuel))).toEqual(new Set(["Oil", "Coal", "NG", "Nuclear"]));
  expect([Object.keys(coordinates).length, coordinates[101]]).toEqual([73, [-113.835641977, 33.3961032628]]);
});

test("a generated line's reactance follows the distance between its ends", () => {
  const { lines, coordinates } = syntheticGrid({ buses: 20, periods: 1 });
  for (const { from, to, reactance } of lines) {
    const length = Math.hypot(...[0, 1].map((side) => coordinates[from][side] - coordinates[to][side]));
    expect(reactance).toBeCloseTo(0.01 + 0.06 * length, 2);
  }
});
