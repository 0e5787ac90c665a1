import { InputError } from "../../core/input/input-error";

/** Each tool is known by two of its names for tables or columns, without case and punctuation. */
const layouts: [tool: string, names: string, advice?: string][] = [
  [
    "PyPSA",
    "pnom marginalcost pminpu pmaxpu committable loadspset generatorspmaxpu snapshots storageunits carriers network",
    "Give loadCase the whole folder that export_to_csv_folder writes.",
  ],
  ["pandapower", "extgrid sgen trafo polycost resbus"],
  [
    "RTS-GMLC",
    "gen branch dcbranch timeseriespointers simulationobjects genuid pmaxmw",
    "Give the folder of the whole data set to importRtsGmlc.",
  ],
  ["MATPOWER", "gen branch gencost basemva", "Load the .m file itself."],
  ["GenX", "generatorsdata loaddata demanddata generatorsvariability fuelsdata"],
];

/** Says so in one line if these are another tool's names. Call it only on input that is no case of ours. */
export function refuseOtherLayout(place: string, names: string[]): void {
  const present = new Set(names.map((name) => name.toLowerCase().replace(/[^a-z]/g, "")));
  const scores = layouts.map(([, known]) => known.split(" ").filter((name) => present.has(name)).length);
  const best = Math.max(...scores);
  if (best < 2) return;
  const [tool, , advice] = layouts[scores.lastIndexOf(best)];
  const ours = "The layout of a case is described in docs/formats.md.";
  throw new InputError(
    `${place}: looks like the layout of ${tool}, which is not read. ${advice ? `${advice} ` : ""}${ours}`,
  );
}
