import { describe, expect, test } from "vitest";
import { checkCase } from "../../src/core/case/check-case";
import { loadCase } from "../../src/formats/load-case";
import { folderWith, refusal, small, smallCsv } from "../support/cases";

const load = (files: Parameters<typeof folderWith>[0]) => loadCase(folderWith({ ...smallCsv, ...files }));
const semicolons = (text: string) => text.replaceAll(",", ";").replaceAll(".", ",");
const forecastAt = (times: string[], header = "time") => ({
  "forecast.csv": `${header},W,D\n${times[0]},5,100\n${times[1]},0.5,1234.5\n${times[2]},7,90\n`,
});
const units = (from: string | RegExp, to: string) => ({
  "generators.csv": smallCsv["generators.csv"].replace(from, to),
});

describe("the same case comes from", () => {
  test.each<[string, (text: string) => string | Uint8Array]>([
    ["clean files", (text) => text],
    ["a byte-order mark", (text) => `\uFEFF${text}`],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["big-endian UTF-16 with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
    ["Windows-1252", (text) => Buffer.from(text, "latin1")],
    ["decomposed accents", (text) => text.normalize("NFD")],
    ["semicolons and decimal commas", semicolons],
    ["a sep= line", (text) => `sep=;\n${semicolons(text)}`],
    ["tabs", (text) => text.replaceAll(",", "\t")],
    ["CR", (text) => text.replaceAll("\n", "\r")],
    ["CRLF and blank rows", (text) => text.replaceAll("\n", "\r\n,,\r\n\r\n")],
    ["a title", (text) => `My grid, 2024\n\n${text}`],
    ["quotes and spaces", (text) => text.replace(/[^,\n]+/g, ' "$&"')],
    ["upper-case headers", (text) => text.replace(/.*/, (header) => header.toUpperCase())],
    [
      "a pandas index",
      (text) =>
        text
          .trim()
          .split("\n")
          .map((line, row) => `${row ? row - 1 : ""},${line}`)
          .join("\n"),
    ],
    ["a column of remarks", (text) => text.replaceAll("\n", ",Remarks\n")],
  ])("%s", async (_, save) => {
    const files = Object.fromEntries(Object.entries(smallCsv).map(([name, text]) => [name, save(text)]));
    expect(await load(files)).toStrictEqual(checkCase(small));
  });

  test.each([
    units("pMin,pMax,variableCost", "p_min_mw,P Max (MW),Variable cost [$/MWh]"),
    units("1500,11.669", '"1,500",$11.669'),
    units("G2,2,,80,30,false", "G2,2.0,,80,30,FALSO"),
    { "generators.csv": semicolons(smallCsv["generators.csv"]).replace("1500", "1.500") },
    { "lines.csv": undefined, "Line.CSV": smallCsv["lines.csv"], "guidelines.txt": "", "results.csv": "" },
    forecastAt(["0", "1", "2"]),
    forecastAt(["2024-02-29 23:00", "2024-03-01 00:00", "2024-03-01T01:00:00"], ""),
    forecastAt(["31/01/2024 23:00", "01/02/2024", "01/02/2024 1:00"]),
    forecastAt(["1/2/24 11:00 PM", "1/3/24 12:00 AM", "1/3/24 1:00 a. m."]),
    forecastAt(["2024-03-31T01:00+01:00", "2024-03-31T03:00+02:00", "2024-03-31T02:00Z"]),
    forecastAt(["23:00", "00:00", "01:00"]),
    ...[
      ["lunes, 4 de noviembre de 2024", "martes, 5 de noviembre de 2024"],
      ["martes, 30 de abril de 2024", "miércoles, 1 de mayo de 2024"],
      ["lun, 4 nov 2024", "mar, 5 nov 2024"],
      ["jue 29 feb 2024", "vie 1 mar 2024"],
      ["lun 4 mar 2024", "mar 5 mar 2024"],
      ["lunes 04/11/2024", "martes 05/11/2024"],
      ["lun. 04/11/2024", "mar. 05/11/2024"],
      ["lundi 2 décembre 2024", "mardi 3 de\u0301cembre 2024"],
      ["lunedì 30 settembre 2024", "martedì 1 ottobre 2024"],
      ["segunda-feira, 04/11/2024", "terça-feira, 05/11/2024"],
    ].map(([day, next]) => forecastAt([`"${day} 23:00"`, `"${next} 00:00"`, `"${next} 01:00"`])),
    forecastAt(["2024-01-01,23", "2024-01-01,24", "2024-01-02,1"], "Date,Hour"),
  ])("spelling %#", async (files) => {
    expect(await load(files)).toStrictEqual(checkCase(small));
  });
});

test.each(["Summit", "Sumapaz 2", "TotalEnergies", "Total Donges"])("a last unit may be named %s", async (name) => {
  const { generators } = await load(units(/$/, `${name},2,,1580,20,\n`));
  expect(generators[2]).toMatchObject({ id: name, pMax: 1500 + 80 });
});

// Statistical detectors of encodings take both for binary files.
test.each(["BM units\nid,bus\nD,Bogotá", "id,bus\nD,Bogotá\n\x1a"])("%j loads in either encoding", async (text) => {
  for (const encoding of ["utf8", "latin1"] as const)
    expect((await load({ "loads.csv": Buffer.from(text, encoding) })).loads[0].bus).toBe("Bogotá");
});

test("Windows-1252 keeps the characters that Latin-1 lacks", async () => {
  const system = await load({ "about.csv": Buffer.from("field,value\nname,\x80 \x96 ação", "latin1") });
  expect(system.name).toBe("€ – ação");
});

test.each([
  [units("37.5", "2000"), 'generators.csv, row 2, column "pMin": pMin (2000) is above pMax'],
  [units("pMin", "pMinn"), 'column "pMinn": unknown column. Did you mean "pMin"?'],
  [units("pMax", "pMax (kW)"), 'the unit "kW" is not MW'],
  [units("pMin", "P Max"), "the column pMax is repeated"],
  [units("30,false", "30,5,false"), 'row 3, column 7: "false" stands under no header'],
  [units("false", "maybe"), "must be true or false"],
  [units("G2", '"G2'), "row 3: a quotation mark is not closed"],
  [units(/$/, "Total,2,37.5,1580,41.669,\n"), "row 4: is a row of totals"],
  [units(/$/, "SUMA (MW):,2,,1580,20,\n"), "row 4: is a row of totals"],
  [units(/$/, "Total thermal,2,37.5,1580,41.669,\n"), "row 4: is a row of totals"],
  [units(/$/, "Total thermal,,,1580,,\n"), "row 4: is a row of totals"],
  [{ "links.csv": "id,from,to,limit\nDC,Bogotá,2,25\nTotal,Bogotá,2,25" }, "row 3: is a row of totals"],
  [{ "loads.csv": "D,2\nid,bus\nE,2\n" }, "row 1: looks like data, but stands above the header"],
  [{ "lines.csv": "id;from;to;reactance;limit\nAB;Bogotá;2;1;1.200" }, 'row 2, column "limit": "1.200" is ambiguous'],
  [{ "lines.csv": 'id,from,to,reactance,limit\nAB,Bogotá,2,1,"1,200"' }, "is ambiguous"],
  [{ "loads.csv": "id,bus\nD,\0\0" }, "loads.csv: is not a text file"],
  [{ "loads.csv": undefined }, "loads.csv: this table is missing"],
  [{ "lines.csv": undefined, "lineas.csv": smallCsv["lines.csv"] }, 'Did you mean "lines"?'],
  [{ "buses.csv": "id,reference\nBogotá,yes\n2,yes" }, 'row 3, column "reference": only one bus'],
  [{ "forecast.csv": "period,W,D\n1,5,100\n2,,90\n" }, 'row 3, column "W": a number is missing'],
  [{ "forecast.csv": "period,D\n1,100\n" }, 'column "W": every plant and load needs a column'],
  [{ "forecast.csv": "\n".repeat(2e6) }, "is too large"],
  [forecastAt(["1", "2", "5"]), "a gap of 3 hours"],
  [forecastAt(["1", "3", "2"]), "out of order"],
  [forecastAt(["2024-01-01 00:00", "2024-01-01 00:15", "2024-01-01 00:35"]), "a gap of 20 minutes"],
  [forecastAt(["2024-01-01", "2024-01-02", "2024-01-03"]), "a gap of 24 hours"],
  [forecastAt(["1", "2", "Total"]), "neither a period number nor a time"],
])("refusal %#", async (files, message) => {
  expect(await refusal(() => load(files))).toContain(message);
});

test("problems of several files come together, each once", async () => {
  const files = { ...units("pMax", "pMx"), "loads.csv": "id,bus\nD,9\n", ...forecastAt(["1", "2", "4"]) };
  expect(await refusal(() => load(files))).toMatch(/^3 problems/);
});

test("periods may be written with an exponent, as NumPy saves them", async () => {
  const system = await loadCase(folderWith({ ...smallCsv, ...forecastAt(["1.000e+00", "2.000e+00", "3E+00"]) }));
  expect(system.periods).toBe(3);
});

test("a spreadsheet's serial dates in one table go with period numbers in another", async () => {
  const forecast = "time,W,D\n45621,5,100\n45621.04167,0.5,1234.5\n45621.08333,7,90";
  const system = await load({ "forecast.csv": forecast, "reserve.csv": "period,up\n1,4\n2,5\n3,6" });
  expect(system.reserve).toEqual({ up: [4, 5, 6] });
});
