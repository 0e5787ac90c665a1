import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { certify, loadPlan, sampleErrors, solve } from "../../src";
import { readArguments } from "../../src/cli/arguments";
import { PROBLEM_FLAGS, readProblem } from "../../src/cli/problem";
import { report } from "../../src/cli/report";
import { fileWith, folderWith } from "../support/cases";
import { town } from "../studies/experiments/support";
import { HANG_AFTER_FIRST_PLAN, robustUc, robustUcProcess } from "../support/command";

const json = (name, value) => fileWith(name, JSON.stringify(value));
const words = (study, flags = "") => [
  json("town.json", town),
  "--options",
  json("study.json", study),
  ...flags.split(" ").filter(Boolean),
];
const read = (study, flags) => readProblem(readArguments(words(study, flags), { ...PROBLEM_FLAGS, gap: "value" }));
const limits = [{ terms: [{ source: "town", period: 1, weight: 1 }], atMost: 5 }];

test("a file reaches what no flag does, and flags override it", async () => {
  const [cache, constraints] = [folderWith(), [{ name: "fuel", terms: [{ unit: "cheap", output: 1 }], atMost: 50 }]];
  const study = {
    uncertainty: { theta: 0.01, limits },
    rule: { model: "static", shares: { dear: 1 } },
    constraints,
    gap: 0.5,
    cache,
  };
  const { stdout } = await robustUc("solve", ...words(study, "--theta 0.2 --gap 0 --json"));
  // 50 MW at 10, and the other 50 and the limit's 5 at 30.
  expect(JSON.parse(stdout)).toMatchObject({
    objective: expect.closeTo(2150, 4),
    options: { gap: 0, uncertainty: { theta: 0.2 } },
  });
  expect(readdirSync(cache)).toHaveLength(1);
});

test.each([
  [{ rule: { memory: 2 } }, "--theta 0.1", { model: "affine", memory: 2 }],
  [{ rule: { model: "affine", memory: 2 } }, "--theta 0.1 --model static", { model: "static", memory: 0 }],
  [{ rule: "affine", uncertainty: { theta: 0.1 } }, "--memory 1 --budget 1", { model: "affine", memory: 1 }],
])("the rule of %j with %s", async (study, flags, rule) => {
  expect((await read(study, flags)).options.rule).toEqual(rule);
});

test.each([
  [{ gapp: 1 }, "", /study.json: unknown name "gapp". Did you mean "gap"/],
  [[], "", /study.json: expected an object/],
  [{ gap: 5 }, "", /study.json, gap: 5 is 100 %/],
  [{ gap: 0.1 }, "--gap 5", /^gap: 5 is 100 %/],
  [{ uncertainty: 0.1 }, "--budget 1", /study.json, uncertainty.*expected an object/],
  [
    { uncertainty: { theta: 0.1, limits: [{ ...limits[0], atMost: 0 }] } },
    "",
    /study.json, uncertainty, limit 1, atMost/,
  ],
  [{ rule: 3 }, "--memory 1", /study.json, rule: expected an object/],
  [{ cache: 3 }, "", /study.json, cache: expected the path/],
  [{ scenarios: [{ twon: [1] }] }, "", /study.json, scenario 1: unknown plant or load "twon"/],
  [{ scenarios: 5 }, "", /study.json, scenarios.*expected a list/],
  [{ scenarios: { samples: 5 } }, "", /no set to draw them from/],
  [{ scenarios: [{}] }, "--theta 0.1", /leave out uncertainty/],
  [{ scenarios: [{}] }, "--model affine", /leave out the rule/],
  [{ scenarios: [{}] }, "--objective forecast", /study.json with the flags, objective: unknown objective "forecast"/],
])("%j with '%s' is bad input", async (study, flags, message) => {
  await expect(read(study, flags)).rejects.toThrow(message);
});

test("scenarios are listed or drawn, and reported by their own objective", async () => {
  const [study, out] = [{ scenarios: [{ town: [10] }, { town: [-50] }] }, join(folderWith(), "plan.json")];
  const { stdout } = await robustUc("solve", ...words(study, "--objective worst-case"), "--out", out);
  expect(stdout).toMatch(/Dearest scenario +2,100.00\nLower bound .*\nExpected cost +1,300.00/);
  expect(JSON.parse(readFileSync(out, "utf8")).days).toHaveLength(2);
  const drawn = await read({ scenarios: { samples: 3, seed: 4 } }, "--theta 0.1");
  expect(drawn.scenarios).toEqual(sampleErrors(town, { theta: 0.1 }, { samples: 3, seed: 4 }));
  expect(await robustUc("solve", ...words(study), "--out", `${out}.xlsx`)).toMatchObject({ status: 2, stdout: "" });
});

test("the report puts the bound beside what was minimised, and tells of steps, stores, shedding and overloads", async () => {
  const system = {
    periodHours: 0.5,
    lines: [{ id: "AB", from: "A", to: "B", reactance: 1, limit: 50, overloadCost: 1 }],
    generators: [{ id: "G", bus: "A", pMax: 80, variableCost: 10, costSteps: [{ above: 60, cost: 20 }] }],
    storage: [{ id: "S", bus: "B", maxEnergy: 5, initialEnergy: 5, finalEnergy: 0, maxCharge: 10, maxDischarge: 10 }],
    loads: [{ id: "D", bus: "B", forecast: [100], sheddingCost: 100 }],
  };
  const plan = await solve(system, { uncertainty: { theta: 0.05 }, objective: "forecast", security: "base", gap: 0 });
  // For half an hour: the unit's 80 MW at 1,000, 30 MW of overload, and 10 MW shed, or 15 at worst.
  expect(report(plan, plan.status).split("\n").slice(2, 10)).toEqual([
    "Cost at forecast   1,015.00",
    "Lower bound        1,015.00 (gap 0.000 %)",
    "Worst-case cost    1,265.00",
    expect.stringMatching(/^Dearest day found +1,265.00/),
    "Stores charge      0.00 MWh at the forecast",
    "Stores discharge   5.00 MWh at the forecast",
    "Load shed          5.00 MWh at the forecast",
    "Overloads          15.00 MWh",
  ]);
});

test.skipIf(process.platform === "win32").each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s, also twice, prints and saves the best plan", async (signal, expected) => {
  const hook = fileWith(
    "hook.cjs",
    `${HANG_AFTER_FIRST_PLAN}
    const press = () => process.kill(process.pid, "${signal}");
    globalThis[Symbol.for("robust-uc.progress")] = () => ({ draw: (line) => line.includes("best plan") && press(), clear: press });`,
  );
  const out = join(folderWith(), "plan.json");
  const args = ["solve", json("town.json", town), "--theta", "0.1", "--out", out];
  const { status, stdout } = await robustUcProcess(args, { NODE_OPTIONS: `--require ${JSON.stringify(hook)}` });
  expect(status).toBe(expected);
  expect(stdout).toMatch(/interrupted after[^]*Worst-case cost/);
  expect(certify(await loadPlan(out)).breaches).toEqual([]);
});
