import { execFileSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/cases";
import { twoUnits } from "../support/systems";

test("with dist/search deleted, full, its prices and explanations, exportModel and the draft model still work", () => {
  const [root, copy] = [join(__dirname, "../.."), folderWith()];
  const filter = (path) => path !== join(root, "dist/search") && !path.endsWith(".d.ts");
  cpSync(join(root, "dist"), join(copy, "dist"), { recursive: true, filter });
  cpSync(join(root, "package.json"), join(copy, "package.json"));
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  const script = `
    const { box, certify, exportModel, prices, solve } = require("./dist");
    const { DraftModel } = require("./dist/modelling");
    const [system, tooHigh] = ${JSON.stringify([twoUnits([50]), twoUnits([500])])};
    const options = { uncertainty: box(0.1), method: "full" };
    (async () => {
      const plan = await solve(system, options);
      console.log(JSON.stringify({
        objective: plan.objective,
        robust: certify(plan).robust,
        price: (await prices(plan))[0].price,
        cause: (await solve(tooHigh, options)).explanation.causes[0].constraint,
        text: await exportModel(system, options),
        draft: (await new DraftModel(system, options).add("status", "limits", "balance").solve()).objective,
        auto: await solve(system).then(() => "solved", ({ message }) => message),
      }));
    })();`;
  expect(JSON.parse(execFileSync(process.execPath, ["-e", script], { cwd: copy, encoding: "utf8" }))).toEqual({
    objective: expect.closeTo(550),
    robust: true,
    price: expect.closeTo(10),
    cause: "shortage",
    text: expect.stringContaining("ENDATA"),
    draft: expect.closeTo(550),
    auto: expect.stringContaining("Cannot find module"),
  });
});
