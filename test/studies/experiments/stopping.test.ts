import { expect, test } from "vitest";
import { box, memorySweep, monteCarlo, perfectInformation, solve, thetaSweep } from "../../../src";
import { triangle } from "./support";

const uncertainty = box(0.1);

test.each([
  ["thetaSweep", (run) => thetaSweep(triangle, run)],
  ["memorySweep", (run) => memorySweep(triangle, { uncertainty, memories: Array(50).fill(1), ...run })],
  ["perfectInformation", (run) => perfectInformation(triangle, { uncertainty, samples: 50_000, ...run })],
  ["monteCarlo", async (run) => monteCarlo(await solve(triangle, { uncertainty }), { samples: 1e6, ...run })],
])("%s does no more work after its signal", async (_, experiment) => {
  const controller = new AbortController();
  let heard = 0;
  const onProgress = () => ++heard === 3 && controller.abort(new Error("enough"));
  await expect(experiment({ signal: controller.signal, onProgress })).rejects.toThrow("enough");
  expect((await solve(triangle)).status).toBe("optimal");
  expect(heard).toBeLessThanOrEqual(4);
});
