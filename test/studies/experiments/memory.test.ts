import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";

test("samples that cannot fit in the heap are refused, and as many as the error allows do fit", () => {
  const script = `const uc = require(${JSON.stringify(join(__dirname, "../../.."))});
    const system = { generators: [{ id: "G", bus: "A", pMax: 9, variableCost: 1 }], loads: [{ id: "D", bus: "A", forecast: Array(168).fill(5) }] };
    const draw = async (samples) => uc.sampleErrors(system, uc.box(0.1), { samples }).length;
    const why = (error) => error.message;
    (async () => {
      const refused = await draw(1e6).catch(why);
      const fitting = Number(/room for (\\d+)/.exec(refused)[1]);
      const solves = await uc.perfectInformation(system, { levels: [0.1], samples: 1e6 }).catch(why);
      console.log(JSON.stringify([refused, solves, fitting, await draw(fitting), await draw(1e6 + 1).catch(why)]));
    })();`;
  const flags = ["--max-old-space-size=48", "--max-semi-space-size=1"];
  const [refused, solves, fitting, drawn, capped] = JSON.parse(
    execFileSync(process.execPath, [...flags, "-e", script]),
  );
  for (const message of [refused, solves]) expect(message).toMatch(/^samples: 1000000 samples need about \d+ MB/);
  expect(fitting).toBeGreaterThan(20_000);
  expect(drawn).toBe(fitting);
  expect(capped).toContain("1000001 is above 1000000");
});
