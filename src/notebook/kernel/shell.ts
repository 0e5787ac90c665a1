import { setTimeout as sleep } from "node:timers/promises";
import { load } from "../optional";
import type { Cells } from "./cells";
import { historyOf, KERNEL_INFO, refusalOf } from "./replies";
import type { Outgoing } from "./sockets";
import { describeThrown } from "./traceback";
import type { Content, Message } from "./wire";

/** Answers the requests of Jupyter's shell channel, strictly one after another, so that busy and idle are true. */
export class Shell {
  private readonly history: string[] = [];
  private queue: Promise<void> = Promise.resolve();
  private failures = 0;
  /** The request that gets the output: the running cell, or the last one if its timers still print. */
  private audience: Message | undefined;

  constructor(
    private readonly cells: Cells,
    private readonly send: (outgoing: Outgoing) => void,
  ) {}

  take(request: Message): void {
    const failuresBefore = this.failures;
    this.queue = this.queue.then(async () => {
      this.publish(request, "status", { execution_state: "busy" });
      const content = await this.answer(request, this.failures > failuresBefore).catch((error: Error) => ({
        status: "error",
        ename: error.name,
        evalue: error.message,
        traceback: [],
      }));
      const type = request.header.msg_type.replace(/_request$/, "_reply");
      if (content) this.send({ channel: "shell", request, type, content });
      this.publish(request, "status", { execution_state: "idle" });
    });
  }

  /** Adds to the output of the cell. */
  output(type: string, content: Content): void {
    if (this.audience) this.publish(this.audience, type, content);
  }

  private publish({ header }: Message, type: string, content: Content): void {
    this.send({ channel: "iopub", request: { route: [], header, parent: {}, content: {} }, type, content });
  }

  private async answer(request: Message, followsFailure: boolean): Promise<Content | undefined> {
    const { header, content } = request;
    switch (header.msg_type) {
      case "execute_request":
        // A failure cancels the cells that were sent along with it, as after "Run All".
        return followsFailure ? { status: "aborted", execution_count: this.history.length } : this.execute(request);
      case "complete_request":
        return this.complete(content.code, content.cursor_pos);
      case "inspect_request":
        return this.inspect(content.code, content.cursor_pos);
      case "is_complete_request": {
        const { isCompleteCode } = load<typeof import("tslab/dist/converter")>("tslab/dist/converter");
        const { completed, indent = "" } = isCompleteCode(content.code);
        return completed ? { status: "complete" } : { status: "incomplete", indent };
      }
      case "kernel_info_request":
        return KERNEL_INFO;
      case "history_request":
        return historyOf(this.history, content);
      case "comm_info_request":
        return { status: "ok", comms: {} };
      case "comm_open":
        // There are no targets here, and the protocol's word for that is to close.
        return void this.publish(request, "comm_close", { comm_id: content.comm_id, data: {} });
      default:
        return header.msg_type.endsWith("_request") ? refusalOf(header.msg_type) : undefined;
    }
  }

  private async execute(request: Message): Promise<Content> {
    const { code, silent, store_history = true, stop_on_error = true, user_expressions } = request.content;
    if (store_history && !silent) this.history.push(code);
    const execution_count = this.history.length;
    const lastAudience = this.audience;
    this.audience = silent ? undefined : request;
    this.output("execute_input", { code, execution_count });
    const cell = { label: `Cell [${execution_count}]`, text: code };
    const error = await this.cells
      .execute(cell, (data) => this.output("execute_result", { execution_count, data, metadata: {} }))
      .catch(describeThrown);
    if (error && stop_on_error && !silent) {
      // Requests that were already on their way arrive during this pause.
      await sleep(50);
      this.failures++;
    }
    if (error) this.output("error", error);
    if (silent) this.audience = lastAudience;
    if (error) return { status: "error", execution_count, ...error };
    const refusals = Object.keys(user_expressions ?? {}).map((name) => [name, refusalOf("user_expressions")]);
    return { status: "ok", execution_count, payload: [], user_expressions: Object.fromEntries(refusals) };
  }

  private complete(code: string, cursor: number): Content {
    const { start, end, candidates } = this.cells.complete(code, offsetOf(code, cursor));
    const [cursor_start, cursor_end] = [start, end].map((offset) => [...code.slice(0, offset)].length);
    return { status: "ok", matches: candidates, cursor_start, cursor_end, metadata: {} };
  }

  private inspect(code: string, cursor: number): Content {
    const help = this.cells.help(code, offsetOf(code, cursor));
    return { status: "ok", found: help !== "", data: help ? { "text/plain": help } : {}, metadata: {} };
  }
}

/** Jupyter counts characters, and JavaScript counts some of them, such as 𝛾, twice. */
const offsetOf = (code: string, cursor: number): number => [...code].slice(0, cursor).join("").length;
