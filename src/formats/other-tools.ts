import { InputError } from "../core/input/input-error";

const viaMatpower = (how: string): string => `Convert it with MATPOWER's ${how}, and write an .m file with savecase.`;
const viaPypsa = (path: string): string =>
  "Export it in Python, and give that folder: " +
  `import pypsa; pypsa.Network(${JSON.stringify(path)}).export_to_csv_folder("network")`;
const exportIt = "Export it as a MATPOWER .m file.";
const ourLayout = "docs/formats.md describes the tables of a case.";

type Known = [marks: string[], what: string, remedy: string | ((path: string) => string)];

const byExtension: Known[] = [
  [[".raw"], "a PSS/E file", viaMatpower("psse2mpc")],
  [[".rawx", ".sav"], "a PSS/E file", `Save it as .raw. ${viaMatpower("psse2mpc")}`],
  [[".mat"], "a binary MATLAB file", "If it holds a MATPOWER case, write that as an .m file with savecase."],
  [[".cdf"], "a file in the IEEE Common Data Format", viaMatpower("cdf2mpc")],
  [[".pwb", ".aux"], "a PowerWorld file", exportIt],
  [[".epc"], "a PSLF file", ourLayout],
  [[".pfd", ".dgs"], "a PowerFactory file", ourLayout],
  [[".dss"], "an OpenDSS file", ourLayout],
  [[".nc", ".h5", ".hdf5"], "a netCDF or HDF5 file, as PyPSA writes", viaPypsa],
  [[".gms", ".gdx"], "a GAMS file", ourLayout],
  [[".py"], "a Python program", "If it is a PYPOWER case, write its tables in a MATPOWER .m file."],
  [[".xls", ".xlsb", ".ods"], "a spreadsheet of another kind", "Save it as .xlsx."],
  [[".zip", ".tar", ".tgz", ".7z", ".bz2", ".xz"], "an archive", "Unpack it first."],
];

/** The first whose keys are all there. */
const byKeys: Known[] = [
  [["format", "status", "options"], "a saved plan", "Open it with loadPlan; its case is the plan's `case`."],
  [["_module", "_class"], "pandapower's JSON", "Convert it with pandapower's to_mpc, and MATPOWER's savecase."],
  [["bus", "gen", "per_unit"], "PowerModels' JSON", "Write an .m file with its export_matpower."],
  [["nw", "multinetwork"], "PowerModels' JSON", "Write one network as an .m file with its export_matpower."],
  [["bus", "gen", "branch"], "a MATPOWER or PowerModels case in JSON", exportIt],
  [["mpc"], "a MATPOWER case in JSON", exportIt],
  [["elements", "system"], "Egret's JSON", ourLayout],
  [["data", "data_format_version"], "PowerSystems.jl's JSON", ourLayout],
  [["network", "time_series_input"], "the JSON of the Grid Optimization Competition", ourLayout],
  [["Is on"], "a solution of UnitCommitment.jl", "Give the instance that it solves."],
  [["cells", "nbformat"], "a Jupyter notebook", ourLayout],
];

function refuse(path: string, [, what, remedy]: Known): never {
  const advice = typeof remedy === "string" ? remedy : remedy(path);
  throw new InputError(`${path}: is ${what}, which is not read as a case. ${advice}`);
}

/** Names a file that its extension gives away as another tool's. */
export function refuseByExtension(path: string, extension: string): void {
  for (const known of byExtension) if (known[0].includes(extension)) refuse(path, known);
}

/** Names JSON of another layout once, instead of faulting each of its keys. */
export function refuseByKeys(path: string, content: object): void {
  for (const known of byKeys) if (known[0].every((key) => key in content)) refuse(path, known);
}
