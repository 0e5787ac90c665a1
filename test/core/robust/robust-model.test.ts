import { expect, test } from "vitest";
import { RobustModel } from "../../../src/core/robust/robust-model";
import { sum } from "../../../src/core/robust/affine";
import { refusal } from "../../support/cases";

test("the inventory problem of Ben-Tal, Goryashko, Guslitzer and Nemirovski (2004)", async () => {
  const model = new RobustModel();
  const season = Array.from({ length: 24 }, (_, t) => 1 + 0.5 * Math.sin((Math.PI * t) / 12));
  const demand = season.map((level) => model.uncertain(800 * level, 1200 * level));
  const factories = [1, 1.5, 2].map((price) => ({
    price,
    made: season.map((_, t) => model.adjustable("made", demand.slice(0, t))),
  }));
  for (const { made } of factories) {
    made.forEach((amount) => model.atLeast("nothing unmade", amount, 0));
    made.forEach((amount) => model.atMost("capacity", amount, 567));
    model.atMost("total", sum(made), 13_600);
  }
  let stock = sum([500]);
  for (const t of season.keys()) {
    stock = stock.plus(sum(factories.map(({ made }) => made[t]))).minus(demand[t]);
    model.atLeast("least stock", stock, 500);
    model.atMost("most stock", stock, 2000);
  }
  model.minimise(sum(factories.flatMap(({ price, made }) => made.map((amount, t) => amount.times(price * season[t])))));
  expect((await model.solve()).objective).toBeCloseTo(44_272.8275, 3);
});

test("an equality needs a decision that sees the uncertain number", async () => {
  const solveWith = async (sees) => {
    const model = new RobustModel();
    const demand = model.uncertain(90, 110);
    const output = model.adjustable("output", sees ? [demand] : []);
    model.equal("balance", output, demand);
    model.minimise(output.times(20));
    return { output, solution: await model.solve() };
  };
  const { output, solution } = await solveWith(true);
  expect([solution.objective, solution.value(output), solution.range(output)]).toEqual([
    2200,
    100,
    { low: 90, high: 110 },
  ]);
  expect((await solveWith(false)).solution).toMatchObject({ status: "infeasible", objective: null });
});

test.each([false, true])("an unbounded model is told from an infeasible one (integer: %s)", async (integer) => {
  const model = new RobustModel();
  const [free, other] = [model.variable("free", { integer }), model.variable("other")];
  model.atLeast("order", free, other);
  model.minimise(free.times(-1));
  expect((await model.solve()).status).toBe("unbounded");
});

test("a coefficient that is no number is refused where it is used", async () => {
  const model = new RobustModel();
  expect(await refusal(() => model.atMost("cap", model.variable("x").times(NaN), 1))).toContain(
    "cap: has a coefficient",
  );
  expect(await refusal(() => model.atMost("cap", model.variable("x").plus(undefined), 1))).toContain("undefined");
});
