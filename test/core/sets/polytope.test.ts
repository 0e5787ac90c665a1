import { expect, test } from "vitest";
import { RobustModel, sum } from "../../../src/modelling";
import { Polytope, valueOf } from "../../../src/core/sets/polytope";
import { dice, seeds } from "../../support/systems";

test("the maximum is HiGHS's, its point is inside, and its multipliers prove it", async () => {
  for (const seed of seeds(60)) {
    const { between, whole, chance, pick } = dice(seed);
    const indices = [...Array(whole(2, 12)).keys()];
    const [lower, upper] = [-1, 1].map((sign) => indices.map(() => (chance(0.15) ? 0 : sign * whole(1, 9))));
    // Whole numbers make many vertices degenerate.
    const cuts = Array.from({ length: whole(1, 15) }, () => ({
      terms: indices.filter(() => chance(0.4)).map((index) => ({ index, weight: pick([-1, 1, 1, 2]) })),
      atMost: whole(1, 6),
    }));
    const slopes = Float64Array.from(indices, () => (chance(0.3) ? 0 : chance(0.5) ? 1 : between(-3, 3)));
    const { point, multipliers } = new Polytope(lower, upper, cuts).maximise(slopes);

    const model = new RobustModel();
    const x = indices.map((index) => model.variable(`x${index}`, { lower: lower[index], upper: upper[index] }));
    for (const { terms, atMost } of cuts)
      model.atMost("cut", sum(terms.map(({ index, weight }) => x[index].times(weight))), atMost);
    model.minimise(sum(indices.map((index) => x[index].times(-slopes[index]))));
    const most = -(await model.solve()).objective;

    expect(indices.reduce((all, index) => all + slopes[index] * point[index], 0)).toBeCloseTo(most, 7);
    expect(cuts.every((cut) => valueOf(cut, point) < cut.atMost + 1e-8)).toBe(true);
    const left = slopes.slice();
    cuts.forEach(({ terms }, row) => terms.forEach(({ index, weight }) => (left[index] -= multipliers[row] * weight)));
    const proven = cuts.reduce((all, { atMost }, row) => all + atMost * multipliers[row], 0);
    expect(
      indices.reduce((all, index) => all + Math.max(left[index] * lower[index], left[index] * upper[index]), proven),
    ).toBeCloseTo(most, 7);
  }
});
