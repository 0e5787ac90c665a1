import { expect, onTestFinished, test } from "vitest";
import { startKernel } from "../../../scripts/series/kernel-client";
import { runCell } from "../../../scripts/series/run-notebook";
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

test("Jupyter's interrupt stops an experiment of hours, and the kernel goes on", async () => {
  const kernel = await startKernel(__dirname, process.env);
  onTestFinished(() => kernel.stop());
  await runCell(
    kernel,
    `import { loadCase, perfectInformation } from "robust-uc"; const system = await loadCase("six-bus");`,
  );
  const cell = (samples) =>
    `(await perfectInformation(system, { levels: [0.1], samples: ${samples} })).scenarios.length`;
  for (const by of ["signal", "signal", "message"]) {
    let isSent = false;
    const { outputs } = await runCell(kernel, cell(200_000), () => {
      if (!isSent) kernel.interrupt(by);
      isSent = true;
    });
    expect(outputs).toMatchObject([{ output_type: "error", ename: "AbortError" }]);
  }
  expect((await runCell(kernel, cell(2))).outputs).toMatchObject([{ text: "2\n" }]);
});
