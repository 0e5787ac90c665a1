import { isMainThread } from "node:worker_threads";
import { InputError } from "../../core/input/input-error";

/** Counted work draws a bar with the time left; other work shows its own words, such as bounds and a gap. */
type News = { done: number; total: number } | { text: string };

export interface Progress {
  update(news: News): void;
  /** Removes what was drawn. Call it in a `finally`. */
  finish(): void;
}

/** A place for one line that is redrawn. */
export interface ProgressView {
  draw(line: string): void;
  clear(): void;
}

const QUIET_MS = 500;
const REDRAW_MS = 200;
const PLAIN_LINE_MS = 10_000;
const BAR_CELLS = 20;

// On the global object, because a kernel and its notebook may load different copies of this package.
const VIEW = Symbol.for("robust-uc.progress");
const shared = globalThis as { [VIEW]?: () => ProgressView };

/** Sends progress somewhere other than standard error. The notebook kernel plugs its display in here. */
export function showProgressIn(openView: (() => ProgressView) | undefined): void {
  shared[VIEW] = openView;
}

/** Quick work shows nothing. It draws only inside `update`, with no timer, so it also serves a synchronous solver. */
export function startProgress(label: string): Progress {
  const started = Date.now();
  // Workers stay silent: whoever runs the pool reports for all of them.
  let nextDraw = isMainThread ? started + QUIET_MS : Infinity;
  let view: ProgressView | undefined;
  return {
    update(news) {
      const now = Date.now();
      if (now < nextDraw) return;
      nextDraw = now + REDRAW_MS;
      const seconds = (now - started) / 1000;
      const state = "text" in news ? `${news.text} (${duration(seconds)})` : bar(news.done, news.total, seconds);
      view ??= (shared[VIEW] ?? terminalView)();
      view.draw(`${label}: ${state}`);
    },
    finish() {
      nextDraw = Infinity;
      view?.clear();
      view = undefined;
    },
  };
}

/** Shows the latest news while `work` runs, however long that is silent, unless the caller listens for itself. */
export async function withProgress<Result>(
  label: string,
  onProgress: unknown,
  latest: () => News,
  work: () => Promise<Result>,
): Promise<Result> {
  if (typeof onProgress === "function") return work();
  if (onProgress !== undefined) throw new InputError("onProgress: expected a function.");
  const progress = startProgress(label);
  const ticker = setInterval(() => progress.update(latest()), 100);
  try {
    return await work();
  } finally {
    clearInterval(ticker);
    progress.finish();
  }
}

/** Redraws one line on a terminal; a log file gets an occasional plain line. */
export function terminalView(stream: NodeJS.WriteStream = process.stderr): ProgressView {
  if (stream.isTTY) {
    return {
      draw: (line) => stream.write(`\r${line.slice(0, (stream.columns || 80) - 1)}\x1b[K`),
      clear: () => stream.write("\r\x1b[K"),
    };
  }
  let nextLine = 0;
  return {
    draw(line) {
      if (Date.now() < nextLine) return;
      nextLine = Date.now() + PLAIN_LINE_MS;
      stream.write(`${line}\n`);
    },
    clear: () => undefined,
  };
}

function bar(done: number, total: number, seconds: number): string {
  const share = total > 0 ? Math.min(1, Math.max(0, done / total)) : 0;
  const cells = "█".repeat(Math.floor(share * BAR_CELLS)).padEnd(BAR_CELLS, "░");
  const left = share > 0 ? `, ${duration((seconds * (1 - share)) / share)} left` : "";
  return `${cells} ${done}/${total}${left}`;
}

function duration(seconds: number): string {
  const whole = Math.round(seconds);
  return whole < 90 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}
