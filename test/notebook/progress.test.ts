import { afterEach, expect, test, vi } from "vitest";
import { showProgressIn, startProgress, terminalView } from "../../src/studies/jobs/progress";

afterEach(() => {
  vi.useRealTimers();
  showProgressIn(undefined);
});

function written(isTTY, steps) {
  vi.useFakeTimers();
  const texts = [];
  showProgressIn(() => terminalView({ isTTY, columns: 80, write: (text) => texts.push(text) }));
  const progress = startProgress("Sweep");
  for (const [milliseconds, news] of steps) {
    vi.advanceTimersByTime(milliseconds);
    progress.update(news);
  }
  progress.finish();
  return texts;
}

test("quick work shows nothing", () => {
  expect(written(true, [[400, { done: 1, total: 2 }]])).toEqual([]);
});

test("a terminal gets one line with the time left, throttled and then erased", () => {
  expect(
    written(true, [
      [2000, { done: 1, total: 4 }],
      [10, { done: 2, total: 4 }],
    ]),
  ).toEqual(["\rSweep: █████░░░░░░░░░░░░░░░ 1/4, 6 s left\x1b[K", "\r\x1b[K"]);
});

test("a log gets an occasional plain line", () => {
  const steps = Array.from({ length: 15 }, () => [1000, { text: "gap 2 %" }]);
  expect(written(false, steps)).toEqual(["Sweep: gap 2 % (1 s)\n", "Sweep: gap 2 % (11 s)\n"]);
});
