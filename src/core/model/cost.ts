import { highestAt, type Piece, piecesOf } from "../case/cost-curve";
import { type Problem, sharesOf } from "../problem/problem";
import { Affine, sum } from "../robust/affine";
import type { Formulation, Unit } from "./formulation";
import type { DecisionLabel } from "./label";
import { switchingLimits } from "./ramps";

/** What the options ask to minimise. */
export function objectiveOf(formulation: Formulation): Affine {
  return formulation.problem.options.objective === "forecast" ? forecastCost(formulation) : totalCost(formulation);
}

/** Whether the objective has cost ceilings. They follow the signals even under the static rule. */
export function hasCostCeilings({ system, options }: Problem): boolean {
  return options.objective !== "forecast" && system.generators.some(({ costSteps }) => costSteps);
}

/**
 * The cost of all periods (3.1), which depends on the errors. The worst case of a sum of convex curves is hard to find.
 * So each unit gets an affine upper bound on the cost of its steps, which a plan calls its cost ceiling.
 */
export function totalCost(formulation: Formulation): Affine {
  const { problem, rule, hours, units, series, costs } = formulation;
  const shares = problem.options.rule.model === "static" ? sharesOf(problem) : undefined;
  const ceilings = units.flatMap((unit) => {
    const { id, regulating, costSteps } = unit.data;
    if (!costSteps) return [];
    const kind = (shares ? shares.has(id) : regulating) ? "adjustable" : "fixed";
    return (
      series.get(id, "costCeiling") ??
      series.set(
        id,
        "costCeiling",
        aboveCurve(formulation, unit, unit.output, "ceiling", (each) => rule[kind](each)),
      )
    );
  });
  return sum(costs).add(sum(ceilings), hours);
}

/** The cost when all errors are zero, on the true curves. */
export function forecastCost(formulation: Formulation): Affine {
  const { rule, hours, units, costs } = formulation;
  const steps = units.flatMap((unit) => {
    const setpoints = unit.output.map(({ certain }) => new Affine(certain));
    return unit.data.costSteps ? aboveCurve(formulation, unit, setpoints, "stepCost", (each) => rule.fixed(each)) : [];
  });
  return new Affine(sum(costs).certain).add(sum(steps), hours);
}

/** For each period, a cost an hour that is at least what the unit's steps add at this output. */
function aboveCurve(
  { problem, robust }: Formulation,
  unit: Unit,
  output: Affine[],
  family: "ceiling" | "stepCost",
  declare: (decision: DecisionLabel) => Affine,
): Affine[] {
  const { data, isOn, starts, stops } = unit;
  const pieces = piecesOf(data);
  const { onStart, onStop, staysOn } = switchingLimits(problem.system, data);
  // While a switch caps the output below a piece's range, the curve is known to be this much above that piece.
  const lift = ({ slope, intercept }: Piece, cap: number): number => {
    const flatter = pieces.filter((piece) => piece.slope < slope);
    return Math.max(0, highestAt(flatter, cap) - slope * cap - intercept);
  };
  return output.map((power, t) => {
    const along = ({ slope, intercept }: Piece): Affine => power.times(slope).add(isOn[t], intercept);
    if (pieces.length === 1 || isOn[t].isZero) return along(pieces[0]);
    const at = { element: data.id, period: t + 1 };
    const extra = declare({ family, ...at });
    const ceiling = along(pieces[0]).add(extra);
    pieces.forEach((piece, index) => {
      if (index === 0 && extra.terms.size === 0) return;
      const floor = along(piece).add(starts[t], lift(piece, onStart));
      if (staysOn) floor.add(stops[t + 1] ?? 0, lift(piece, onStop));
      const costPiece = family === "ceiling" ? index : undefined;
      robust.atLeast({ family: `${family}Piece`, ...at, detail: String(index + 1), costPiece }, ceiling, floor);
    });
    return ceiling;
  });
}
