import type { HighsCallbackMap, Model } from "highs";
import type { Program } from "./program";
import { highs, type Outcome, run, type Tuning, withoutSolution } from "./runtime";
import { append, markIntegers, type Sent } from "./transfer";

export interface SearchOptions {
  gap: number;
  seconds?: number;
  /** Stop after this many nodes. */
  nodes?: number;
  /** Only a solution is wanted, so no verdict needs checking and no bound comes back. */
  isHeuristic?: boolean;
  /** Leave out the heuristics and restarts that only pay on a large model with no plan in hand. */
  lean?: boolean;
  /** Presolve would take out integers that are only there to be cut and branched on. */
  skipsPresolve?: boolean;
  /** A complete solution. HiGHS would complete a partial one in a search whose bounds would reach `shouldStop`. */
  start?: Float64Array;
  /** Is called when the bounds move, and returns true to stop. */
  shouldStop?: (bound: number, objective: number) => boolean;
}

/** The dual simplex's ways to choose a row. */
export const PRICING = { default: -1, devex: 1, steepestEdge: 2 };
/** The mean entries of a row from which a simplex iteration is expensive. */
const LONG_ROW = 50;

const LEAN: Tuning = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 0,
};

/** After presolve's Sparsify rule (bit 14), a later rule was seen to loop for ever, past any time limit. */
const PRESOLVED: Tuning = { presolve_rule_off: 1 << 14 };

/**
 * Solves the program by branch and bound. HiGHS's presolve now and then calls a feasible MILP infeasible, or crashes.
 * So small programs do without it, and a proof that rests on it is repeated without it.
 */
export function solveInteger(program: Program, options: SearchOptions): Outcome {
  const { seconds = Infinity } = options;
  if (program.isLinear) return withLinearSolver(program, (solver) => solver.run(seconds));
  const started = performance.now();
  if (program.context.mayPresolve && !program.isSmall && !options.skipsPresolve) {
    const outcome = search(program, options, PRESOLVED);
    // Given a start, presolve's "infeasible" comes back as "nothing is cheaper", with no node searched.
    const isDoubtful = outcome.status === "infeasible" || (outcome.status === "optimal" && outcome.nodes === 0);
    if (options.isHeuristic) return { ...outcome, bound: -Infinity };
    if (!isDoubtful) return outcome;
  }
  return search(program, { ...options, seconds: seconds - (performance.now() - started) / 1000 }, { presolve: "off" });
}

function search(
  program: Program,
  { gap, seconds = Infinity, nodes, lean, start, shouldStop }: SearchOptions,
  tuning: Tuning,
): Outcome & { nodes?: number } {
  if (seconds <= 0) return withoutSolution("stopped");
  return highs.withModel((model) => {
    model.options.set({
      output_flag: false,
      mip_rel_gap: gap,
      ...(nodes && { mip_max_nodes: nodes }),
      ...(lean && LEAN),
      ...tuning,
    });
    append(model, program);
    markIntegers(model, program);
    const colValue = start && integerStart(program, start);
    if (colValue) model.setSolution({ colValue });
    const callbacks: HighsCallbackMap | undefined = shouldStop && {
      [highs.constants.callbackType.mipInterrupt]: (event) => {
        if (shouldStop(event.data.mip_dual_bound ?? -Infinity, event.data.mip_primal_bound ?? Infinity))
          event.interrupt();
        return undefined;
      },
    };
    const outcome = run(model, program.context, seconds, { callbacks });
    if (outcome.status === "infeasible") return outcome;
    const [bound, searched] = ["mip_dual_bound", "mip_node_count"].map((name) => Number(model.info.get(name)));
    return { ...outcome, bound, nodes: searched };
  });
}

/** The start without its round-off; or nothing if it lacks columns or breaks their bounds. */
function integerStart({ columns }: Program, start: Float64Array): Float64Array | undefined {
  const rounded = Float64Array.from(columns, ({ lower, upper, integer }, column) =>
    Math.max(lower, Math.min(upper, integer ? Math.round(start[column]) : start[column])),
  );
  return rounded.every((value, column) => Math.abs(value - start[column]) < 1e-5) ? rounded : undefined;
}

/** Solves a program with integrality dropped, again and again as it changes, each time from the last basis. */
export class LinearSolver {
  private readonly model: Model = highs.createModel();
  private readonly sent: Sent = { columns: [], uppers: [] };

  private isWarm: boolean = false;

  constructor(private readonly program: Program) {
    const presolve = program.context.mayPresolve && !program.isSmall ? "on" : "off";
    this.model.options.set({ output_flag: false, presolve });
  }

  run(seconds: number = Infinity): Outcome {
    if (this.program.columns.length === 0) return outcomeWithoutColumns(this.program);
    append(this.model, this.program, this.sent);
    // A pricing can stall. A warm start that takes this long has, and `run` then starts afresh on the default.
    const { rows, columns, context } = this.program;
    this.model.options.set({
      simplex_dual_edge_weight_strategy: this.pricing,
      simplex_iteration_limit: 2000 + 3 * (this.isWarm ? rows.length : rows.length + columns.length),
    });
    const [started, isPresolved] = [performance.now(), this.model.options.get("presolve") === "on"];
    this.isWarm = true;
    const outcome = run(this.model, context, seconds, { isLinear: true });
    if (!isPresolved) return outcome;
    // Presolve only serves a cold start, and its "infeasible" is not taken on trust.
    this.model.options.set({ presolve: "off" });
    return outcome.status === "infeasible"
      ? run(this.model, context, seconds - (performance.now() - started) / 1000, { isLinear: true })
      : outcome;
  }

  dispose(): void {
    this.model.dispose();
  }

  /**
   * Steepest edge takes the fewest iterations, but its weights must be computed again whenever rows are added. Devex has
   * no such cost, so it is better unless iterations are expensive. For a large cold start, HiGHS chooses best.
   */
  private get pricing(): number {
    const { rows, nonzeros, isSmall } = this.program;
    if (nonzeros > LONG_ROW * rows.length) return PRICING.steepestEdge;
    return this.isWarm || isSmall ? PRICING.devex : PRICING.default;
  }
}

export function withLinearSolver<Result>(program: Program, use: (solver: LinearSolver) => Result): Result {
  const solver = new LinearSolver(program);
  try {
    return use(solver);
  } finally {
    solver.dispose();
  }
}

/** HiGHS calls such a program empty without looking at its rows. */
function outcomeWithoutColumns({ rows, offset }: Program): Outcome {
  if (rows.some((row) => row.lower > 1e-7 || row.upper < -1e-7)) {
    return withoutSolution("infeasible");
  }
  const [values, duals] = [new Float64Array(), new Float64Array(rows.length)];
  return { status: "optimal", objective: offset, bound: offset, values, duals };
}
