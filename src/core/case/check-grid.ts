import type { Checking } from "./locate";
import { type TableName, tableNames, type Tables } from "./fields";
import { suggestion } from "../input/input-error";
import { emptyIslands } from "./islands";
import { shown, unknown } from "../input/problems";
import { groupBy, splitBy } from "../basics/lists";
import type { Case, Device, Line, Load } from "./types";

const staleList = "Is this list from another case? Fix it or remove it, since the lines define the buses too.";

function someOf(buses: string[]): string {
  return `${buses.slice(0, 10).map(shown).join(", ")}${buses.length > 10 ? `, … (${buses.length} in all)` : ""}`;
}

/** Determines the buses and the reference bus, and checks that every row sits on one of them. */
export function checkGrid(
  given: Partial<Case>,
  tables: Tables,
  checking: Checking,
): Pick<Case, "buses" | "referenceBus"> {
  const { problems, locate } = checking;
  const { generators, lines, links } = tables;
  const listed = given.buses?.filter((bus) => bus !== undefined);
  const uses = usesOf(tables, checking);
  const defining = uses.filter(({ table }) => lines.length === 0 || table === "lines" || table === "links");
  const known = new Set(listed ?? defining.map(({ bus }) => bus));
  const buses = [...known];
  // A line whose end has been refused may be the one that reaches a bus.
  const knowsAll =
    listed !== undefined || [...lines, ...links].every(({ from, to }) => from !== undefined && to !== undefined);
  const unknownBus = (bus: string): string =>
    `unknown bus ${shown(bus)}${listed || lines.length === 0 ? "" : ", which no line reaches"}. ${suggestion(bus, buses)}`;

  const unknownUses = knowsAll ? uses.filter(({ bus }) => !known.has(bus)) : [];
  // A few unknown buses are typing errors in their rows. Many mean that the list itself is wrong.
  if (listed && unknownUses.length > Math.min(3, uses.length / 2)) {
    const lacking = someOf([...new Set(unknownUses.map(({ bus }) => bus))]);
    problems.add(
      locate("buses"),
      `lacks buses that are in use: ${lacking}, first at ${unknownUses[0].place()}. ${staleList}`,
    );
    return { buses, referenceBus: buses[0] };
  }
  for (const { bus, place } of unknownUses) problems.add(place(), unknownBus(bus));
  for (const table of ["lines", "links"] as const) {
    tables[table].forEach(({ from, to }, index) => {
      const cause = `the ${table.slice(0, -1)} joins bus ${shown(to)} to itself.`;
      if (from && from === to) problems.add(locate(table, index, "to"), cause);
    });
  }

  if (!listed) checkSpellings(buses, uses, lines.length > 0, checking);

  const { referenceBus = generators[0]?.bus } = given;
  if (given.referenceBus && !known.has(referenceBus)) problems.add(locate("referenceBus"), unknownBus(referenceBus));

  if (knowsAll && unknownUses.length === 0) {
    const occupied = new Set(uses.flatMap(({ table, bus }) => (table === "lines" ? [] : bus)));
    const empty = emptyIslands({ buses, lines }, occupied);
    const idle = empty.flat();
    if (idle.length > empty.length && occupied.size > 0) {
      const cause = `no path joins bus ${shown([...occupied][0])} to ${someOf(idle)}, where there is nothing but lines.`;
      problems.add(locate("lines"), `the grid is disconnected: ${cause}`);
    } else if (idle.length > 0 && occupied.size > 0) {
      problems.add(locate("buses"), `the grid is disconnected: nothing is at ${someOf(idle)}. ${staleList}`);
    }
  }
  return { buses, referenceBus };
}

/** A mention of a bus. */
interface Use {
  table: TableName;
  bus: string;
  place(): string;
}

function usesOf(tables: Tables, { locate }: Checking): Use[] {
  return tableNames.flatMap((table) =>
    (tables[table] as Partial<Line & Load & Device>[]).flatMap(({ bus, from, to, decisions = {} }, row) => {
      const injected = Object.entries(decisions).flatMap(([name, decision]) =>
        Object.keys(decision?.injects ?? {}).map((at) => [`decisions.${name}.injects.${at}`, at]),
      );
      return [...Object.entries({ bus, from, to }), ...injected].flatMap(([field, at]) =>
        at === undefined ? [] : { table, bus: at, place: () => locate(table, row, field) },
      );
    }),
  );
}

/** Where no list defines the buses, a misspelling would make a new one, and cut off what is there. */
function checkSpellings(buses: string[], uses: Use[], hasLines: boolean, { problems }: Checking): void {
  const plain = (bus: string): string =>
    bus
      .normalize("NFKD")
      .replace(/[\p{M}\p{Cf}\s]|\.$/gu, "")
      .toLowerCase();
  const usesAt = groupBy(uses, ({ bus }) => bus);
  for (const group of splitBy(buses, plain).filter(({ length }) => length > 1)) {
    const [misspelt, meant] = group.toSorted((one, other) => usesAt.get(one)!.length - usesAt.get(other)!.length);
    const [first, second] = usesAt.get(misspelt)!;
    if (second && hasLines) continue;
    const cause = second
      ? `no line joins bus ${shown(misspelt)} to ${shown(meant)}`
      : `nothing else is at bus ${shown(misspelt)}`;
    problems.add(first.place(), `${cause}. Did you mean ${shown(meant)}? If not, list both among the buses.`);
  }
}

export function checkContingencies(outages: string[][], lines: Line[], { problems, locate }: Checking): void {
  const ids = lines.map(({ id }) => id);
  const known = new Set<string | undefined>(ids);
  // A line whose id has been refused may be the one that is meant.
  if (known.has(undefined)) return;
  outages.forEach((outage, row) =>
    outage?.forEach((id, index) => {
      if (id === undefined || known.has(id)) return;
      problems.add(locate("contingencies", row, undefined, index), unknown("line", id, ids));
    }),
  );
}
