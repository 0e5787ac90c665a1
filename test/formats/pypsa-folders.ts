import { loadCase } from "../../src/formats/load-case";
import { folderWith } from "../support/cases";

/** A unit at 10 a MWh serves 40 and 60 MW over a line. */
export const small = {
  "buses.csv": "name,v_nom\nA,200\nB,200",
  "generators.csv": "name,bus,p_nom,marginal_cost\nG,A,200,10",
  "lines.csv": "name,bus0,bus1,x,s_nom\nAB,A,B,10,150",
  "loads.csv": "name,bus\nD,B",
  "loads-p_set.csv": "snapshot,D\nnight,40\nday,60",
};
export const load = (files: Record<string, string | undefined> = {}) => loadCase(folderWith({ ...small, ...files }));
export const generator = (columns: string, values: string) => ({
  "generators.csv": `name,bus,p_nom,marginal_cost,${columns}\nG,A,200,10,${values}`,
});
export const battery = (columns: string, values: string) => ({
  "storage_units.csv": `name,bus,p_nom,${columns}\nS,B,10,${values}`,
});
export const snapshots = (...rows: string[]) => ({
  "snapshots.csv": ["snapshot,objective,stores", ...rows].join("\n"),
});

export const version = (text: string) => ({ "network.csv": `name,pypsa_version\nTest,${text}` });
export const curve = (...rows: string[]) => ({
  "generators-marginal_cost-pw.csv": ["name,G,G", "attribute,p_pu,marginal_cost", "breakpoint,,", ...rows].join("\n"),
});
