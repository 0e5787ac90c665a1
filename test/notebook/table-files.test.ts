import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as xlsx from "@e965/xlsx";
import { expect, test } from "vitest";
import { saveCase } from "../../src";
import { saveTable } from "../../src/notebook";
import { town } from "../studies/experiments/support";
import { folderWith } from "./support";

async function latex(rows, options) {
  const path = join(folderWith(), "table.tex");
  await saveTable(rows, path, options);
  return readFileSync(path, "utf8");
}

test("a workbook keeps numbers as numbers and formulas as text, and never replaces a case", async () => {
  const path = join(folderWith(), "table.xlsx");
  await saveTable([{ old: 1 }], path);
  const rows = [
    { unit: "=1+1", gap: 1e-7, cost: 1 / 3, ok: true },
    { unit: "007", gap: NaN, cost: Infinity, ok: null },
  ];
  await saveTable(rows, path, { digits: { gap: 4 } });
  expect(xlsx.utils.sheet_to_json(xlsx.read(readFileSync(path)).Sheets.table)).toEqual([
    rows[0],
    { unit: "007", cost: "Infinity" },
  ]);
  const mine = join(folderWith(), "case.xlsx");
  await saveCase(town, mine);
  await expect(saveTable(rows, mine)).rejects.toThrow('would lose the sheets "generators"');
});

test("dollars are mathematics only where that is asked for", async () => {
  const rows = [{ $x_i$: "$a^2$", "cost ($) or price ($/MWh)": "$b$", note: "\\$c$ at $5 to $6" }];
  const plain = await latex(rows);
  expect(plain).toContain(String.raw`\$x\_i\$ & cost (\$) or price (\$/MWh)`);
  expect(plain).toContain(String.raw`\$a\textasciicircum{}2\$ & \$b\$`);
  const all = await latex(rows, { math: true });
  expect(all).toContain(String.raw`$x_i$ & cost (\$) or price (\$/MWh)`);
  expect(all).toContain(String.raw`$a^2$ & $b$ & \$c\$ at \$5 to \$6`);
  expect(await latex(rows, { math: ["$x_i$"] })).toContain(String.raw`$a^2$ & \$b\$`);
});

test.each([
  [{ label: "tab:a" }, "needs a caption"],
  [{ label: "a}b", caption: "A" }, "label: expected letters"],
  [{ math: ["cots"] }, 'Did you mean "cost"'],
])("bad options for LaTeX are named: %j", async (options, message) => {
  await expect(latex([{ cost: 1 }], options)).rejects.toThrow(message);
});

const hasLatex = spawnSync("kpsewhich", ["booktabs.sty"]).status === 0 && !spawnSync("pdftotext", ["-v"]).error;

test.skipIf(!hasLatex)("tables compile with pdfLaTeX, and read as they were written", async () => {
  const body = String.raw`\input{math.tex} \input{text.tex} See Table~\ref{tab:gap_1}.`;
  const folder = folderWith({
    "thesis.tex": String.raw`\documentclass{article}\usepackage{booktabs}\begin{document}${body}\end{document}`,
  });
  const caption = String.raw`Gap at $\theta = 5 %$ and $Γx ≤ 2$`;
  const options = { caption, label: "tab:gap_1", math: true, digits: 4 };
  await saveTable([{ $g_t$: 1e-7 }, { $g_t$: -0.25 }], join(folder, "math.tex"), options);
  const names = [
    "[a] & 50% #1 {b}",
    "*x--y",
    String.raw`\input{z} <|> ~^_`,
    "Río\tFrío\n\nCO₂ ± 2 × 3 ÷ 4",
    "αβγδεζηθικλμνξοπρςστυφχψω",
    "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
    '∞≤≥≈≠→←↔∈∑∆√✓ℓ∂⋅⋮‖ m² 10⁻⁴ – `"',
  ];
  await saveTable(
    names.map((name) => ({ name })),
    join(folder, "text.tex"),
  );
  // The second run resolves the reference.
  for (let run = 0; run < 2; run++) {
    const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "thesis"], {
      cwd: folder,
    });
    expect(status, String(stdout)).toBe(0);
  }
  const text = String(execFileSync("pdftotext", ["-layout", "thesis.pdf", "-"], { cwd: folder })).replace(/\s+/g, " ");
  const expected = [
    "Table 1: Gap at θ = 5% and Γx ≤ 2",
    "1 × 10−7",
    "−0.2500",
    "See Table 1.",
    names[0],
    names[1],
    String.raw`\input{z} <|>`,
  ];
  for (const words of expected) expect(text).toContain(words);
});

test.skipIf(!hasLatex).each(["twocolumn", "onecolumn"])("a column of sentences fits a page in %s", async (columns) => {
  const folder = folderWith({
    "paper.tex": String.raw`\documentclass[${columns}]{article}\usepackage{booktabs}\begin{document}Text\input{sweep}\end{document}`,
  });
  const cause = "Line L5 is 0.48 MW short in period 19 with L2 out. ".repeat(4);
  const rows = [{ model: "pessimistic", level: 0.43, status: "infeasible", cost: 55187.04, cause }];
  await saveTable(rows, join(folder, "sweep.tex"), { caption: "The sweep" });
  const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "paper"], {
    cwd: folder,
  });
  expect(status, String(stdout)).toBe(0);
  expect(String(stdout)).not.toContain("Overfull");
});
