import { expect, test } from "vitest";
import { affine, boundAnyRule, box, evaluate } from "../../../src";
import { dice, randomLimits, seeds, solved, widerSystem } from "../../support/systems";

const variants = {
  "a box": (_, { between, whole }) => ({
    uncertainty: box(between(0.05, 0.25)),
    rule: affine({ memory: whole(0, 2) }),
  }),
  "the forecast objective": (_, { whole }) => ({
    uncertainty: box(0.2),
    rule: affine({ memory: whole(0, 1) }),
    objective: "forecast",
  }),
  limits: (system, roll) => ({
    uncertainty: { theta: 0.25, limits: randomLimits(system, roll), ...(roll.chance(0.3) && { budget: 2.5 }) },
    rule: affine({ memory: roll.whole(0, 1) }),
    objective: roll.pick(["worst-case", "forecast"]),
  }),
};

test("the bound on any rule is below the rule with the whole memory, and its days lie in the set", async () => {
  let checked = 0;
  for (const seed of seeds(6)) {
    const system = widerSystem(seed, { periods: [3, 3] });
    const options = variants[["a box", "the forecast objective", "limits"][seed % 3]](system, dice(seed, 3));
    const plan = await solved(system, options);
    if (plan.objective === null) continue;
    const { bound, scenarios } = await boundAnyRule(plan);
    const best = await solved(system, { ...options, rule: affine({ memory: 2 }) });
    expect(bound, system.name).toBeLessThan(best.objective * (1 + 1e-6));
    const { objective: forecast } = await solved(system);
    if (options.objective === "forecast") expect(bound, system.name).toBeGreaterThan(forecast * (1 - 1e-6));
    else if (!options.uncertainty.limits) {
      const { objective: pessimistic } = await solved(system, { ...options, rule: "pessimistic" });
      expect(bound, system.name).toBeGreaterThan(pessimistic * (1 - 1e-6));
    }
    for (const errors of scenarios) expect(evaluate(plan, { errors }).violations).toEqual([]);
    checked++;
  }
  expect(checked).toBeGreaterThan(2);
});
