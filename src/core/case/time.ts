import type { Case } from "./types";

/** The length of a period. */
export function hoursOf({ periodHours = 1 }: Pick<Case, "periodHours">): number {
  return periodHours;
}

/** A time in whole periods, rounded up. The allowance keeps 1 hour at 6 periods of 0.1666667 or of 0.166666. */
export function periodsIn(hours: number, system: Pick<Case, "periodHours">): number {
  return Math.ceil(hours / hoursOf(system) - 1e-3) + 0;
}

/** The whole minutes that three decimals or more stand for: 0.0833 is 1/12. Under a minute, the whole seconds. */
export function exactHours(hours: number): number {
  const perHour = Math.abs(hours) < 0.016 ? 3600 : 60;
  const exact = Math.round(perHour * hours) / perHour;
  const decimals = /\.(\d{3,})$/.exec(String(hours))?.[1].length;
  return decimals && Math.abs(hours - exact) < Math.min(10 ** -decimals, 0.025 * Math.abs(hours)) ? exact : hours;
}

const timeUnits: [RegExp, number][] = [
  [/^(h|hrs?|hours?|horas?|)$/, 1],
  [/^(m|mins?|minut[eo]s?)$/, 60],
  [/^(s|secs?|seconds?|segundos?)$/, 3600],
];

/** The hours of a length written as `1/12`, `5 min`, `0:05` or `PT5M`. Anything else comes back as it is. */
export function hoursIn<Value>(value: Value): Value | number {
  const text = typeof value === "string" ? value.trim().toLowerCase() : "";
  const clock = /^(\d\d?):([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (clock) return (3600 * +clock[1] + 60 * +clock[2] + +(clock[3] ?? 0)) / 3600;
  // A comma before three digits may set off thousands.
  const [, amount, divisor, word] =
    /^(?:pt|=)?(\d+(?:\.\d+|,\d\d?)?)(?:\s*\/\s*([1-9]\d*))?[\s-]*([a-z]*)\.?$/.exec(text) ?? [];
  const unit = (divisor || word) && timeUnits.find(([name]) => name.test(word))?.[1];
  return unit ? Number(amount.replace(",", ".")) / (unit * Number(divisor ?? 1)) : value;
}
