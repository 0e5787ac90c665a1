import { expect, test } from "vitest";
import { certify } from "../../../src";
import { fitBounds, fitLimits } from "../../../src/core/problem/fit";
import { refusal } from "../../support/cases";
import { costOf, dice, seeds, solved, twoUnits } from "../../support/systems";

const system = {
  ...twoUnits([90, 90]),
  renewables: ["V", "W"].map((id) => ({ id, bus: "A", kind: "wind", forecast: [20, 20] })),
};
const past = (errors, forecast = errors.map(() => 20)) => ({
  forecast,
  actual: errors.map((error, hour) => forecast[hour] + error),
});
const sizes = (limits) => limits.map(({ atMost }) => atMost);

test("the total and its change are limited both ways, as net load", () => {
  // Net load errs by 3, 1, −4 and 0, and so changes by −2, −5 and 4.
  const history = { W: past([-1, 0, 5, 2]), D: past([2, 1, 1, 2]) };
  const limits = fitLimits(system, history, { coverage: 1 });
  expect(sizes(limits)).toEqual([4, 3, 4, 3, 5, 4]);
  expect(limits.at(-1).terms.map(({ source, period, weight }) => `${weight} ${source}${period}`)).toEqual([
    ...["-1 W2", "1 D2", "1 W1", "-1 D1"],
  ]);
  expect(sizes(fitLimits(system, history, { coverage: 1, on: ["change"] }))).toEqual([5, 4]);
  expect(fitLimits(system, {})).toEqual([]);
});

test("`nearest` goes by the total forecast, and a side on which nothing erred still has room", () => {
  const history = { V: past([-1, -2, -9], [10, 30, 20]), W: past([-3, -1, 9], [30, 11, 90]) };
  expect(sizes(fitLimits(system, history, { coverage: 1, nearest: 2, on: ["total"] }))).toEqual([1e-3, 4, 1e-3, 4]);
});

test("each pair of limits holds at least the coverage of its history, and cuts no more than it must", () => {
  for (const seed of seeds(10)) {
    const { between, whole } = dice(seed);
    const [hours, coverage] = [whole(50, 200), between(0.5, 1)];
    const [V, W] = [0, 1].map(() => Array.from({ length: hours }, () => between(-10, 10) + between(0, 1) / 101));
    const limits = fitLimits(system, { V: past(V), W: past(W) }, { coverage });
    for (const pair of [limits.slice(2, 4), limits.slice(4)]) {
      const starts = [...V.keys()].slice(pair[0].terms.length > 2 ? 1 : 0);
      const holds = (hour) => (limit) =>
        limit.terms.reduce((sum, term) => sum + term.weight * { V, W }[term.source][hour + term.period - 2], 0) <=
        limit.atMost + 1e-9;
      const held = starts.filter((hour) => pair.every(holds(hour))).length;
      expect(held).toBeGreaterThanOrEqual(coverage * starts.length - 1e-9);
      expect(held).toBeLessThan(coverage * starts.length + 3);
    }
  }
});

test("farms that never fall together cost less than their box", async () => {
  const history = { V: past([-10, 10, 0, 0]), W: past([10, -10, -2, 2]) };
  const [bounds, limits] = [fitBounds, fitLimits].map((fit) => fit(system, history, { coverage: 1 }));
  expect(await costOf(system, { uncertainty: { bounds } })).toBeCloseTo(2 * 700);
  const plan = await solved(system, { uncertainty: { bounds, limits } });
  expect(plan.objective).toBeCloseTo(2 * 520);
  expect(certify(plan).robust).toBe(true);
});

test("bad histories and options are refused", async () => {
  const refused = (history, options) => refusal(() => fitLimits(system, history, options));
  expect(await refused({ V: past([1, 2]), W: past([1]) })).toContain("has 1 periods where V has 2");
  expect(await refused({ V: past([1]) })).toContain("a change needs two");
  expect(await refused({ V: past([1, 2]) }, { on: ["totals"] })).toContain('Did you mean "total"?');
  expect(await refused({ V: past([1, 2]) }, { on: "total" })).toContain("expected a list");
  expect(await refused({ V: past([1, 2]) }, { coverage: 90 })).toContain("fraction");
});
