import { afterAll, beforeAll, expect, test } from "vitest";
import { startKernel } from "../../scripts/series/kernel-client";
import { runCell } from "../../scripts/series/run-notebook";

let kernel;
beforeAll(async () => {
  kernel = await startKernel(__dirname, process.env);
  await runCell(kernel, `import { plot, table } from "robust-uc/notebook";`);
});
afterAll(() => kernel.stop());

const outputsOf = async (cell, relay?) => (await runCell(kernel, cell, relay)).outputs;
const printed = async (cell) => (await outputsOf(cell)).map((output) => output.text ?? output.evalue).join("");

test("no output is lost in a flood", async () => {
  const expected = Array.from({ length: 3000 }, (_, line) => `${line}\n`).join("");
  expect(await printed("for (let line = 0; line < 3000; line++) console.log(String(line));")).toBe(expected);
});

test("cells are counted, failed ones too", async () => {
  const counts = [];
  for (const cell of ["1", "throw 1", "2"]) counts.push((await runCell(kernel, cell)).execution_count);
  expect(counts).toEqual([counts[0], counts[0] + 1, counts[0] + 2]);
});

test("an error carries its name and message", async () => {
  expect(await outputsOf(`throw new RangeError("too far")`)).toEqual([
    { output_type: "error", ename: "RangeError", evalue: "too far", traceback: expect.any(Array) },
  ]);
});

test.each([
  `Promise.reject(new Error("lost")); 1;`,
  `new Promise((_, reject) => setTimeout(() => reject(new Error("lost")), 20))`,
  `await new Promise(() => setTimeout(() => { throw new Error("lost"); }))`,
])("an error that nobody awaits fails its cell: %s", async (cell) => {
  expect((await outputsOf(cell)).at(-1)).toMatchObject({ output_type: "error", evalue: "lost" });
});

test("a figure that nobody awaits stays in its cell", async () => {
  const outputs = await outputsOf(`plot({ data: [{ y: [1, 2] }], layout: { title: "Late" } }); const after = 1;`);
  expect(outputs.map(({ data }) => data["text/plain"])).toEqual(["Figure: Late"]);
});

test("an interrupt ends the cell and leaves the kernel alive", async () => {
  for (const wait of ["await new Promise(() => {})", "new Promise(() => {})", "while (true);"]) {
    const types = [];
    await kernel.execute(`console.log("started"); ${wait}`, (type) => {
      types.push(type);
      if (type === "stream") setTimeout(kernel.interrupt, 50);
    });
    expect(types).toEqual(["execute_input", "stream", "error"]);
  }
  expect(await printed("6 * 7")).toBe("42\n");
});

test("progress is relayed and leaves no output", async () => {
  const lines = [];
  const cell = `const progress = require("../../dist/studies/jobs/progress").startProgress("Work");
    await new Promise((resolve) => setTimeout(resolve, 520));
    progress.update({ done: 1, total: 2 });
    progress.finish();`;
  expect(await outputsOf(cell, (line) => lines.push(line))).toEqual([]);
  expect(lines).toEqual([expect.stringMatching(/^Work: .* 1\/2/), ""]);
});

test("danfo works, without TensorFlow's banner", async () => {
  const outputs = await outputsOf(`import { DataFrame } from "danfojs-node";
    table(new DataFrame([{ cost: 1 }, { cost: 3 }]).mul(2).describe(), { maxRows: 4 });`);
  expect(outputs).toHaveLength(1);
  expect(outputs[0].data["text/plain"]).toMatch(/^mean +4\.00$/m);
});

test("a figure, a DataFrame and promised rows at the end of a cell are drawn", async () => {
  const shown = async (cell) => (await outputsOf(cell)).flatMap(({ data }) => Object.keys(data));
  expect(await shown("({ data: [{ y: [1, 2] }], layout: {} })")).toContain("image/png");
  expect(await shown("new DataFrame([{ cost: 1 }])")).toContain("text/html");
  expect(await shown("Promise.resolve([{ cost: 1 }])")).toContain("text/html");
});

test.each([
  "await new Promise(() => {})",
  "while (true);",
  "await new Promise((resolve) => setTimeout(resolve, 1)); while (true);",
  "await new Promise(() => setTimeout(() => { while (true); }))",
  "await new Promise(() => process.nextTick(() => { while (true); }))",
])("an interrupt by message ends %s, and earlier names stay", async (wait) => {
  await outputsOf("const kept = 42;");
  const types = [];
  await kernel.execute(`console.log("started"); ${wait}`, (type) => {
    types.push(type);
    if (type === "stream") setTimeout(() => kernel.interrupt("message"), 50);
  });
  expect(types).toEqual(["execute_input", "stream", "error"]);
  expect(await printed("await new Promise((resolve) => setTimeout(resolve, 1)); kept")).toBe("42\n");
});

// Last, since it ends the kernel.
test("a cell that exits ends the kernel with its status", async () => {
  await expect(outputsOf("process.exit(3)")).rejects.toThrow("The kernel stopped (exit status 3)");
});
