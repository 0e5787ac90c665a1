import type { Formulation } from "../../core/model/formulation";
import type { Affine } from "../../core/robust/affine";

/** Bounds a variable, or with one value holds it there. A constant stays as it is. */
export function setBounds({ robust }: Formulation, { certain }: Affine, lower: number, upper: number = lower): void {
  if (!certain.isConstant) Object.assign(robust.program.columnOf(certain), { lower, upper });
}

/** Gives a variable another value in a solution. A constant stays as it is. */
export function setValue(values: Float64Array, { certain }: Affine, value: number): void {
  for (const column of certain.terms.keys()) values[column] = value;
}
