import { type Problems, shown } from "../../core/input/problems";
import type { Field } from "../../core/case/fields";
import { splitUnit } from "./columns";
import { layout, type SeriesName, seriesTables } from "./layout";
import type { Records } from "./records";
import type { Series } from "./series";
import { otherUnits, placeIn, type Table } from "./sheet";
import { duration } from "./spacing";

/** Checks the units that titles state, and those of headers that only suit hourly periods. Returns notes. */
export function checkUnits(
  found: Map<string, Records>,
  series: Map<SeriesName, Series>,
  periodHours: number,
  problems: Problems,
): string[] {
  const notes: string[] = [];
  for (const [name, { table, columns }] of found) {
    const known: Record<string, Field> = layout[name as keyof typeof layout];
    const timed = [...columns]
      .filter(([key]) => /^(MW|MW\/h|hours)$/.test(known[key].unit ?? ""))
      .map(([, column]) => column);
    if (table.rows.length > 0) notes.push(...checkTitles(table, name, problems));
    if (periodHours !== 1) checkHourlyUnits(table, timed, periodHours, problems);
  }
  for (const [name, { table, columns }] of series) {
    const { unit } = seriesTables[name].field;
    if (!unit) continue;
    const timed = [...columns].flatMap(([id, { column }]) => (table.header[column] === id ? [] : column));
    notes.push(...checkTitles(table, name, problems));
    if (periodHours === 1 || unit !== "MW") continue;
    checkHourlyUnits(table, timed, periodHours, problems);
    const title = table.titles.find(({ text }) => /(?<!\/)\bmwh\b|megawatt.?hour/i.test(text));
    if (title)
      problems.add(
        `${table.place}, row ${title.number}`,
        `states MWh, which are not MW in periods of ${periodHours} h. Divide the values by ${periodHours} and fix this row.`,
      );
  }
  return notes;
}

/**
 * Refuses a table whose title or comment states another unit. Where that may be a remark, as in "2 GW of wind" or
 * "from kW to MW", it gives a note for the case instead.
 */
function checkTitles(table: Table, name: string, problems: Problems): string[] {
  const notes: string[] = [];
  for (const { number, text } of table.titles) {
    const found = [...text.matchAll(otherUnits)];
    if (found.length === 0) continue;
    const stated = found.find(({ index }) => !/\d[ -]?$/.test(text.slice(Math.max(0, index - 2), index)));
    if (stated && !/\b(to|into|a) MW/.test(text)) {
      const cause = `states ${stated[0]}, but power is read in MW and energy in MWh. Convert the values and fix this row.`;
      problems.add(`${table.place}, row ${number}`, cause);
      return [];
    }
    notes.push(`Row ${number} of the table ${name} mentions ${found[0][0]}; its values were read as MW and MWh.`);
  }
  return notes;
}

/** MWh pass for MW, and periods for hours, only while a period is an hour. `columns` hold power, ramps or times. */
function checkHourlyUnits(table: Table, columns: number[], periodHours: number, problems: Problems): void {
  const cause = (unit: string): string =>
    `the unit ${shown(unit)} depends on the length of a period, which is ${duration(periodHours)}. ` +
    "Give power in MW, ramps in MW per hour and times in hours.";
  for (const column of columns) {
    const { unit = "" } = splitUnit(table.header[column]);
    if (/^mwh$|period/i.test(unit)) problems.add(placeIn(table, undefined, column), cause(unit));
  }
}
