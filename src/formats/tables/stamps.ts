/** A cell of a time column. It has no field at all if it cannot be read. */
export interface Stamp {
  /** A plain number, as in `7` or `HE07`. */
  count?: number;
  /** Days since 1970. */
  day?: number;
  /** The time of day in hours, less any UTC offset. */
  clock?: number;
  /** Of a range such as `00:00-00:15`, in hours. */
  length?: number;
  /** Whether it is in UTC or has an offset from it, so that no change of clocks shows. */
  isFixed?: boolean;
}

/** How the months begin in English, Spanish, Portuguese, French, German and Italian. */
const months = [
  ...["jan|jän|ene|gen", "feb|fev|fév", "mar(?!tes|di|ted)|mär|mrz", "apr|abr|avr", "may|mai|mag", "jun|juin|giu"],
  ...["jul|juil|lug", "aug|ago|aoû|aou", "sep|set", "oct|okt|out|ott", "nov", "dec|déc|dic|dez"],
].map((names) => new RegExp(`(?<!\\p{L})(${names})`, "iu"));
const compact = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T:_ ]?(\d\d)(\d\d)?(\d\d)?)?(?=$|Z|[+-])/;
const zoneName = /,?\s*\(?(?<![a-z])(?:[A-Z]{1,3}T(?:\/[A-Z]{3,4})?|MES?Z|[A-Z][a-z]+ Time)\)?$|\[[\w/]+\]$/;
const clockPattern =
  /(?:^|[\sT,_]+)(?:HE?\s?)?(\d\d?|^\d{3,5}(?=:))(?:[:h.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?)?\s*(?:([ap])\.?\s?m\.?|h|Uhr)?\s*\(?(?:Z|UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?\)?$/i;

/** The month that a date names, from 1, or 0. "mar" is also short for Tuesday, so any other month comes first. */
function monthIn(text: string): number {
  const named = months.flatMap((month, index) => (month.test(text) ? index + 1 : []));
  return named.find((month) => month !== 3) ?? named[0] ?? 0;
}

/** A date in numbers alone, perhaps after the name of its weekday. */
const numericDate = /^(\p{L}[\p{L}-]*\.?,? )?\d+([-/.])\s?\d+\2\s?\d+\.?$/u;

/** Days since 1970, or NaN. A date without a year, such as `5 Feb`, is no date. */
function dayOf(written: string, dayFirst: boolean): number {
  const text = written.normalize();
  const numbers = (text.match(/\d+/g) ?? []).map(Number);
  const named = numbers.length === 2 ? monthIn(text) : 0;
  if (!named && !numericDate.test(text)) return NaN;
  const [a, b, c] = numbers;
  let [year, month, day] = a > 31 ? [a, b, c] : dayFirst ? [c, b, a] : [c, a, b];
  if (named) [year, month, day] = a > 31 ? [a, named, b] : [b, named, a];
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return date.getUTCMonth() === month - 1 ? date.getTime() / 86_400_000 : NaN;
}

/** A date, a time of day, or both. */
function momentOf(written: string, dayFirst: boolean): Stamp {
  const text = written
    .replace(zoneName, "")
    .replace(compact, (_, year, month, day, hour, minute = "00", second = "00") =>
      `${year}-${month}-${day}`.concat(hour ? ` ${hour}:${minute}:${second}` : ""),
    );
  const time = clockPattern.exec(text);
  const day = time?.index === 0 ? undefined : time ? dayOf(text.slice(0, time.index), dayFirst) : NaN;
  if (!time || Number.isNaN(day)) return Number.isNaN(dayOf(text, dayFirst)) ? {} : { day: dayOf(text, dayFirst) };
  const [, hour, minute = 0, second = 0, half, sign, zoneHour = 0, zoneMinute = 0] = time;
  if (+minute > 59 || (half && +hour > 12) || (day !== undefined && +hour > 24)) return {};
  const whole = half ? (+hour % 12) + (half.toLowerCase() === "p" ? 12 : 0) : +hour;
  const offset = (sign === "-" ? -1 : 1) * (+zoneHour + +zoneMinute / 60);
  return {
    day,
    clock: whole + +minute / 60 + +second / 3600 - offset,
    isFixed: !!sign || /\dZ$|UTC|GMT/.test(written),
  };
}

function stampOf(text: string, dayFirst: boolean, dashIsOffset: boolean): Stamp {
  if (text.length > 100) return {};
  const count = /^(?:(?:he?|t|p|hour|hora|periodo?)[\s_]?)?(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)$/i.exec(text)?.[1];
  const whole = momentOf(text, dayFirst);
  if (count && whole.day === undefined) return { count: Number(count.replace(",", ".")) };
  if (whole.day !== undefined && whole.clock === undefined) return whole;
  for (const { 0: dash, index } of text.matchAll(/\s+(?:to|a|bis)\s+|\s*[-–—/]\s*/g)) {
    if (dash === "-" && dashIsOffset) continue;
    const [start, end] = [text.slice(0, index), text.slice(index + dash.length)].map((part) =>
      momentOf(part, dayFirst),
    );
    if (start.clock === undefined || end.clock === undefined) continue;
    const length = end.clock - start.clock + 24 * (end.day === undefined ? 0 : end.day - (start.day ?? NaN));
    if (Number.isNaN(length)) continue;
    const passesMidnight = length <= -12 && (end.day ?? start.day) === start.day;
    return { ...start, length: passesMidnight ? length + 24 : length };
  }
  return whole;
}

/** Reads a column, since only its other rows tell whether `04:00-05:00` is a range or has a UTC offset. */
export function stampsOf(labels: string[], dayFirst: boolean): Stamp[] {
  // The hour that comes twice is marked: 02X by ISO New England.
  labels = labels.map((label) => label.replace(/(?<=\d) ?(X|\*)$|(?<=^\d\d?) ?DST$/i, ""));
  const lacksColons = labels.length > 1 && labels.every((label) => /^[0-2]\d(00|15|30|45)$/.test(label));
  if (lacksColons) labels = labels.map((label) => `${label.slice(0, 2)}:${label.slice(2)}`);
  const ends = labels.flatMap((label) => /\S-(\d\d?(?::?\d\d)?)\)?$/.exec(label.slice(-20))?.[1] ?? []);
  const kinds = new Set(ends).size;
  const dashIsOffset = [1, 2].includes(kinds) && (kinds < ends.length || /\dT\d|:\d\d:\d\d-|UTC-|GMT-/.test(labels[0]));
  return labels.map((label) => stampOf(label, dayFirst, dashIsOffset));
}

/** The hours by which clocks went forward on a day, in Europe, the Americas or Australia: 1, −1 or 0. */
export function clockChangeOn(day: number | undefined): number {
  const isSunday = day !== undefined && day % 7 === 3;
  if (!isSunday) return 0;
  for (const timeZone of ["Europe/Berlin", "America/New_York", "America/Santiago", "Australia/Sydney"]) {
    const [before, after] = [day - 0.5, day + 0.5].map((noon) =>
      parseInt(new Date(noon * 86_400_000).toLocaleTimeString("en-GB", { timeZone })),
    );
    if (before !== after) return after - before;
  }
  return 0;
}
