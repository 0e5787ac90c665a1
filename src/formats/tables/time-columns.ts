import { type Problems, shown } from "../../core/input/problems";
import { placeIn, simplified, type Table } from "./sheet";
import { duration, type Spacing, spacingOfCounts, spacingOfDays, spacingOfTimes, stateLength } from "./spacing";
import { type Stamp, stampsOf } from "./stamps";

const words = {
  hour: "hours?|hrs?|he|h|horas?|heure|stunde",
  minute: "minutes?|mins?|minutos?",
  /** Markets count these, and they are seldom hours. */
  slot: "settlement|interval|intervalo|half|quarter|mtu|ptu|isp",
  other: "period[oe]?s?|t|time|stamp|step|date|fecha|snapshots?|tiempo|zeit|datum|year|ano|month|mes|day|dia",
  filler:
    "utc|gmt|local|ces?t|end(ing)?|start(ing)?|begin(ning)?|number|no|of|at|de|del|the|data|delivery|trading|oper(ating)?|opr",
};
const anyOf = (...kinds: string[]): RegExp =>
  new RegExp(`^(${words.filler})*((${kinds.join("|")})(${words.filler})*){1,3}$`);
const [timeHeader, hourHeader] = [anyOf(words.hour, words.minute, words.slot, words.other), anyOf(words.hour)];
const seldomHours = new RegExp(`${words.slot}|^(day|dia|month|mes|year|ano)$|(?<!6)\\dmin|[2-9]h`);

/** Columns that tell the two sides of a change of clocks apart, as the order of the rows already does. */
export const clockMarks = /^(is)?(dst|daylightsavings?(time)?|(repeated|duplicate)hour|timezone|tz)(flag)?$/;

const withoutBrackets = (header: string): string => simplified(header.slice(0, 60).replace(/[([].*/s, ""));

export function isTimeHeader(header: string): boolean {
  return timeHeader.test(withoutBrackets(header));
}

const labelsIn = (table: Table, column: number): string[] => table.rows.map(({ cells }) => String(cells[column] ?? ""));

/** Whether a column begins with dates or times of day, whatever its header. */
export function holdsTimes(table: Table, column: number): boolean {
  const labels = labelsIn({ ...table, rows: table.rows.slice(0, 3) }, column);
  return [true, false].some((dayFirst) =>
    stampsOf(labels, dayFirst).some(({ day, clock }) => (day ?? clock) !== undefined),
  );
}

export interface Timing extends Omit<Spacing, "fault"> {
  /** The first time, to compare with another table that writes its times in the same `form`. */
  start?: { form: string; value: number; label: string };
}

/** Checks that the rows are consecutive periods, and finds their length. The dates themselves are not kept. */
export function readTiming(table: Table, columns: number[], stated: number | undefined, problems: Problems): Timing {
  // 01/02 may be January or February. Only the spacing matters, so the reading that holds for longer is taken.
  const reach = ({ fault, hours = 0 }: Reading): number => fault?.row ?? table.rows.length + 1 / (1 + hours);
  const [reading] = [true, false]
    .map((dayFirst) => read(parseColumns(table, columns, dayFirst), stated))
    .sort((a, b) => reach(b) - reach(a));
  const cause = faultOf(reading, table, stated);
  if (!cause) return reading;
  problems.add(placeIn(table, reading.fault?.row, reading.column), cause);
  return {};
}

function faultOf({ fault, hours, column, start }: Reading, table: Table, stated: number | undefined): string | false {
  const mayLackDate = fault?.cause.endsWith("repeated.") && start?.form.endsWith("undated");
  if (fault) return fault.cause + (mayLackDate ? " If the clocks changed, add the date." : "");
  if (hours && stated && Math.abs(hours / stated - 1) > 1e-3) {
    return `the rows are ${duration(hours)} apart, but periodHours is ${stated}. Write ${+hours.toFixed(6)} there, or leave it out.`;
  }
  if (!stated && hours && hours >= 24) {
    return `a gap of ${duration(hours)} parts the rows. Add the times of day, or confirm it with the row "periodHours, ${hours}" in the table "about".`;
  }
  const isInDoubt = !stated && !hours && table.rows.length > 1 && seldomHours.test(simplified(table.header[column]));
  return isInDoubt && `these periods may not be hours. ${stateLength}`;
}

type Reading = Spacing & Timing & { column: number };

interface TimeColumn {
  column: number;
  header: string;
  labels: string[];
  stamps: Stamp[];
  form: "time" | "date" | "number";
  /** Whether it is headed year, month or day. */
  isCalendar: boolean;
}

/** The time columns, with year, month and day joined into one, and so the hour and its minute or interval. */
function parseColumns(table: Table, columns: number[], dayFirst: boolean): TimeColumn[] {
  const named = (pattern: RegExp): number =>
    columns.find((column) => pattern.test(withoutBrackets(table.header[column]))) ?? -1;
  const calendar = [/^(year|ano)$/, /^(month|mes)$/, /^(day|dia)$/].map(named);
  const [hour, minute, slot] = [words.hour, words.minute, words.slot].map((word) => named(anyOf(word)));
  const minutes = minute >= 0 ? labelsIn(table, minute) : minutesOf(labelsIn(table, hour), labelsIn(table, slot));
  const dial = [hour, minutes ? (minute >= 0 ? minute : slot) : -1];
  const partsIn = (part: number): string[] => (part === dial[1] ? minutes! : labelsIn(table, part));
  return columns.flatMap((column) => {
    let labels = labelsIn(table, column);
    for (const [parts, mark] of [
      [calendar, "-"],
      [dial, ":"],
    ] as const) {
      if (parts.includes(-1) || !parts.includes(column)) continue;
      if (column !== parts[0]) return [];
      const cells = parts.map(partsIn);
      labels = labels.map((_, row) => cells.map((part) => part[row].padStart(2, "0")).join(mark));
    }
    let stamps = stampsOf(labels, dayFirst);
    if (column === calendar[2] && stamps[0].count !== undefined && columns.some((other) => !calendar.includes(other))) {
      // Days without a year only need to follow each other, so they are set in a time before clocks changed.
      let day = -40_000;
      stamps = labels.map((label, row) => ({ day: label === labels[row - 1] ? day : ++day }));
    }
    // A spreadsheet keeps a date as its midnight.
    const hasClock = stamps.some(
      ({ clock, day, length }) => clock !== undefined && (clock !== 0 || day === undefined || length),
    );
    const form = hasClock ? "time" : stamps.some(({ day }) => day !== undefined) ? "date" : "number";
    return { column, header: table.header[column], labels, stamps, form, isCalendar: calendar.includes(column) };
  });
}

/** The minute at which each numbered part of an hour begins, as ERCOT counts four. A whole hour shows how many. */
function minutesOf(hours: string[], slots: string[]): string[] | undefined {
  const parts = Number(slots[hours.findIndex((hour) => hour !== hours[0]) - 1]);
  if (![2, 4, 6, 12].includes(parts) || !slots.every((slot) => +slot >= 1 && +slot <= parts)) return undefined;
  return slots.map((slot) => String((60 / parts) * (+slot - 1)));
}

/** Times of day say most, then numbers, then dates alone. A date in a column of its own goes with the other two. */
function read(all: TimeColumn[], stated: number | undefined): Reading {
  const dates = all.filter(({ form }) => form === "date");
  const date = dates.find(({ isCalendar }) => !isCalendar) ?? dates.at(0);
  const times = all.filter(({ form }) => form === "time");
  const numbers = all.filter(({ form }) => form === "number");
  const counted = numbers.filter(({ isCalendar }) => !isCalendar);
  const used = [times, counted, date ? [date] : numbers].find((some) => some.length > 0)!;

  const readings = used.map((own) => {
    const beside = own.stamps.every(({ day }) => day === undefined) ? date : undefined;
    return (beside && unreadable(beside)) ?? unreadable(own) ?? readColumn(own, beside, stated);
  });
  const spaced = readings.find(({ hours }) => hours) ?? readings[0];
  const other = readings.find(({ hours }) => hours && hours !== spaced.hours);
  const { header } = used[readings.indexOf(spaced)];
  const cause = `its times are not ${duration(spaced.hours ?? 1)} apart, as those of ${shown(header)} are.`;
  return readings.find(({ fault }) => fault) ?? (other ? { ...other, fault: { row: 0, cause } } : spaced);
}

/** The first cell that is not of its column's form. */
function unreadable({ column, labels, stamps, form }: TimeColumn): Reading | undefined {
  const key = form === "number" ? "count" : stamps.some(({ day }) => day !== undefined) ? "day" : "clock";
  const row = stamps.findIndex((stamp) => stamp[key] === undefined);
  if (row < 0) return undefined;
  const why =
    Object.keys(stamps[row]).length > 0
      ? "is not written like the other rows"
      : "is neither a period number nor a time such as 2024-03-01 13:00";
  const cause = labels[row] ? `${shown(labels[row])} ${why}.` : "the period or time is missing.";
  return { column, fault: { row, cause } };
}

function readColumn(own: TimeColumn, date: TimeColumn | undefined, stated: number | undefined): Reading {
  const { column, header, form } = own;
  const isLocal = !/utc|gmt/i.test(header) || /local|bst|ces?t/i.test(header);
  const stamps = date ? own.stamps.map((stamp, row) => ({ ...stamp, day: date.stamps[row].day })) : own.stamps;
  const labels = own.labels.map((label, row) =>
    date ? `${date.labels[row].replace(" 00:00:00", "")} ${label}` : label,
  );
  const [{ day, clock, count }] = stamps;
  // Days since 1900 or seconds since 1970 cannot be compared with period numbers.
  const isSerial =
    form === "number" &&
    unitOf(
      "",
      stamps.map((stamp) => stamp.count!),
    ) !== undefined;
  const start = {
    form: `${isSerial ? "serial" : form}${day === undefined ? " undated" : ""}`,
    value: 24 * (day ?? 0) + (clock ?? count ?? 0),
    label: labels[0],
  };
  if (form !== "number") return { column, start, ...spacingOfTimes(stamps, labels, isLocal) };
  const counts = stamps.map((stamp) => stamp.count!);
  const unit = unitOf(header, counts);
  if (!date) return { column, start, ...spacingOfCounts(counts, labels, unit, stated) };
  if (unit === undefined || (unit === 1 && spacingOfCounts(counts, labels, 1).hours === 1)) {
    return { column, start, ...spacingOfDays(stamps as { day: number; count: number }[], labels, stated) };
  }
  const times = stamps.map((stamp) => ({ ...stamp, clock: unit * stamp.count! }));
  return { column, start, ...spacingOfTimes(times, labels, isLocal) };
}

/** The hours that a 1 stands for in a column of numbers, unless they just count periods. */
function unitOf(header: string, counts: number[]): number | undefined {
  // Unix time, in milliseconds or seconds.
  if (counts[0] > 1e8) return counts[0] > 1e11 ? 1 / 3_600_000 : 1 / 3600;
  // A spreadsheet's days since 1900.
  if (counts[0] > 3e4 && counts[0] < 8e4 && !counts.every(Number.isInteger)) return 24;
  const parts = [withoutBrackets(header), simplified(/[([](.{1,10})[)\]]$/.exec(header)?.[1] ?? "")];
  if (parts.some((part) => anyOf(words.minute).test(part))) return 1 / 60;
  return parts.some((part) => hourHeader.test(part)) ? 1 : undefined;
}
