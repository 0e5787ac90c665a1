import { commonest } from "../basics/lists";
import { InputError } from "../input/input-error";
import { Problems, shown } from "../input/problems";
import { checkShape, isRecord } from "../input/shape";
import { mapLists } from "./by-period";
import { checkContingencies, checkGrid } from "./check-grid";
import { checkRows } from "./check-rows";
import { caseShape, sharingIds, type TableName, tableNames, type Tables } from "./fields";
import { limits } from "./limits";
import { type Checking, type Locate, locateInObject, partsOf } from "./locate";
import { exactHours, hoursIn } from "./time";
import type { Case, CaseInput } from "./types";

/** A fresh copy of a case with its defaults filled in. Throws one `InputError` that lists all its problems. */
export function checkCase(input: CaseInput): Case {
  return checkCaseFrom(input, { problems: new Problems(), locate: locateInObject(input) });
}

/** The same for the case of a plan, whose numbers hold only for the very times that it was solved with. */
export function checkSolvedCase(input: Case): Case {
  return checkCaseFrom(input, { problems: new Problems(), locate: locateInObject(input), keepsTimes: true });
}

/** `checkCase` for readers, which know the file, row and column of each value and may have problems of their own. */
export function checkCaseFrom(input: unknown, checking: Checking, defaultName = "case"): Case {
  const { problems, locate } = checking;
  if (input instanceof Promise)
    throw new InputError("The case is a promise. Put `await` before the call that made it.");
  if (!isRecord(input)) {
    const hint = typeof input === "string" ? " To read a file or a bundled case, use `await loadCase(…)`." : "";
    throw new InputError(
      `${locate("the case")} must be an object with generators and loads, not ${shown(input)}.${hint}`,
    );
  }
  refuseHugeForecasts(input, locate);
  const given = checkShape({ ...input, periodHours: hoursIn(input.periodHours) }, caseShape, (path, cause) =>
    cause ? problems.add(locate(...partsOf(path)), cause) : problems.cover(locate(...partsOf(path))),
  ) as Partial<Case>;
  const tables = Object.fromEntries(tableNames.map((table) => [table, given[table] ?? []])) as Tables;
  const { generators, lines, renewables, loads, ...rareTables } = tables;
  if (generators.length === 0) problems.add(locate("generators"), "a case needs at least one unit.");
  if (loads.length === 0 && !generators.some(({ pMin }) => pMin < 0)) {
    problems.add(locate("loads"), "a case needs at least one load, or a unit that draws power (a negative pMin).");
  }

  for (const sharing of sharingIds) checkIds(tables, sharing, checking);
  const periods = checkPeriods(given, checking);
  const { periodHours, reserve = {}, contingencies, notes = [] } = given;
  const horizon = { periods, periodHours: checking.keepsTimes ? periodHours : periodHours && exactHours(periodHours) };
  checkRows(tables, horizon, checking);
  checkContingencies(contingencies ?? [], lines, checking);
  const grid = checkGrid(given, tables, checking);
  problems.throwIfAny();

  // A program that removes buses from a case need not remove their coordinates too.
  const located = grid.buses.filter((bus) => given.coordinates?.[bus]);
  const coordinates = Object.fromEntries(located.map((bus) => [bus, given.coordinates![bus]]));
  const rare = { ...rareTables, reserve, contingencies, coordinates, notes: notes.map(oneLine).filter(Boolean) };
  const system = {
    name: oneLine(given.name ?? defaultName) || defaultName,
    ...horizon,
    ...grid,
    lines,
    generators,
    renewables,
    loads,
    ...rare,
  };
  // No contingencies at all is not the same as the default ones.
  const isAbsent = (key: string, value: unknown): boolean =>
    value === undefined || (key in rare && key !== "contingencies" && Object.keys(value as object).length === 0);
  return Object.fromEntries(Object.entries(system).filter(([key, value]) => !isAbsent(key, value))) as unknown as Case;
}

function oneLine(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}]+/gu, " ")
    .trim()
    .normalize();
}

/** This runs before the forecasts are copied, because many rows may share one list. */
function refuseHugeForecasts(input: Record<string, unknown>, locate: Locate): void {
  let count = 0;
  mapLists(input, ({ length = 0 }, _shape, _key, row) => (count += row === undefined ? 0 : length));
  if (count <= limits.forecastValues) return;
  throw new InputError(`${locate("forecasts")}: ${count} values in all; the maximum is ${limits.forecastValues}.`);
}

function checkIds(tables: Tables, sharing: TableName[], { problems, locate }: Checking): void {
  const first = new Map<string, [TableName, number]>();
  for (const table of sharing) {
    tables[table].forEach(({ id }, row) => {
      const earlier = first.get(id);
      if (earlier) {
        problems.add(locate(table, row, "id"), `the id ${shown(id)} is repeated; it is also at ${locate(...earlier)}.`);
      } else if (id === "demand" && table !== "lines" && table !== "links") {
        problems.add(locate(table, row, "id"), `"demand" is reserved for the sum of the loads. Choose another id.`);
      } else if (id !== undefined) first.set(id, [table, row]);
    });
  }
}

/** The stated number of periods, or else the commonest length of a forecast, so that the error names the series that differs. */
function checkPeriods({ periods: stated, loads, ...rest }: Partial<Case>, { problems, locate }: Checking): number {
  const [forecasts, others]: { length: number; isSeries: boolean; place(): string }[][] = [[], []];
  // Of lengths that are equally common, the loads' counts.
  mapLists({ loads, ...rest }, ({ length }, { type }, key, row, field) => {
    const list = { length, isSeries: type === "series", place: () => locate(key, row, field) };
    (field === "forecast" ? forecasts : others).push(list);
  });
  const lengths = (forecasts.length > 0 ? forecasts : others).map(({ length }) => length);
  const isCount = Number.isInteger(stated) && stated! >= 1 && stated! <= limits.periods;
  const periods =
    isCount && (forecasts.length === 0 || lengths.includes(stated!)) ? stated! : (commonest(lengths) ?? 1);
  if ((stated ?? periods) !== periods) {
    let cause =
      forecasts.length > 0 ? `but the forecasts have ${periods}` : `not a whole number from 1 to ${limits.periods}`;
    if (typeof stated !== "number") cause = "which is not a number";
    problems.add(locate("periods"), `is ${shown(stated)}, ${cause}.`);
  }
  for (const { length, place } of forecasts) {
    if (length === periods) continue;
    problems.add(place(), `has ${length} periods where others have ${periods}. Forecasts must be of equal length.`);
  }
  for (const { length, place, isSeries } of others) {
    if (length === periods) continue;
    const remedy = `Give one for each period${isSeries ? "" : ", or one for all"}.`;
    problems.add(place(), `has ${length} values for ${periods} periods. ${remedy}`);
  }
  return periods;
}
