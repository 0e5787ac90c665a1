import { total } from "../../core/basics/lists";

/** A mean with its 95 % confidence interval. All are null without values, and the interval needs two. */
export interface Estimate {
  mean: number | null;
  low: number | null;
  high: number | null;
}

export function estimate(values: number[]): Estimate {
  const count = values.length;
  if (count < 2) return { mean: values[0] ?? null, low: null, high: null };
  const mean = total(values) / count;
  const variance = total(values.map((value) => (value - mean) ** 2)) / (count - 1);
  const margin = studentT(count - 1) * Math.sqrt(variance / count);
  return { mean, low: mean - margin, high: mean + margin };
}

/** The 97.5 % quantile of Student's t: its expansion around the normal one, good to 0.002 from five degrees on. */
function studentT(degrees: number): number {
  const fewDegrees = [12.7062, 4.3027, 3.1824, 2.7764];
  return fewDegrees[degrees - 1] ?? 1.95996 + 2.37227 / degrees + 2.8225 / degrees ** 2 + 2.5558 / degrees ** 3;
}
