import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { fileWith, folderWith, refusal } from "../support/cases";

test.each([
  ["a.json", '{"bus":{},"gen":{},"branch":{},"per_unit":true}', "PowerModels"],
  ["a.json", '{"_module":"pandapower.auxiliary","_class":"pandapowerNet","_object":{}}', "pandapower"],
  ["a.json", '{"elements":{},"system":{}}', "Egret"],
  ["a.json", '{"Is on":{},"Thermal production (MW)":{}}', "a solution of UnitCommitment.jl"],
  ["a.ipynb", '{"cells":[],"nbformat":4}', "Jupyter"],
  ["a.RAW", "0, 100.0, 33", "PSS/E"],
  ["a.mat", "MATLAB 5.0 MAT-file\0", "savecase"],
  ["a.m", "Bus.con = [1 400 1 0];", "PSAT"],
  ["a.bin", "\0\0\0\0", "a case is a .json"],
])("%s is named in one line: %#", async (name, content, tool) => {
  const message = await refusal(() => loadCase(fileWith(name, content)));
  expect(message).toContain(tool);
  expect(message).not.toContain("\n");
});

test("a saved plan and RTS-GMLC are sent to their own readers", async () => {
  expect(await refusal(() => loadCase(join(__dirname, "../core/plan/saved/format-1-affine.json")))).toContain(
    "loadPlan",
  );
  expect(await refusal(() => loadCase(folderWith({ "SourceData/gen.csv": "" })))).toContain("importRtsGmlc");
});
