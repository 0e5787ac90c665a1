import { checkCase } from "../case/check-case";
import type { CaseInput } from "../case/types";
import { Checker } from "../input/checker";
import { idOf } from "../input/shape";
import type { Word } from "../input/word";
import { checkOptions } from "../problem/options";
import { problemOf } from "../problem/problem";
import type { ProblemOptions } from "../problem/types";
import type { Affine } from "../robust/affine";
import { RobustModel } from "../robust/robust-model";
import { objectiveOf } from "../model/cost";
import { declare, FAMILIES, type FamilyName } from "../model/families";
import type { Formulation, Unit } from "../model/formulation";
import { declareCommitment } from "../model/commitment";
import { ruleOf } from "../model/build";

/** `storage` is another name for `devices`. */
export type Family = FamilyName | "storage";

/**
 * The variables and cost of a unit commitment, with no constraints yet: add the package's own, family by family, or
 * write yours. It is for study, and nothing certifies its solutions; `solve` is what makes plans.
 */
export class DraftModel extends RobustModel {
  private readonly formulation: Formulation;

  constructor(input: CaseInput, options: ProblemOptions = {}) {
    super();
    const system = checkCase(input);
    const problem = problemOf(system, checkOptions(system, options));
    this.formulation = declare(problem, ruleOf(problem, this.robust), declareCommitment(problem, this.robust));
    this.minimise(objectiveOf(this.formulation));
  }

  add(...families: Word<Family>[]): this {
    const names = families.map((family) => (family === "storage" ? "devices" : family));
    const checker = new Checker();
    for (const name of names) checker.oneOf("add", name, Object.keys(FAMILIES), "family");
    checker.finish();
    for (const name of names) FAMILIES[name as FamilyName].constrain?.(this.formulation);
    return this;
  }

  /** 1 if the unit is on in the period (from 1), else 0. */
  isOn(unit: string, period: number): Affine {
    return this.unit(unit, period).isOn[period - 1];
  }

  /** The unit's output in the period (from 1), under the model's rule. */
  output(unit: string, period: number): Affine {
    return this.unit(unit, period).output[period - 1];
  }

  private unit(id: string, period: number): Unit {
    const { units, periods } = this.formulation;
    const ids = units.map(({ data }) => data.id);
    const checker = new Checker();
    const known = checker.read<string>("unit", id, idOf(ids, "unit"));
    checker.number("period", period, { min: 1, max: periods.length, integer: true });
    checker.finish();
    return units[ids.indexOf(known!)];
  }
}
