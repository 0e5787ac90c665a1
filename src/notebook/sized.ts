import { InputError, suggestion } from "../core/input/input-error";
import { checkerOf } from "../core/input/checker";

export const SIZE_VARIABLE = "ROBUST_UC_SIZE";
const SIZES = ["small", "normal", "full"];

/**
 * Picks a parameter by the size of the run: `npm start -- --small` or `--full`, or the variable ROBUST_UC_SIZE.
 * A size that is left out takes the normal value.
 *
 * @example const samples = sized({ small: 5, normal: 50, full: 300 });
 */
export function sized<Value>(choices: { small?: Value; normal: Value; full?: Value }): Value {
  checkerOf("sized", choices, SIZES).finish();
  if (!("normal" in choices)) throw new InputError(`sized: "normal" is missing.`);
  const size = process.env[SIZE_VARIABLE] || "normal";
  if (!SIZES.includes(size))
    throw new InputError(`${SIZE_VARIABLE}: unknown size "${size}". ${suggestion(size, SIZES)}`);
  const choice = choices[size as keyof typeof choices];
  return choice === undefined ? choices.normal : choice;
}
