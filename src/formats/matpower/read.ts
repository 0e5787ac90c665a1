import { emptyIslands, islandsOf } from "../../core/case/islands";
import { InputError } from "../../core/input/input-error";
import type { Notes } from "../notes";
import { readText } from "../read-file";
import { type Origin, Reading } from "../reading";
import type { Case, Line } from "../../core/case/types";
import { ANGMAX, ANGMIN, branch, bus, dcline, gen, RATE_B } from "./columns";
import { dcLineOf } from "./dc-lines";
import { type MatpowerFile, type MatrixRow, parseMatpower } from "./parse";
import { unitsOf } from "./units";

const [reference, isolated] = [3, 4];

/** Labels and results, which cannot change the optimum. */
const harmless = /^(\w*names?|gentype|genfuel|areas|f|et|success)$/;
const meanings = new Map([
  ["A", "user constraints"],
  ["N", "user costs"],
  ["if", "interface limits"],
  ["softlims", "soft limits"],
]);

/** The file's words for ours. */
const keys = { generators: "gen (the rows in service)", lines: "branch (the rows in service)" };

const nameOf = ({ values }: MatrixRow): string => String(values[bus.BUS_I]);
const demandOf = ({ values }: MatrixRow): number => values[bus.PD] + values[bus.GS];
const endsOf = ({ values }: MatrixRow): number[] => [values[branch.F_BUS], values[branch.T_BUS]];

/** A MATPOWER case as one period, under the conventions of MATPOWER's DC optimal power flow. */
export async function readMatpower(path: string, defaultName: string): Promise<Case> {
  const file = parseMatpower(await readText(path), path);
  const { buses, units, branches, dcLines } = inService(file);
  const reading = new Reading(path, "MATPOWER");
  const { notes } = reading;
  checkTables({ ...file, gen: units, branch: branches, dcline: dcLines }, file, reading);
  const loaded = buses.filter((row) => demandOf(row) !== 0);
  unitsOf(units, file.gencost, loaded.map(demandOf), reading).forEach((unit, index) => {
    reading.add(originOf(units[index], file.gencost), "generators", unit);
  });
  const lines = branches.map((row) => lineOf(row, file.baseMVA, notes));
  lines.forEach((line, index) => reading.add(originOf(branches[index]), "lines", line));
  for (const row of dcLines) reading.add(originOf(row), ...dcLineOf(row, file.dclinecost, reading));
  for (const row of loaded) {
    reading.add(originOf(row), "loads", { id: `D${nameOf(row)}`, bus: nameOf(row), forecast: [demandOf(row)] });
  }
  const slacks = buses.filter(({ values }) => values[bus.BUS_TYPE] === reference).map(nameOf);
  for (const island of islandsOf({ buses: buses.map(nameOf), lines })) {
    for (const name of slacks.filter((each) => island.includes(each)).slice(1)) {
      notes.add("Only an island's first reference bus has a fixed angle here, and these do not", name);
    }
  }
  for (const field of file.otherFields.filter((name) => !harmless.test(name))) {
    const meaning = meanings.has(field) ? ` (${meanings.get(field)})` : "";
    notes.add("Fields of the MATPOWER case that are not modelled were left out", field.slice(0, 60) + meaning);
  }
  return reading.toCase({ name: file.name, buses: buses.map(nameOf), referenceBus: slacks[0] }, defaultName, keys);
}

/** A unit's costs stand in the row of `gencost` that has its number. */
function originOf(row: MatrixRow, gencost?: MatrixRow[]): Origin {
  const rowOf = (field: string = ""): MatrixRow => (gencost && /cost/i.test(field) ? gencost[row.number - 1] : row);
  return { place: (...keys) => [rowOf(keys[0]).place, ...keys].join(", ") };
}

function inService(file: MatpowerFile): Record<"buses" | "units" | "branches" | "dcLines", MatrixRow[]> {
  const dead = new Set(
    file.bus.filter(({ values }) => values[bus.BUS_TYPE] === isolated).map(({ values }) => values[bus.BUS_I]),
  );
  // A status of NaN stays in, to be refused.
  const units = file.gen.filter(({ values }) => !(values[gen.GEN_STATUS] <= 0) && !dead.has(values[gen.GEN_BUS]));
  const branches = file.branch.filter((row) => {
    const [from, to] = endsOf(row);
    return row.values[branch.BR_STATUS] !== 0 && from !== to && !dead.has(from) && !dead.has(to);
  });
  const dcLines = file.dcline.filter(
    (row) => !(row.values[dcline.BR_STATUS] <= 0) && !endsOf(row).some((end) => dead.has(end)),
  );
  const occupied = new Set([...dcLines.flatMap(endsOf), ...units.map(({ values }) => values[gen.GEN_BUS])].map(String));
  const alive = file.bus.filter(({ values }) => !dead.has(values[bus.BUS_I]));
  for (const row of alive) if (demandOf(row) !== 0) occupied.add(nameOf(row));
  const lines = branches.map(endsOf).map(([from, to]) => ({ from: String(from), to: String(to) }));
  const idle = new Set(emptyIslands({ buses: alive.map(nameOf), lines }, occupied).flat());
  return {
    buses: alive.filter((row) => !idle.has(nameOf(row))),
    units,
    branches: branches.filter((row) => !endsOf(row).every((end) => idle.has(String(end)))),
    dcLines,
  };
}

/** Faults that would come back as many others further on. */
function checkTables(file: MatpowerFile, whole: MatpowerFile, { path, problems }: Reading): void {
  for (const [rows, columns] of [
    [file.bus, bus],
    [file.gen, gen],
    [file.branch, branch],
    [file.dcline, dcline],
  ] as const) {
    for (const [name, column] of Object.entries(columns)) {
      const endless = name === "PMIN" ? -Infinity : /PMAX|RATE/.test(name) ? Infinity : undefined;
      for (const { place, values } of rows) {
        const value = values[column];
        if (!Number.isFinite(value) && value !== endless) problems.add(`${place}, ${name}`, `is ${value}.`);
      }
    }
  }
  const seen = new Set<string>();
  for (const row of file.bus) {
    if (seen.has(nameOf(row))) problems.add(row.place, `bus ${nameOf(row)} is repeated.`);
    seen.add(nameOf(row));
  }
  problems.throwIfAny();
  if (file.bus.length === 0) throw new InputError(`${path}: bus has no rows.`);
  if (![0, whole.dcline.length].includes(file.dclinecost.length)) {
    throw new InputError(`${path}: dclinecost has ${file.dclinecost.length} rows for ${whole.dcline.length} DC lines.`);
  }
  const unitCount = whole.gen.length;
  // A second block of rows prices reactive power.
  if (![unitCount, 2 * unitCount].includes(file.gencost.length)) {
    throw new InputError(`${path}: gencost has ${file.gencost.length} rows for ${unitCount} units.`);
  }
}

function lineOf({ number, values }: MatrixRow, baseMVA: number, notes: Notes): Line {
  const rating = (column: number): number | undefined =>
    !values[column] || values[column] === Infinity ? undefined : values[column];
  const [limit, shortTerm, emergency] = [branch.RATE_A, RATE_B, branch.RATE_C].map(rating);
  const line = {
    id: `L${number}`,
    from: String(values[branch.F_BUS]),
    to: String(values[branch.T_BUS]),
    reactance: values[branch.BR_X] * (values[branch.TAP] || 1) * (100 / baseMVA),
    limit,
    emergencyLimit: emergency === limit ? undefined : emergency,
    phaseShift: values[branch.SHIFT] || undefined,
  };
  if (angleMayBind(line, values[ANGMIN], values[ANGMAX])) {
    notes.add("Limits on angle differences (ANGMIN, ANGMAX) were left out, though tighter than the rating", line.id);
  }
  if (shortTerm !== undefined && shortTerm !== limit && emergency === undefined) {
    notes.add("RATE_B was left out; with no RATE_C, the limit after an outage is RATE_A", line.id, "caution");
  }
  return line;
}

/** To MATPOWER, a whole turn is no limit on its side, and two zeros are none at all. One zero is a limit. */
function angleMayBind({ limit = Infinity, reactance, phaseShift = 0 }: Line, least = 0, most = 0): boolean {
  if (least === 0 && most === 0) return false;
  const flowAt = (angle: number): number => (100 * (angle - phaseShift) * Math.PI) / 180 / Math.abs(reactance);
  return (least > -360 && flowAt(least) > -limit) || (most < 360 && flowAt(most) < limit);
}
