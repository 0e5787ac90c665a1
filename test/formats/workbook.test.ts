import { deflateRawSync } from "node:zlib";
import { utils, type WorkBook, write } from "@e965/xlsx";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { checkCase } from "../../src/core/case/check-case";
import { loadCase } from "../../src/formats/load-case";
import { saveCase } from "../../src/formats/save-case";
import { fileWith, refusal, small, smallCsv } from "../support/cases";

function workbook(change: (sheets: WorkBook["Sheets"]) => unknown) {
  const book = utils.book_new();
  utils.book_append_sheet(book, utils.aoa_to_sheet([["My own sums"]]), "Scratch");
  for (const [name, text] of Object.entries(smallCsv)) {
    const rows = text.split("\n").map((line) => line.split(",").map((cell) => Number(cell) || cell || undefined));
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name.replace(".csv", "").toUpperCase());
  }
  change(book.Sheets);
  return fileWith("grid.xlsx", write(book, { type: "buffer" }));
}
const times = (values: number[], z: string) => (sheets: WorkBook["Sheets"]) =>
  values.forEach((v, row) => (sheets.FORECAST[`A${row + 2}`] = { t: "n", v, z }));

test.each([
  times([45000 + 23 / 24, 45001, 45001.04166666], "dd/mm/yyyy hh:mm"),
  times([23 / 24, 0, 1 / 24], "h:mm"),
  (sheets) => (sheets.GENERATORS.D2 = { t: "n", v: 1500, f: "3*500", z: "#,##0" }),
  (sheets) => (sheets.GENERATORS.C2 = { t: "s", v: " 37,5 " }),
])("reads the same case %#", async (change) => {
  expect(await loadCase(workbook(change))).toStrictEqual(checkCase(small));
});

test.each<[Parameters<typeof workbook>[0], string]>([
  [(sheets) => (sheets.LINES.E2 = { t: "e", v: 0x2a }), 'sheet "LINES", row 2, column "limit": "#N/A" is text'],
  [(sheets) => (sheets.LINES.E2 = { t: "n", f: "3*400" }), "cell E2: the formula has no saved result"],
  [(sheets) => (sheets.LINES.E2 = { t: "n", v: 45000, z: "d-mmm" }), '"2023-03-15 00:00:00" is text'],
  [(sheets) => (sheets.GENERATORS["!merges"] = [utils.decode_range("C2:C3")]), "cell C2: is merged"],
  [times([45000, 45000 + 1 / 48, 45000 + 3 / 48], "m/d/yy h:mm"), "where a period is 30 minutes"],
  [(sheets) => (sheets.FORECAST.C2 = { t: "n", v: 100, z: '0 "kW"' }), '"100 kW" is text'],
])("refusal %#", async (change, message) => {
  expect(await refusal(() => loadCase(workbook(change)))).toContain(message);
});

test.each([
  times([45000, 45000 + 1 / 48, 45000 + 2 / 48], "m/d/yy h:mm"),
  times([47 / 48, 1, 49 / 48], "h:mm"),
  times([4 - 1 / 48, 4, 4 + 1 / 48], "[h]:mm"),
])("half hours set the length of a period %#", async (change) => {
  expect(await loadCase(workbook(change))).toStrictEqual(checkCase({ ...small, periodHours: 0.5 }));
});

test("refuses an archive that unpacks beyond the limit, whatever size it declares", async () => {
  const entry = zipSync({ "a.xml": new Uint8Array(10) }).subarray(0, 35);
  const packed = deflateRawSync(Buffer.alloc(101e6), { level: 1 });
  const bomb = Buffer.concat([entry, packed]);
  bomb.writeUInt32LE(packed.length, 18);
  expect(await refusal(() => loadCase(fileWith("a.xlsx", bomb)))).toContain("unpacks to more than 100 MB");
});

test("saving never drops the user's other sheets", async () => {
  expect(
    await refusal(() =>
      saveCase(
        small,
        workbook(() => 0),
      ),
    ),
  ).toContain('would lose the sheets "Scratch"');
});
