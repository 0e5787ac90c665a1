import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkCase } from "../../src/core/case/check-case";
import { csvText } from "../../src/formats/csv-text";
import { loadCase } from "../../src/formats/load-case";
import { randomStream } from "../../src/core/basics/random";
import { saveCase } from "../../src/formats/save-case";
import { awkward, folderWith, refusal, small, smallCsv } from "../support/cases";

const forms = ["awkward.json", "awkward.xlsx", "awkward"];

// Never write these fixtures again: they stand for the files that users already have.
test.each(forms)("%s, as release 0.1 saved it, still opens", async (name) => {
  expect(await loadCase(join(__dirname, "saved", name))).toStrictEqual(awkward);
});

test.each(forms)("%s gives back any names and numbers", async (name) => {
  const pieces = [
    ..."'\"=+-@,;|<>&#()[]\\/.0 3é😀",
    "_x0041_",
    "&amp;",
    "id",
    "period",
    "date",
    "notes",
    "sep=",
    " (MW)",
  ];
  const path = join(folderWith(), name);
  await saveCase(awkward, path);
  expect(await loadCase(path)).toStrictEqual(awkward);
  for (let seed = 0; seed < 25; seed++) {
    const random = randomStream(seed);
    const names = new Set<string>();
    while (names.size < 9) {
      const parts = Array.from({ length: 1 + 3 * random() }, () => pieces[Math.floor(random() * pieces.length)]);
      names.add(parts.join("").trim() || "x");
    }
    const [title, from, to, line, unit, plant, kind, ...loads] = names;
    const number = () => Number((10 ** (12 * random() - 6)).toPrecision(1 + Math.floor(17 * random())));
    const system = checkCase({
      name: title,
      lines: [{ id: line, from, to, reactance: number(), limit: number() }],
      generators: [{ id: unit, bus: to, pMax: number(), variableCost: -number() }],
      renewables: [{ id: plant, bus: from, kind, forecast: [number(), number()] }],
      loads: loads.map((id) => ({ id, bus: to, forecast: [number(), -number()] })),
    });
    await saveCase(system, path);
    expect(await loadCase(path)).toStrictEqual(system);
  }
});

test("leaves no older table behind", async () => {
  const folder = folderWith({
    ...smallCsv,
    "lines.csv": undefined,
    "Lines.csv": smallCsv["lines.csv"],
    "mine.csv": "1",
  });
  const system = checkCase({ generators: [small.generators[1]], loads: small.loads });
  await saveCase(system, folder);
  expect(await loadCase(folder)).toStrictEqual(system);
  expect(readFileSync(join(folder, "mine.csv"), "utf8")).toBe("1");
});

test("refuses a format that it cannot write", async () => {
  expect(await refusal(() => saveCase(small, join(folderWith(), "a.csv")))).toContain("folder of CSV files");
});

test("CSV text holds no formula", () => {
  const rows = [["=1+1", "@a", "-a", " +a", -1, "-1.5", 'a,"b"', null, undefined, true]];
  expect(csvText(rows)).toBe(`'=1+1,'@a,'-a,' +a,-1,-1.5,"a,""b""",,,true\n`);
});
