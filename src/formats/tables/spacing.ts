import { shown } from "../../core/input/problems";
import { commonest } from "../../core/basics/lists";
import { clockChangeOn, type Stamp } from "./stamps";

/** What a time column says of the length of a period, or the first row that spoils it. */
export interface Spacing {
  hours?: number;
  /** The first time that was taken to follow a change of clocks. */
  afterChange?: string;
  fault?: { row: number; cause: string };
}

export const stateLength = 'Give the length of a period in the table "about", as in the row: periodHours, 0.5.';

export function duration(hours: number): string {
  const [amount, unit] = Number.isInteger(hours) ? [hours, "hour"] : [+(60 * hours).toFixed(2), "minute"];
  return `${amount} ${unit}${amount === 1 ? "" : "s"}`;
}

/** In whole seconds, or whole minutes where a spreadsheet's round-off is all that differs. */
function tidy(hours: number): number {
  const [minutes, seconds] = [Math.round(60 * hours), Math.round(3600 * hours)];
  return minutes !== 0 && Math.abs(seconds - 60 * minutes) <= 2 ? minutes / 60 : seconds / 3600;
}

/** The commonest step forward; of several, the shortest. */
function usualStep(steps: number[]): number | undefined {
  return commonest(steps.filter((step) => step > 0).sort((one, other) => one - other));
}

/** The first step that is not `usual`. Disorder comes first, since it also makes gaps. */
function unevenRow(
  steps: number[],
  usual: number | undefined,
  labels: string[],
  gap: (step: number) => string,
): Spacing["fault"] {
  const backward = steps.findIndex((step) => step < 0);
  const row = 1 + (backward >= 0 ? backward : steps.findIndex((step) => step !== usual));
  if (row === 0) return undefined;
  const [step, label] = [steps[row - 1], shown(labels[row])];
  const pair = `${label} follows ${shown(labels[row - 1])}`;
  if (step === 0) return { row, cause: `${label} is repeated.` };
  return { row, cause: step < 0 ? `${pair}: the rows are out of order.` : `${pair}, ${gap(step)}.` };
}

/** Times must be evenly spaced. Local ones may jump by an hour in the night when clocks change. */
export function spacingOfTimes(stamps: Stamp[], labels: string[], isLocal: boolean): Spacing {
  const hours = stamps.map(({ day, clock = 0 }, row) => {
    // Some exports that count hours by their end give midnight the date of the day that ends.
    const endsDay = day !== undefined && clock === 0 && day === stamps[row - 1]?.day && stamps[row - 1].clock! >= 18;
    return 24 * (day ?? 0) + (endsDay ? 24 : clock);
  });
  const steps = hours.slice(1).map((hour, before) => {
    const step = hour - hours[before];
    return tidy(stamps[before].day === undefined && step <= -12 && stamps[before + 1].clock! < 12 ? step + 24 : step);
  });
  // A range may end a minute or a second before the next begins.
  const lengths = stamps
    .map(({ length = NaN }) => tidy(length))
    .map((length) => (Math.round(60 * length) % 5 === 4 && length > 0.1 ? tidy(length + 1 / 60) : length));
  const usual = usualStep(lengths) ?? usualStep(steps);
  const changed = new Map<number | undefined, string>();
  const isChange = (step: number, { day, clock = 0 }: Stamp): boolean =>
    step !== usual && clock <= 4 && tidy(step - clockChangeOn(day)) === usual;
  steps.forEach((step, before) => {
    const stamp = stamps[before + 1];
    const mayChange = isLocal && !(stamp.isFixed && stamps[before].isFixed) && !changed.has(stamp.day);
    if (!mayChange || !isChange(step, stamp)) return;
    changed.set(stamp.day, labels[before + 1]);
    steps[before] = usual!;
  });
  const fault = unevenRow(
    steps,
    usual,
    labels,
    (step) => `a gap of ${duration(step)} where a period is ${duration(usual!)}`,
  );
  const row = lengths.findIndex(
    (length, index) => !Number.isNaN(length) && length !== usual && !isChange(length, stamps[index]),
  );
  if (fault || row < 0) return { hours: usual, fault, afterChange: [...changed.values()][0] };
  const cause = `${shown(labels[row])} does not last ${usual ? `${duration(usual)}, as the others do` : "any time"}.`;
  return { fault: { row, cause } };
}

/** Plain numbers count periods one by one, unless their header makes them hours or minutes (`unit`, in hours). */
export function spacingOfCounts(counts: number[], labels: string[], unit: number | undefined, stated = 1): Spacing {
  // The hours of the day may begin again.
  const steps = counts.slice(1).map((count, before) => {
    const step = count - counts[before];
    if (unit === undefined) return step === -23 && count <= 1 && stated === 1 ? 1 : step;
    return tidy(unit * step + (unit * step <= -20 && unit * count <= 1 ? 24 : 0));
  });
  const usual = unit === undefined ? 1 : usualStep(steps);
  const fault = unevenRow(steps, usual, labels, (step) => {
    if (unit !== undefined) return `a gap of ${duration(step)} where a period is ${duration(usual!)}`;
    const gap = Number.isInteger(step) && stated === 1 ? `a gap of ${duration(step)}, but ` : "but ";
    return `${gap}periods are numbered one by one`;
  });
  return { hours: unit && usual, fault };
}

/** Periods numbered beside their date. A whole day tells their length, and no day may have more than fit into it. */
export function spacingOfDays(
  stamps: Required<Pick<Stamp, "day" | "count">>[],
  labels: string[],
  stated?: number,
): Spacing {
  const firsts = [...stamps.keys()].filter((row) => stamps[row].day !== stamps[row - 1]?.day);
  const restarts = firsts.length > 1 && stamps[firsts[1]].count <= stamps[firsts[1] - 1].count;
  const base = Math.min(1, stamps[firsts[1] ?? 0].count);
  const days = firsts.map((first, index) => {
    const last = (firsts[index + 1] ?? stamps.length) - 1;
    const isCounted = restarts || (firsts.length === 1 && stated === undefined);
    const size = last - first + 1 + (isCounted && index === 0 ? stamps[0].count - base : 0);
    const isWhole = index < firsts.length - 1 && (restarts || index > 0);
    return { last, size, isWhole, lengths: [24, 24 - clockChangeOn(stamps[first].day)] };
  });
  const steps = stamps.slice(1).map(({ day, count }, row) => {
    const [passed, step] = [day - stamps[row].day, count - stamps[row].count];
    if (passed !== 0) return passed !== 1 ? 2 * passed : restarts ? count - base + 1 : step;
    // Where clocks change, some operators skip or repeat the number of that hour.
    return step !== 1 && count <= 4 && step - clockChangeOn(day) === 1 ? 1 : step;
  });
  const fault = unevenRow(steps, 1, labels, () => "which leaves a gap");
  if (fault) return { fault };
  const misfit = (hours: number): (typeof days)[number] | undefined =>
    days.find(({ size, isWhole, lengths }) =>
      lengths.every((length) => (isWhole ? Math.abs(size * hours - length) : size * hours - length) > 0.05),
    );
  const choices = stated ? [stated] : days.some(({ isWhole }) => isWhole) ? [1, 1 / 2, 1 / 4, 1 / 6, 1 / 12] : [1];
  const hours = choices.find((choice) => !misfit(choice));
  if (hours) return days.some(({ isWhole }) => isWhole) ? { hours } : {};
  const likely =
    stated ??
    choices.find((choice) => days.some(({ size, isWhole }) => isWhole && Math.abs(size * choice - 24) < 0.05));
  const { last, size } = misfit(likely ?? 1)!;
  const cause = `${shown(labels[last])} makes ${size} periods on its date, which do not make a day at ${duration(likely ?? 1)} each`;
  return {
    fault: { row: last, cause: stated ? `${cause} (periodHours).` : likely ? `${cause}.` : `${cause}. ${stateLength}` },
  };
}
