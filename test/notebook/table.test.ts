import { readFileSync } from "node:fs";
import { join } from "node:path";
import { JSDOM } from "jsdom";
import { expect, test, vi } from "vitest";
import { randomStream } from "../../src/core/basics/random";
import { check, saveTable, sized, table } from "../../src/notebook";
import { captureOutputs, folderWith } from "./support";

function shown(data, options?) {
  const outputs = captureOutputs();
  table(data, options);
  const page = JSDOM.fragment(outputs[0]["text/html"]);
  const rows = [...page.querySelectorAll("tr")].map((row) => [...row.children].map((cell) => cell.textContent));
  return { page, rows, text: outputs[0]["text/plain"] };
}

test("each column gets the decimals that suit it", () => {
  const { rows, text } = shown([
    { year: 2020, cost: 44272.8275, gap: 0.000123456, share: 0.5, ok: true },
    { year: 2021, cost: -1e-12, gap: NaN, share: 0.1 + 0.2, note: "late" },
  ]);
  expect(rows).toEqual([
    ["year", "cost", "gap", "share", "ok", "note"],
    ["2020", "44,272.83", "0.000123", "0.5", "yes", "–"],
    ["2021", "0.00", "–", "0.3", "–", "late"],
  ]);
  expect(text.split("\n")[2]).toBe("2021       0.00         –    0.3  –    late");
});

test("digits applies to fractions, or to the columns named", () => {
  const rows = [{ period: 1, cost: 2.345678 }];
  expect(shown(rows, { digits: 4 }).rows[1]).toEqual(["1", "2.3457"]);
  expect(shown(rows, { digits: { period: 1 } }).rows[1]).toEqual(["1.0", "2.35"]);
});

test("a shown number is within half a last digit of its value", () => {
  const random = randomStream(7);
  for (let trial = 0; trial < 40; trial++) {
    const values = Array.from({ length: 4 }, () => (random() - 0.5) * 10 ** (trial / 3 - 5));
    const { rows } = shown(values.map((value) => ({ value })));
    for (const [place, [cell]] of rows.slice(1).entries()) {
      const decimals = cell.split(".")[1]?.length ?? 0;
      expect(Math.abs(Number(cell.replaceAll(",", "")) - values[place])).toBeLessThanOrEqual(0.51 * 10 ** -decimals);
    }
  }
});

test("no number but rounding noise is shown as zero", () => {
  const cells = (values, options?) =>
    shown(
      values.map((value) => ({ value })),
      options,
    )
      .rows.slice(1)
      .flat();
  expect(cells([0.0123, 1e-7, -1.26e-7, 0, 1e-17])).toEqual(["0.0123", "1e-7", "-1.3e-7", "0.0000", "0.0000"]);
  expect(cells([1e-7, 0.004], { digits: 2 })).toEqual(["1e-7", "0.004"]);
  expect(cells([1e-12, 3e-15])).toEqual(["1e-12", "3e-15"]);
});

test("a long table keeps both ends and says so", () => {
  const { rows, page } = shown(
    Array.from({ length: 9 }, (_, n) => ({ n })),
    { maxRows: 3 },
  );
  expect(rows.flat()).toEqual(["n", "0", "1", "⋮", "8"]);
  expect(page.querySelector("caption").textContent).toBe("(3 of 9 rows)");
});

test("names stay text, also for MathJax", () => {
  const names = ["<b>J1</b>", "=1+1", "Río Frío 2", "$a$ and \\(b\\)"];
  const { rows, page } = shown(
    names.map((name) => ({ "<i>id</i>": name })),
    { caption: "<img>" },
  );
  expect(rows.flat()).toEqual(["<i>id</i>", ...names]);
  expect(page.querySelector("b, i, img")).toBeNull();
  expect(page.querySelector("tr:last-child td").innerHTML).toContain("<span>$</span>a<span>$</span>");
});

test("bad options are named", async () => {
  expect(() => table([{ a: 1 }], { digit: 1 })).toThrow('Did you mean "digits"');
  expect(() => table([{ cost: 1 }], { digits: { cots: 1 } })).toThrow('Did you mean "cost"');
  expect(() => table([{ a: 1 }], { digits: -1 })).toThrow("whole number");
  expect(() => table([1, 2])).toThrow("array of rows");
  await expect(saveTable([{ a: 1 }], join(folderWith(), "a.txt"))).rejects.toThrow(".csv or .tex");
});

test("saves CSV in full and LaTeX rounded, with names as text", async () => {
  const folder = folderWith();
  const save = async (name, options?) => {
    await saveTable([{ unit: "=1+1", "θ (%)": -12345.678 }, { unit: "[a_b] & <c>" }], join(folder, name), options);
    return readFileSync(join(folder, name), "utf8");
  };
  expect(await save("full.csv")).toBe("unit,θ (%)\n'=1+1,-12345.678\n[a_b] & <c>,\n");
  expect(await save("short.csv", { digits: 1 })).toContain("'=1+1,-12345.7\n");
  expect(await save("table.tex", { caption: "100 $" })).toContain(String.raw`\caption{100 \$}
\begin{tabular}{lr}
\toprule
unit & $\theta$ (\%) \\
\midrule
=1+1 & $-$12,345.68 \\
{[}a\_b{]} \& \textless{}c\textgreater{} & – \\
\bottomrule`);
});

test("check ticks a true claim and fails any other", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  check("It holds", true);
  expect(log.mock.calls).toEqual([["✓ It holds"]]);
  log.mockRestore();
  expect(() => check("It holds", false)).toThrow("does not hold: It holds");
  expect(() => check("It holds", Promise.resolve(false))).toThrow("expected true or false");
});

test("sized follows the run's size", () => {
  const at = (size) => (vi.stubEnv("ROBUST_UC_SIZE", size), sized({ small: 0, normal: 5 }));
  expect(["", "small", "full"].map(at)).toEqual([5, 0, 5]);
  expect(() => at("smal")).toThrow('Did you mean "small"');
  vi.unstubAllEnvs();
});

test("an object of series is a table with a row for each period", () => {
  const outputs = captureOutputs();
  table({ G1: [10, 20.5], G2: [0, null] });
  table([
    { period: 1, G1: 10, G2: 0 },
    { period: 2, G1: 20.5, G2: null },
  ]);
  table({ cost: [3], period: [7] });
  table([{ cost: 3, period: 7 }]);
  table({});
  expect([outputs[0], outputs[2], outputs[4]]).toEqual([outputs[1], outputs[3], { "text/plain": "(no rows)" }]);
  expect(() => table({ G1: [1, 2], G2: [1] })).toThrow('"G1" has 2 and "G2" has 1');
  expect(() => table({ G1: [1], status: "optimal" })).toThrow('"status" is not a list');
  for (const data of [null, "text", new Map()]) expect(() => table(data)).toThrow("array of rows");
  for (const data of [Promise.resolve([]), [Promise.resolve({})]]) expect(() => table(data)).toThrow('"await"');
});
