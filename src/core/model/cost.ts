import { highestAt, type Piece, piecesOf } from "../case/cost-curve";
import { sharesOf } from "../problem/problem";
import { Affine, sum } from "../robust/affine";
import type { Formulation, Unit } from "./formulation";
import { switchingLimits } from "./ramps";
import type { Decision } from "./rule";

/** What the options ask to minimise. */
export function objectiveOf(formulation: Formulation): Affine {
  return formulation.problem.options.objective === "forecast" ? forecastCost(formulation) : totalCost(formulation);
}

/**
 * The cost of all periods (3.1), which depends on the errors. The worst case of a sum of convex curves is hard to
 * find, so each unit's steps get a ceiling that follows the rule and lies above the curve all over the set.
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

/** The cost when nothing errs, on the true curves. */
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
  family: string,
  declare: (decision: Decision) => Affine,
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
    pieces.forEach((piece, place) => {
      if (place === 0 && extra.terms.size === 0) return;
      const floor = along(piece).add(starts[t], lift(piece, onStart));
      if (staysOn) floor.add(stops[t + 1] ?? 0, lift(piece, onStop));
      robust.atLeast({ family: `${family}Piece`, ...at, detail: String(place + 1) }, ceiling, floor);
    });
    return ceiling;
  });
}
