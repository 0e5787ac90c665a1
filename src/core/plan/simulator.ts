import { flowAfter, type Outage } from "../network/outage";
import type { Scenario } from "../problem/error-set";
import { type Limit, limitsOf, placeOf, toleranceOf } from "./limits";
import type { Operation } from "./operation";
import type { Margin } from "./types";

/** Follows a plan through one scenario after another, quickly enough for Monte Carlo. */
export class Simulator {
  private readonly ratingsIn: ((outage: Outage) => Float64Array)[];
  private readonly sourceBuses: number[];
  private readonly injection: Float64Array;

  constructor(
    private readonly operation: Operation,
    private readonly limits: Limit[] = [...limitsOf(operation)],
  ) {
    const { system, sources, network, set } = operation.problem;
    this.ratingsIn = set.lower.map((_, period) => operation.ratings(period));
    this.sourceBuses = sources.map(({ bus }) => network.bus(bus));
    this.injection = new Float64Array(system.buses.length);
  }

  /** The flows of the intact grid in one period. */
  flows(scenario: Scenario, period: number): Float64Array {
    const { problem, moves } = this.operation;
    const injection = this.injection.fill(0);
    for (const { bus, weight, power } of moves) injection[bus] += weight * power[period].at(scenario);
    problem.sources.forEach(({ sign, forecast }, source) => {
      injection[this.sourceBuses[source]] -= sign * (forecast[period] + scenario[period][source]);
    });
    return problem.network.flows(injection);
  }

  /** The constraints that a scenario breaks, with flows checked in the given states of each period's grid. */
  violations(scenario: Scenario, statesIn: (period: number) => Outage[]): Margin[] {
    const { lines } = this.operation.problem.network;
    const violations: Margin[] = [];
    for (const { place, quantity, direction, limit } of this.limits) {
      const margin = direction * (limit - quantity.at(scenario));
      if (margin < -toleranceOf(limit)) violations.push({ ...place, margin });
    }
    for (const period of scenario.keys()) {
      const flows = this.flows(scenario, period);
      for (const outage of statesIn(period)) {
        const rating = this.ratingsIn[period](outage);
        for (let line = 0; line < flows.length; line++) {
          const margin = rating[line] - Math.abs(flowAfter(outage, flows, line));
          if (margin >= 0 || margin >= -toleranceOf(rating[line])) continue;
          violations.push({ ...placeOf("flow", lines[line].id, period + 1, outage), margin });
        }
      }
    }
    return violations;
  }
}
