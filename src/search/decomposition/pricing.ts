import { total } from "../../core/basics/lists";
import { DenseSimplex } from "./dense-simplex";
import type { Duals, Master, Response } from "./master";
import type { Surplus } from "./resources";

/**
 * The pricing problem: the cheapest response to one more MW from a plant, at the master's duals. A resource that moves pays
 * the dual of its range. A line, or the worst-case cost, is paid for only if the response loads it.
 *
 * This solves the dual problem. It has a variable for each island and binding limit, and a range for each resource. Only
 * its objective depends on the plant, so each plant starts from the optimum of the last.
 */
export class Pricing {
  private readonly simplex: DenseSimplex;
  private readonly adjustable: number[];
  /** For each variable, its coefficient in the objective of a plant at a bus. */
  private readonly objectives: ((bus: number) => number)[];

  constructor(
    private readonly master: Master,
    duals: Duals,
    atForecast: number,
  ) {
    const { data, balances, costs, weights, islandAt } = master;
    this.adjustable = [...data.resources.keys()].filter((resource) => data.resources[resource].isAdjustable);
    const lines = [...duals.lines].filter(([, dual]) => dual > 1e-7);
    const ofCost = atForecast * weights.forecast;
    // The master's duals times the share at the forecast are a feasible start.
    const variables = [
      ...balances.map(({ weights }, island) => {
        return { weights, lower: -Infinity, upper: Infinity, start: -atForecast * duals.islands[island] };
      }),
      { weights: costs, lower: ofCost, upper: ofCost + duals.worstCost, start: ofCost + atForecast * duals.worstCost },
      ...lines.map(([{ weights }, dual]) => ({ weights, lower: 0, upper: dual, start: atForecast * dual })),
    ];
    this.objectives = [
      ...balances.map((_, island) => (bus: number) => Number(islandAt[bus] === island)),
      () => 0,
      ...lines.map(
        ([{ factors }]) =>
          (bus: number) =>
            factors[bus],
      ),
    ];
    this.simplex = new DenseSimplex(
      variables.map(({ weights }) => Float64Array.from(this.adjustable, (resource) => weights[resource])),
      Float64Array.from([...this.adjustable.map((each) => -duals.up[each]), ...variables.map(({ lower }) => lower)]),
      Float64Array.from([...this.adjustable.map((each) => duals.down[each]), ...variables.map(({ upper }) => upper)]),
      Float64Array.from(variables, ({ start }) => start),
    );
  }

  get work(): number {
    return this.simplex.work;
  }

  /** Makes a resource more expensive to move, for the plants that follow. */
  addCost(resource: number, amount: number): void {
    this.simplex.widen(this.adjustable.indexOf(resource), amount);
  }

  /** A lower bound on the cost of a plant's response. If that is below `enough`, also the response itself. */
  cheapest({ members: [{ bus }] }: Surplus, enough: number): { cost: number; response?: Response } {
    const objective = Float64Array.from(this.objectives, (coefficientAt) => coefficientAt(bus));
    const { value: cost, multipliers } = this.simplex.maximise(objective, enough);
    if (!multipliers) return { cost };
    const response: Response = multipliers.map(([range, multiplier]) => [this.adjustable[range], -multiplier]);
    const isBalanced = this.master.balances.every(({ weights }, island) => {
      const imbalance = objective[island] + total(response.map(([resource, change]) => change * weights[resource]));
      return Math.abs(imbalance) < 1e-10;
    });
    if (!isBalanced) this.simplex.restart();
    return { cost, response: isBalanced ? response : undefined };
  }
}
