import type { Builder, Method, Solver } from "../core/solve/method";
import { fullPartition, isExact, type Partition } from "./aggregation/partition";
import { buildAggregated } from "./build";
import { cheapestRule } from "./cheapest-rule";
import { CutPool } from "./row-generation/cut-pool";
import { search } from "./search";
import { SearchSession } from "./session";
import { SETTINGS, type Settings } from "./settings";

/** Method "auto": the optimum of the full model, from much smaller models. */
export function auto(settings: Settings = SETTINGS): Method {
  return {
    solverFor: (problem, monitor) => solverOf(new SearchSession(problem, monitor, settings)),
    adviceIfTooLarge: () => ["a wider gap"],
  };
}

function solverOf(session: SearchSession): Solver {
  const full = fullPartition(session.problem);
  let lastPartition = full;

  /** Builds the relaxation at a partition. At an exact partition that is the full model. */
  const builderAt =
    (partition?: Partition): Builder =>
    (problem, options) => {
      const at = partition ?? fullPartition(problem);
      const approximation = isExact(problem, at) ? "restriction" : "relaxation";
      // The rows in the pool refer to the states of the grid by their index.
      const cutPool = problem.states === session.problem.states ? session.cutPool : new CutPool();
      return buildAggregated(problem, { ...options, partition: at, approximation }, { ...session, cutPool });
    };

  return {
    session,
    optimise: () => void (lastPartition = search(session)),
    cheapestRule: (best) => cheapestRule(session, best),
    build: builderAt(),
    // The proof of infeasibility may rest on errors that only the cuts saw. A finer relaxation then has the causes.
    relaxations: () =>
      isExact(session.problem, lastPartition)
        ? [builderAt(lastPartition)]
        : [builderAt(lastPartition), builderAt({ ...full, memory: lastPartition.memory })],
  };
}
