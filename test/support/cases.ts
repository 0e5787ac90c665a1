import { existsSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, inject } from "vitest";
import { InputError } from "../../src/core/input/input-error";

export const shared = join(__dirname, "../../../shared");
export const lacks = (path: string) => !existsSync(join(shared, path));

/** A new folder with these files. */
export function folderWith(files: Record<string, string | Uint8Array | undefined> = {}) {
  const folder = mkdtempSync(join(inject("temporaryFolder"), "case-"));
  for (const [name, content] of Object.entries(files)) {
    if (content === undefined) continue;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileWith = (name: string, content: string | Uint8Array) => join(folderWith({ [name]: content }), name);

/** The message of the InputError that an action must end in. */
export async function refusal(action: () => unknown) {
  const error = await (async () => action())().then(
    () => "no error",
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return (error as InputError).message;
}

export const small = {
  name: "small",
  lines: [{ id: "AB", from: "Bogotá", to: "2", reactance: 0.25, limit: 1200 }],
  generators: [
    { id: "Río Frío 2", bus: "Bogotá", pMin: 37.5, pMax: 1500, variableCost: 11.669 },
    { id: "G2", bus: "2", pMax: 80, variableCost: 30, regulating: false },
  ],
  renewables: [{ id: "W", bus: "2", kind: "wind", curtailable: true, forecast: [5, 0.5, 7] }],
  loads: [{ id: "D", bus: "2", forecast: [100, 1234.5, 90] }],
};

export const smallCsv = {
  "about.csv": "field,value\nname,small\n",
  "generators.csv":
    "id,bus,pMin,pMax,variableCost,regulating\nRío Frío 2,Bogotá,37.5,1500,11.669,\nG2,2,,80,30,false\n",
  "lines.csv": "id,from,to,reactance,limit\nAB,Bogotá,2,0.25,1200\n",
  "renewables.csv": "id,bus,kind,curtailable\nW,2,wind,true\n",
  "loads.csv": "id,bus\nD,2\n",
  "forecast.csv": "period,W,D\n1,5,100\n2,0.5,1234.5\n3,7,90\n",
};

export const smallMatpower = `function mpc = small
% it's a comment; with [brackets
mpc.version = '2';
mpc.baseMVA = 50;
mpc.bus = [
  10 2 -5 0 0;
  7  3 90 0 2.5  % no semicolon
  30 1 0  0 0;
  99 4 40 0 0;
];
mpc.gen = [
  10 0 0 0 0 1 100 1 100 20;
  7  0 0 0 0 1 100 0 100 0;
  7, 0, 0, 0, 0, 1, ... continued
     100, 1, 60, 0;
  30 0 0 0 0 1 100 1 0 -10;
  99 0 0 0 0 1 100 1 50 0;
];
mpc.branch = [
  10 7  0 0.1   0 80 0 95 0   0  1;
  10 30 0 0.2   0 0  0 0  1.5 -3 1;
  30 7  0 -0.05 0 60 0 60 0   0  1;
  10 7  0 0.1   0 80 0 0  0   0  0;
  7  99 0 0.1   0 80 0 0  0   0  1;
];
%{
mpc.gen(:, 9) = 0;
%}
mpc.gencost = [
  2 500 0 3 0.1 10 100 0 0 0;
  2 0   0 2 1 0 0 0 0 0;
  1 0   0 3 0 0 30 600 60 1800;
  2 0   0 2 40 0 0 0 0 0;
  2 0   0 2 1 0 0 0 0 0;
];
mpc.bus_name = { 'a % b'; 'it''s ]' };
`;

/** A case with every field in use and names that tempt a format to misread them. */
export const awkward = {
  name: '=SUM(A1), "año" 2',
  periods: 2,
  buses: ["007", "3.0", "3", "a;b"],
  referenceBus: "3",
  lines: [
    { id: "-L", from: "007", to: "3.0", reactance: -1e-7, limit: 1.234, emergencyLimit: 1234, phaseShift: -2.5 },
    { id: "1e3", from: "3.0", to: "3", reactance: 0.1 + 0.2 },
    { id: "TRUE", from: "3", to: "a;b", reactance: 1 },
  ],
  generators: [
    {
      ...{ id: "<b>J1</b>", bus: "007", pMin: 1, pMax: 9, variableCost: 11.669, fixedCost: -3 },
      ...{ startupCost: 4, shutdownCost: 5, rampUp: 6, rampDown: 7, startupLimit: 8, shutdownLimit: 2 },
      ...{ minUp: 2, minDown: 3, initialHours: 4, initialPower: 5, regulating: false },
    },
    {
      ...{ id: "'=1+1", bus: "a;b", pMin: 0, pMax: 50, variableCost: 1, fixedCost: 0, startupCost: 0 },
      ...{ shutdownCost: 0, minUp: 1, minDown: 1, regulating: true },
    },
  ],
  renewables: [
    { id: "=1+1", bus: "3", kind: "@tide", forecast: [0, 1.5], curtailable: true, curtailmentCost: 2, capacity: 3 },
  ],
  loads: [
    { id: "Río Frío 2", bus: "3", forecast: [-1, 20] },
    { id: "period", bus: "3", forecast: [7, 9] },
    { id: "D (kW)", bus: "3", forecast: [1, 2] },
  ],
  notes: ["First, a note.", "+ a second"],
};
