import { setImmediate as nextTurn } from "node:timers/promises";
import { types } from "node:util";
import { type MimeBundle, show } from "../display";
import { load } from "../optional";
import { valueBundles } from "../show-value";
import { Compiler, type Completions } from "./compiler";
import { Modules } from "./modules";
import { bindNames } from "./names";
import { CellRun, type Names } from "./run";
import type { Source } from "./source";
import { type CellError, describeThrown, type Place } from "./traceback";

/** Runs work that an interrupt must not cut short. */
export type Shield = <Result>(work: () => Result) => Result;

type ShowResult = (bundle: MimeBundle) => void;

/** How long an interrupted solve may take to fail its cell. */
const PATIENCE_MS = 2000;
const INTERRUPTED = Object.assign(new Error("Interrupted"), { name: "AbortError", stack: "" });

/** Checks and runs cells. A cell ends when its work does, and fails if any of it fails. */
export class Cells {
  private readonly modules = new Modules();
  private readonly compiler = new Compiler(this.modules.entryPoints);
  // Not Object.create(null), whose properties are slow to read.
  private readonly names: Names = Object.setPrototypeOf({}, null);
  private pending: Promise<unknown>[] = [];
  private patience: NodeJS.Timeout | undefined;
  /** Ends the running cell, if there is one. */
  private fail: ((thrown: unknown, isOwn?: boolean) => void) | undefined;

  constructor(private readonly shield: Shield) {}

  readonly waitFor = (work: Promise<unknown>): void => void this.pending.push(work.catch(() => undefined));

  /** Takes an error that nobody caught. It fails the running cell, which may be waiting for the work that failed. */
  readonly reportStray = (thrown: unknown): void => {
    if (this.fail) this.fail(thrown);
    else console.error(["After the cell had ended:", ...describeThrown(thrown).traceback].join("\n"));
  };

  readonly interrupt = (): void => {
    const stop = (): void => this.fail?.(INTERRUPTED, true);
    // A solve listens too. It fails the cell with an error of its own, which says how to get the plan that it had.
    if (this.fail && process.listenerCount("SIGINT") > 1) this.patience ??= setTimeout(stop, PATIENCE_MS);
    else stop();
  };

  complete(code: string, cursor: number): Completions {
    return this.shield(() => this.compiler.complete(code, cursor));
  }

  help(code: string, cursor: number): string {
    return this.shield(() => this.compiler.help(code, cursor));
  }

  /** Resolves to the cell's error, if it has one. `showResult` gets the value that ends the cell. */
  async execute(cell: Source, showResult: ShowResult): Promise<CellError | undefined> {
    const { getCodeMetadata } = load<typeof import("tslab/dist/metadata")>("tslab/dist/metadata");
    const { module, jsx, mode } = getCodeMetadata(cell.text);
    if (module) {
      this.modules.addCell(`${module}.${jsx ? "tsx" : "ts"}`, cell.text);
      for (const finding of this.shield(() => this.compiler.addModule(module, cell, jsx))) console.error(finding);
    }
    if (module || mode === "browser") return undefined;

    const checked = this.shield(() => this.compiler.check(cell));
    if ("error" in checked) return checked.error;
    const bound = this.shield(() => bindNames(cell.text, checked.values, this.names));
    const run = new CellRun(cell, bound, this.names, this.modules);
    this.modules.forgetChanged();
    const failure = await this.attend(run, showResult);
    if (!failure) {
      for (const hint of run.hints()) console.error(hint);
      return undefined;
    }
    if (!run.isFinished) {
      const kept = run.giveUp();
      this.modules.forgetUnfinished();
      this.shield(() => this.compiler.retract(cell, run.statement.position, kept));
    }
    return describeThrown(failure.thrown, failure.statement);
  }

  /** Runs a cell until all its work is done, or until the first failure. */
  private async attend(
    run: CellRun,
    showResult: ShowResult,
  ): Promise<{ thrown: unknown; statement?: Place } | undefined> {
    this.pending = [];
    let isOver = false;
    const work = async (): Promise<void> => {
      // In a turn of its own, because breaking a loop unwinds every frame beneath it.
      await nextTurn();
      if (!isOver) await run.start();
      const result = types.isPromise(run.result) ? await run.result : run.result;
      const [value, ...notes] = result != null && !isOver ? await valueBundles(result) : [];
      if (value && !isOver) {
        showResult(value);
        notes.forEach(show);
      }
      while (this.pending.length > 0 && !isOver) await this.pending.shift();
      // Node reports a rejection that nobody handled only after the current turn.
      await nextTurn();
    };
    try {
      return await new Promise((resolve) => {
        const fail = (thrown: unknown, isOwn = false): void =>
          resolve({ thrown, statement: isOwn ? run.statement : undefined });
        this.fail = fail;
        work().then(
          () => resolve(undefined),
          (thrown) => fail(thrown?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED" ? INTERRUPTED : thrown, true),
        );
      });
    } finally {
      clearTimeout(this.patience);
      [isOver, this.fail, this.patience] = [true, undefined, undefined];
    }
  }
}
