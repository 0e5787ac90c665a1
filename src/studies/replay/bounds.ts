import type { Formulation } from "../../core/model/formulation";
import type { Affine } from "../../core/robust/affine";

/** Sets the bounds of a variable, or fixes it at one value. A constant is not changed. */
export function setBounds({ robust }: Formulation, { certain }: Affine, lower: number, upper: number = lower): void {
  if (!certain.isConstant) Object.assign(robust.program.columnOf(certain), { lower, upper });
}

/** Sets the value of a variable in a solution. A constant is not changed. */
export function setValue(values: Float64Array, { certain }: Affine, value: number): void {
  for (const column of certain.terms.keys()) values[column] = value;
}
