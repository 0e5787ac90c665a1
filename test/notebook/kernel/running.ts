import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { runCell } from "../../../scripts/series/run-notebook";
import { kernel, outputsOf, run } from "./support";

/** Code that loads a module of the clone, without the slow check of its types. */
const required = (path) => `require(${JSON.stringify(join(__dirname, "../../..", path))})`;

beforeAll(() => run(`import { plot, table } from "robust-uc/notebook";`));

test("no output is lost in a flood", async () => {
  const expected = Array.from({ length: 3000 }, (_, line) => `${line}\n`).join("");
  expect(await run("for (let line = 0; line < 3000; line++) console.log(String(line));")).toBe(expected.trim());
});

test("a character that is split between writes is whole, in each stream", async () => {
  const cell = `for (const byte of Buffer.from("θ𝛾é")) for (const stream of [process.stdout, process.stderr]) stream.write(Uint8Array.of(byte));
    for (const hex of ["ce", "b8"]) process.stdout.write(hex, "hex");`;
  const outputs = await outputsOf(cell);
  const textOf = (stream) => outputs.flatMap(({ name, text }) => (name === stream ? text : [])).join("");
  expect([textOf("stdout"), textOf("stderr")]).toEqual(["θ𝛾éθ", "θ𝛾é"]);
});

test("a cell's value is its one result, apart from what it prints and displays", async () => {
  const { execution_count, outputs } = await runCell(kernel, `console.log("printed"); table([{ a: 1 }]); 6 * 7`);
  expect(outputs).toEqual([
    { output_type: "stream", name: "stdout", text: "printed\n" },
    expect.objectContaining({ output_type: "display_data" }),
    { output_type: "execute_result", execution_count, data: { "text/plain": "42" }, metadata: {} },
  ]);
  const plan = await outputsOf(`({ status: "optimal", commitment: {}, warnings: ["Look."] })`);
  expect(plan.map(({ output_type }) => output_type)).toEqual(["execute_result", "display_data"]);
  expect(await outputsOf("undefined")).toEqual([]);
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
  expect(await run("6 * 7")).toBe("42");
});

test("progress is relayed and leaves no output", async () => {
  const lines = [];
  const cell = `const progress = ${required("dist/studies/jobs/progress")}.startProgress("Work");
    await new Promise((resolve) => setTimeout(resolve, 520));
    progress.update({ done: 1, total: 2 });
    progress.finish();`;
  expect(await outputsOf(cell, (line) => lines.push(line))).toEqual([]);
  expect(lines).toEqual([expect.stringMatching(/^Work: .* 1\/2/), ""]);
});

test("danfo works, without TensorFlow's banner", async () => {
  const outputs = await outputsOf(`const { DataFrame } = ${required("node_modules/danfojs-node")};
    table(new DataFrame([{ cost: 1 }, { cost: 3 }]).mul(2).describe(), { maxRows: 4 });`);
  expect(outputs).toHaveLength(1);
  expect(outputs[0].data["text/plain"]).toMatch(/^mean +4\.00$/m);
});

test("a figure, a DataFrame and promised rows at the end of a cell are drawn", async () => {
  const shown = async (cell) =>
    (await outputsOf(cell)).flatMap(({ output_type, data }) =>
      output_type === "execute_result" ? Object.keys(data) : [],
    );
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
  expect(await run("await new Promise((resolve) => setTimeout(resolve, 1)); kept")).toBe("42");
});

test("Jupyter's interrupt stops an experiment of hours, and the kernel goes on", async () => {
  await run(`import { loadCase, perfectInformation } from "robust-uc"; const system = await loadCase("six-bus");`);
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
  expect(await run(cell(2))).toBe("2");
});
