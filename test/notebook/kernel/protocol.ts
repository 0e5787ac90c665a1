// What viewers and servers ask besides running cells.
import { expect, test } from "vitest";
import { ask, run } from "./support";

/** What the kernel publishes, in order: states, and the types of other messages. */
function storyteller() {
  const story = [];
  return { story, hear: (type, content) => story.push(content.execution_state ?? type) };
}

test("during Run All, and Tab in the middle of it, the kernel is idle only between requests", async () => {
  await run("const 𝛾 = 1, unusual = 2;");
  const { story, hear } = storyteller();
  const code = `await new Promise((resolve) => setTimeout(resolve, 100)); console.log("working");`;
  const cell = () => ask("execute_request", { code }, hear);
  const [, tab] = await Promise.all([
    cell(),
    ask("complete_request", { code: "𝛾 + unus", cursor_pos: 8 }, hear),
    cell(),
  ]);
  const one = ["busy", "execute_input", "stream", "idle"];
  expect(story).toEqual([...one, "busy", "idle", ...one]);
  expect(tab).toMatchObject({ matches: expect.arrayContaining(["unusual"]), cursor_start: 4, cursor_end: 8 });
});

test("the control channel answers during a cell, and leaves the kernel busy", async () => {
  const { story, hear } = storyteller();
  const cell = ask("execute_request", { code: `console.log("started"); await new Promise(() => {});` }, hear);
  await expect.poll(() => story, { timeout: 60_000 }).toContain("stream");
  expect((await ask("kernel_info_request", {}, hear, "control")).language_info.name).toBe("typescript");
  await expect.poll(() => story.slice(-3), { timeout: 60_000 }).toEqual(["busy", "idle", "busy"]);
  await ask("interrupt_request", {}, undefined, "control");
  expect((await cell).status).toBe("error");
});

test("a failure cancels the cells behind it, and a broken claim does not", async () => {
  const cells = [`import { claim } from "robust-uc/notebook"; claim("a", false);`, "throw 1", "2"];
  const replies = await Promise.all(cells.map((code) => ask("execute_request", { code })));
  expect(replies.map(({ status }) => status)).toEqual(["ok", "error", "aborted"]);
});

test("silent and unstored requests are neither counted nor remembered", async () => {
  const { execution_count } = await ask("execute_request", { code: "6 * 7" });
  const { story, hear } = storyteller();
  for (const manner of [{ silent: true }, { store_history: false }]) {
    const reply = await ask("execute_request", { code: "console.log(1)", ...manner }, hear);
    expect(reply).toMatchObject({ status: "ok", execution_count });
  }
  expect(story).toEqual(["busy", "idle", "busy", "execute_input", "stream", "idle"]);
  for (const request of [
    { hist_access_type: "tail", n: 1 },
    { hist_access_type: "search", pattern: "6 ? *" },
    { hist_access_type: "range", session: 0, start: execution_count, stop: execution_count + 1 },
  ]) {
    const { history } = await ask("history_request", { output: false, raw: true, ...request });
    expect(history).toEqual([[1, execution_count, "6 * 7"]]);
  }
});

test("other requests get their own replies, and write into no cell", async () => {
  const { story, hear } = storyteller();
  expect(await ask("comm_info_request", {}, hear)).toEqual({ status: "ok", comms: {} });
  expect((await ask("is_complete_request", { code: "if (true) {" }, hear)).status).toBe("incomplete");
  expect((await ask("is_complete_request", { code: "1;" }, hear)).status).toBe("complete");
  await ask("comm_open", { comm_id: "one", target_name: "jupyter.widget.control", data: {} }, hear);
  expect(story.filter((each) => !["busy", "idle"].includes(each))).toEqual(["comm_close"]);
});
