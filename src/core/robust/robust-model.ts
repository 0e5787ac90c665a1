import { Linear } from "../milp/linear";
import { loadSolver } from "../milp/runtime";
import { Checker, checkerOf } from "../input/checker";
import { Box } from "../sets/box";
import { Affine, type Operand } from "./affine";
import { RobustProgram } from "./robust-program";
import { Block } from "./block";

export interface RobustSolution {
  status: "optimal" | "infeasible" | "unbounded";
  /** The worst case of the objective. Null without a solution. */
  objective: number | null;
  /** The size of the robust counterpart. */
  columns: number;
  rows: number;
  /** An expression's value when every uncertain number is at the middle of its range. */
  value(expression: Operand): number;
  /** Its least and greatest value over the set. */
  range(expression: Operand): { low: number; high: number };
}

/**
 * A robust linear model of anything. Say what is uncertain and what each decision may see, then write ordinary
 * constraints: each holds for every value of the uncertain numbers, and the objective is its worst case.
 *
 * @example
 * const model = new RobustModel();
 * const demand = model.uncertain(90, 110);
 * const output = model.adjustable("output", [demand]);
 * model.equal("balance", output, demand);
 * model.minimise(output.times(20));
 * (await model.solve()).objective; // 2200
 */
export class RobustModel {
  /** @internal */
  protected robust: RobustProgram = new RobustProgram();

  /** A number that may be anywhere from `low` to `high`, whatever the others are. */
  uncertain(low: number, high: number): Affine {
    const checker = new Checker();
    if (checker.number("uncertain, low", low)) checker.number("uncertain, high", high, { min: low });
    checker.finish();
    const radius = (high - low) / 2;
    if (radius === 0) return Affine.of(low);
    const [signal] = new Block(new Box(Float64Array.of(-radius), Float64Array.of(radius))).signals;
    return Affine.product(new Linear(1), signal).plus(low + radius);
  }

  /** A decision taken in advance. It is not negative unless `lower` says so. */
  variable(name: string, options: { lower?: number; upper?: number; integer?: boolean } = {}): Affine {
    const checker = checkerOf(`variable ${name}`, options, ["lower", "upper", "integer"]);
    const { lower = 0, upper = Infinity } = options;
    if (lower !== -Infinity) checker.number(`variable ${name}, lower`, lower);
    if (upper !== Infinity) checker.number(`variable ${name}, upper`, upper, { min: lower });
    checker.finish();
    return this.robust.variable({ family: name }, options);
  }

  /** A decision taken once the uncertain numbers it `sees` are known: a setpoint plus a gain on each. It has no bounds. */
  adjustable(name: string, sees: Affine[]): Affine {
    const checker = new Checker();
    const isUncertain = (seen: Affine): boolean =>
      seen instanceof Affine && [seen.certain, ...seen.terms.values()].every((part) => part.isConstant);
    if (checker.read(`adjustable ${name}`, sees, { type: "list" }) && !sees.every(isUncertain)) {
      checker.fail(`adjustable ${name}`, "can see uncertain numbers and sums of them, but no decisions.");
    }
    checker.finish();
    const decision = this.variable(name, { lower: -Infinity });
    for (const { terms } of sees) {
      const gain = this.robust.counterpart.signedVariable(`${name}.gain`);
      for (const [signal, { constant }] of terms) decision.add(Affine.product(gain.times(constant), signal));
    }
    return decision;
  }

  atMost(name: string, left: Operand, right: Operand): void {
    this.robust.atMost({ family: name }, checked(name, left), checked(name, right));
  }

  atLeast(name: string, left: Operand, right: Operand): void {
    this.atMost(name, right, left);
  }

  equal(name: string, left: Operand, right: Operand): void {
    this.robust.equal({ family: name }, checked(name, left), checked(name, right));
  }

  minimise(objective: Operand): void {
    this.robust.minimise(checked("objective", objective));
  }

  /** Solves to optimality, on the calling thread. More constraints may be added afterwards. */
  async solve(): Promise<RobustSolution> {
    await loadSolver();
    const { status, objective, values } = this.robust.solve(1e-9);
    const { columns, rows } = this.robust.program;
    const solution = (): Float64Array => {
      if (status !== "optimal") throw new Error(`The model is ${status}, so it has no values.`);
      return values!;
    };
    return {
      status: status as RobustSolution["status"],
      objective: status === "optimal" ? objective : null,
      columns: columns.length,
      rows: rows.length,
      value: (expression) => checked("value", expression).certain.valueAt(solution()),
      range: (expression) => ({
        low: 0 - checked("range", expression).times(-1).worstAt(solution()),
        high: checked("range", expression).worstAt(solution()),
      }),
    };
  }
}

function checked(index: string, operand: Operand): Affine {
  const checker = new Checker();
  if (!(operand instanceof Affine)) {
    checker.number(index, operand);
  } else if (![operand.certain, ...operand.terms.values()].every(isFinite)) {
    checker.fail(index, "has a coefficient that is not a finite number.");
  }
  checker.finish();
  return Affine.of(operand);
}

function isFinite({ constant, terms }: Linear): boolean {
  return [constant, ...terms.values()].every(Number.isFinite);
}
