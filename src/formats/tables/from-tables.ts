import { checkCaseFrom } from "../../core/case/check-case";
import type { Locate } from "../../core/case/locate";
import { amount, type Field, fields } from "../../core/case/fields";
import { nameFault } from "../../core/input/names";
import { numberFault } from "../../core/input/shape";
import { InputError } from "../../core/input/input-error";
import { limits } from "../../core/case/limits";
import { refuseOtherLayout } from "./other-layouts";
import { Problems, shown, unknown } from "../../core/input/problems";
import { groupBy, splitBy } from "../../core/basics/lists";
import type { Case } from "../../core/case/types";
import { readAbout } from "./about";
import { fieldOf } from "./columns";
import { endsInTotal, mergeBusSpellings } from "./habits";
import {
  flatTables,
  layout,
  pickSheets,
  type SeriesName,
  seriesNames,
  seriesTables,
  type SheetName,
  stepTables,
  type TableSource,
  usualSheets,
} from "./layout";
import { placeOfField, type Records, recordsOf } from "./records";
import { idMatcher, readSeries, type Series } from "./series";
import { placeIn, type Table } from "./sheet";
import { isTimeHeader } from "./time-columns";
import { strayTables, strayWorkbooks } from "./strays";
import { checkUnits } from "./stated-units";

type Row = Record<string, unknown>;

const idsOf = (rows: Row[]): string[] => rows.flatMap(({ id }) => (id as string | undefined) ?? []);

export async function caseFromTables(source: TableSource): Promise<Case> {
  const problems = new Problems();
  const picked = pickSheets(source.sheets, source.path);
  if (picked.size === 0) {
    const cause = `${source.path}: holds no case, which has the tables generators, loads and forecast.`;
    throw new InputError([cause, ...strayWorkbooks(source).map(({ note }) => note)]);
  }
  const placeOf = (name: SheetName): string => picked.get(name)?.place ?? source.placeOf(name);
  const tables = new Map<SheetName, Table>();
  const read = async (name: SheetName, isHeader: (text: string) => boolean): Promise<Table | undefined> => {
    const table = picked.has(name) ? await source.read(picked.get(name)!, isHeader, problems) : undefined;
    if (table) tables.set(name, table);
    // A failed export leaves such a file, and nothing else would show that a table is lost.
    if (table?.header.length === 0 && !usualSheets.includes(name))
      problems.add(table.place, "is empty. Fill it in or remove it.");
    return table;
  };
  const found = new Map<string, Records>();
  for (const [name, known] of Object.entries<Record<string, Field>>(layout)) {
    const table = await read(name as SheetName, (text) => fieldOf(text, known) !== undefined);
    if (table && name === "generators" && !table.header.some((text) => fieldOf(text, known) === "pMax")) {
      refuseOtherLayout(source.path, table.header);
    }
    if (table) found.set(name, recordsOf(table, known, problems));
    else if (name === "generators") problems.add(placeOf(name), "this table is missing.");
  }
  const rowsOf = (name: string): Row[] => found.get(name)?.rows ?? [];
  const units = rowsOf("generators");
  const lacksLoads = rowsOf("loads").length === 0 && !units.some(({ pMin }) => (pMin as number) < 0);
  if (lacksLoads && !found.has("loads")) problems.add(placeOf("loads"), "this table is missing.");
  const about = readAbout(found.get("about"), problems);

  const owners = Object.fromEntries(seriesNames.map((name) => [name, seriesTables[name].owners.flatMap(rowsOf)]));
  owners.reserve = [{ id: "up" }, { id: "down" }];
  const series = new Map<SeriesName, Series>();
  for (const [name, rows] of Object.entries(owners) as [SeriesName, Row[]][]) {
    const ids = idsOf(rows);
    const idOf = idMatcher(ids);
    const table = await read(name, (text) => idOf(text) !== undefined || isTimeHeader(text));
    const periods = table?.rows.length ?? 0;
    if (periods > limits.periods || (name === "forecast" && periods * ids.length > limits.forecastValues)) {
      throw new InputError(
        `${placeOf(name)}: has ${periods} periods for ${ids.length} columns; ` +
          `the maximum is ${limits.periods} periods and ${limits.forecastValues} values.`,
      );
    }
    if (table && periods > 0) {
      const knowsAll = ids.length === rows.length && !(name === "forecast" ? lacksLoads : ids.length === 0);
      series.set(name, readSeries(table, { name, ids, knowsAll, periodHours: about.periodHours }, problems));
    } else if (name === "forecast" && rows.length > 0) {
      problems.add(placeOf(name), `this table ${table ? "has no rows" : "is missing"}.`);
    }
  }
  const { periods, hours } = commonTiming([...series.values()], problems);
  const periodHours = about.periodHours ?? (hours === 1 ? undefined : hours);
  const valuesOf = (name: SeriesName, id: unknown): unknown[] | undefined => {
    const values = series.get(name)?.columns.get(id as string)?.values;
    return values?.length === periods ? values : undefined;
  };
  /** A value for each period from its own table, or else the one value given for all. */
  const either = (name: SeriesName, id: unknown, single: unknown, where: string): unknown => {
    const values = valuesOf(name, id);
    if (values && single !== undefined)
      problems.add(locateSeries(name, id), `is also given in the table ${where}. Keep one.`);
    return values ?? single;
  };
  const locateSeries = (name: SeriesName, id: unknown, period?: number): string => {
    const column = series.get(name)?.columns.get(id as string)?.column;
    return column === undefined ? placeOf(name) : placeIn(series.get(name)!.table, period, column);
  };
  for (const name of seriesNames.filter((each) => each !== "reserve")) {
    const { field, owners: homes } = seriesTables[name];
    // Zeros stand in for what has been reported, so that the other checks still run.
    const zeros = field.required ? new Array(periods ?? 1).fill(0) : undefined;
    for (const row of owners[name]) row[name] = either(name, row.id, row[name], homes[0]) ?? zeros;
  }
  const steps = attachSteps(found, problems);
  const outages = splitBy(rowsOf("contingencies").keys(), (row) => rowsOf("contingencies")[row].outage ?? row);
  if (about.hasNoContingencies && outages.length > 0) {
    problems.add(about.placeOf("contingencies"), "says none, but the table contingencies lists some. Keep one.");
  }

  const locate: Locate = (key, row, field, period) => {
    const records = found.get(key);
    const side = /^reserve\.(.*)/.exec(key)?.[1];
    if (side)
      return valuesOf("reserve", side) ? locateSeries("reserve", side, period) : about.placeOf(`reserve${side}`);
    if (key === "periods" || key === "periodHours") return about.placeOf(key);
    if (!records) return placeOf(key === "forecasts" ? "forecast" : (key as SheetName));
    if (row === undefined) return records.table.place;
    if (key === "contingencies") return placeOfField(records, outages[row][period ?? 0], "line");
    const { id } = records.rows[row];
    if (field === "forecast" || valuesOf(field as SeriesName, id)) return locateSeries(field as SeriesName, id, period);
    const [, table, step = 0, part] = /^(\w+Steps)(?:\[(\d+)\]\.(\w+))?/.exec(field ?? "") ?? [];
    return table
      ? placeOfField(found.get(table)!, steps[table].get(id)![+step], part)
      : placeOfField(records, row, field);
  };

  const buses = rowsOf("buses");
  const references = buses.filter((bus, row) => {
    if (typeof (bus.reference ?? false) === "boolean") return bus.reference;
    problems.add(locate("buses", row, "reference"), `${shown(bus.reference)} must be true or false.`);
    return false;
  });
  if (references.length > 1) {
    problems.add(locate("buses", buses.indexOf(references[1]), "reference"), "only one bus can be the reference.");
  }
  mergeBusSpellings(buses, flatTables.flatMap(rowsOf));
  for (const name of flatTables) {
    const size = Object.entries(layout[name]).find(([, { type, required }]) => required && type === "number");
    if (!size || !endsInTotal(rowsOf(name), size[0])) continue;
    problems.add(locate(name, rowsOf(name).length - 1), "is a row of totals. Remove it, or if it is not, move it up.");
    rowsOf(name).pop();
  }
  const notes = checkUnits(found, series, periodHours ?? 1, problems);
  const afterChange = series.get("forecast")?.afterChange;
  if (afterChange) notes.push(`The clocks were taken to change before ${shown(afterChange)} in the forecast.`);
  const strays = await strayTables(source, tables, owners);
  notes.push(...strays.map(({ note }) => note).filter((note) => !about.notes.includes(note)));
  const lines = outages.map((rows) => rows.map((row) => rowsOf("contingencies")[row].line ?? ""));
  const input = {
    name: about.name,
    periods: about.periods ?? periods,
    periodHours,
    notes: [...about.notes, ...notes],
    buses: buses.length > 0 ? buses.map(({ id }) => id ?? "") : undefined,
    referenceBus: references[0]?.id,
    coordinates: coordinatesOf(buses, locate, problems),
    ...Object.fromEntries(flatTables.map((name) => [name, rowsOf(name)])),
    reserve: {
      up: either("reserve", "up", about.reserveUp, "about"),
      down: either("reserve", "down", about.reserveDown, "about"),
      plants: about.reservePlants,
      shortfallCost: about.reserveShortfallCost,
    },
    contingencies: lines.length > 0 || about.hasNoContingencies ? lines : undefined,
  };
  try {
    const system = checkCaseFrom(input, { problems, locate }, source.name);
    // Without its lines, the grid would pass for so many islands.
    const lostLines =
      system.lines.length === 0 && system.buses.length > 1 && strays.some(({ name }) => name === "lines");
    if (lostLines) throw new InputError(`${placeOf("lines")}: no line joins the case's buses.`);
    return system;
  } catch (error) {
    // A table that was not read may be the cause.
    const causes = strays.flatMap(({ name, note }) => (tables.get(name)?.rows.length ? [] : note));
    throw error instanceof InputError ? new InputError([...error.problems, ...causes]) : error;
  }
}

/** A bus has both `x` and `y`, or neither. */
function coordinatesOf(buses: Row[], locate: Locate, problems: Problems): Record<string, unknown[]> {
  const entries = buses.flatMap((bus, row) => {
    if (nameFault(bus.id) || (bus.x ?? bus.y) === undefined) return [];
    const point = ["x", "y"].map((side) => {
      const fault = numberFault(bus[side], amount);
      if (fault) problems.add(locate("buses", row, side), fault);
      return fault ? 0 : bus[side];
    });
    return [[bus.id, point]];
  });
  return Object.fromEntries(entries);
}

/** The periods of the first table, which the others must share. */
function commonTiming([first, ...others]: Series[], problems: Problems): { periods?: number; hours?: number } {
  let hours = first?.hours;
  for (const { table, start, hours: own } of others) {
    // A table without a start has faulty times, which have been reported.
    if (!start || !first.start) continue;
    const differs = (mine: string, theirs: unknown): void =>
      problems.add(table.place, `${mine}, but ${first.table.place} ${theirs}.`);
    if (table.rows.length !== first.table.rows.length)
      differs(`has ${table.rows.length} periods`, `has ${first.table.rows.length}`);
    else if (own && own !== (hours ??= own)) differs(`has periods of ${own} h`, `has periods of ${hours} h`);
    else if (start.form === first.start.form && start.value !== first.start.value) {
      differs(`begins at ${shown(start.label)}`, `begins at ${shown(first.start.label)}`);
    }
  }
  return { periods: first?.table.rows.length, hours };
}

/** Gives each unit its steps. Returns, for each table and unit, the rows that they came from. */
function attachSteps(found: Map<string, Records>, problems: Problems): Record<string, Map<unknown, number[]>> {
  const units = found.get("generators")?.rows ?? [];
  const byId = new Map(units.map((unit) => [unit.id, unit]));
  const entries = stepTables.map((name) => {
    const records = found.get(name);
    const rows = records?.rows ?? [];
    const { from } = fields.generators[name].steps!;
    const groups = groupBy(rows.keys(), (row) => rows[row].unit);
    for (const [id, own] of groups) {
      const [unit, place] = [byId.get(id), placeOfField(records!, own[0], "unit")];
      if (id === undefined) problems.add(place, "a value is required.");
      else if (unit) unit[name] = own.map((row) => ({ [from]: rows[row][from], cost: rows[row].cost }));
      else if (units.length > 0 && !byId.has(undefined)) problems.add(place, unknown("unit", id, idsOf(units)));
    }
    return [name, groups];
  });
  return Object.fromEntries(entries);
}
