import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { saveCase } from "../../src/formats/save-case";
import { folderWith, refusal } from "../support/cases";
import { forms } from "./table-forms";

function sixBusWith(files: Record<string, string>) {
  const folder = folderWith(files);
  cpSync(join(__dirname, "../../data/six-bus"), folder, { recursive: true, force: false });
  return folder;
}

test.each([
  ["other names", "id,reference\nA,true\nB,false", /lacks buses that are in use: "1", "2", .*first at .*row 2/],
  ["fewer buses", "id\n1\n2\n3", /lacks buses that are in use: "4", "5", "6"/],
  ["more buses", "id\n1\n2\n3\n4\n5\n6\n7\n8", /nothing is at "7", "8"/],
])("a table of buses from a case with %s is one problem", async (_, text, cause) => {
  const message = await refusal(() => loadCase(sixBusWith({ "buses.csv": text })));
  expect(message).toMatch(/^\S+buses\.csv: .*from another case\?[^\n]*$/);
  expect(message).toMatch(cause);
});

const grid = {
  "generators.csv": "id,bus,pMax,variableCost\na,A,100,10\nb,A,100,100",
  "loads.csv": "id,bus\nD,B",
  "lines.csv": "id,from,to,reactance\nL,A,B,1",
  "forecast.csv": "period,D\n1,50\n2,150",
};
const batteries = "id,bus,maxEnergy,initialEnergy,maxCharge,maxDischarge\nS,A,100,0,50,50";

describe.each(forms)("in %s", (_, save) => {
  test.each([
    ["storage", "batteries", batteries],
    ["storage", "BESS 2030", "# Our stores\nName,Bus,Max Energy (MWh),max_charge,Owner\nS,A,100,50,us"],
    ["generators", "hydro", "id,bus,pMax,variableCost\nh,A,10,1"],
    ["lines", "new circuits", "id,From Bus,To Bus,X\nM,A,B,1"],
    ["loads", "industry", "id,bus\nE,B"],
    ["renewables", "wind", "id,bus,kind\nW,A,wind"],
    ["buses", "nodes", "id,reference\nA,false\nB,true"],
    ["about", "settings", "field,value\nperiodHours,0.5"],
    ["costSteps", "offers", "unit,above,cost\na,60,20"],
    ["startupSteps", "cold starts", "unit,after,cost\na,6,20"],
    ["contingencies", "outages", "line\nL"],
    ["forced", "maintenance", "period,b\n1,off\n2,"],
    ["reserve", "spinning", "hour,up (MW)\n1,5\n2,5"],
  ])("%s under the name %s gets a note", async (table, name, text) => {
    const { notes } = await loadCase(save({ ...grid, [`${name}.csv`]: text }));
    expect(notes).toEqual([expect.stringMatching(`"${name}(.csv)?" looks like the table ${table}, but was not read`)]);
  });

  test.each(["generators", "loads", "lines", "forecast"])("a refusal names what could be %s", async (table) => {
    const files = { ...grid, [`${table}.csv`]: undefined, "Tabla 1.csv": grid[`${table}.csv`] };
    expect(await refusal(() => loadCase(save(files)))).toMatch(new RegExp(`"Tabla 1.*like the table ${table},`));
  });

  test("results, copies and remarks pass without a word", async () => {
    const others = {
      "dispatch.csv": "period,a,b\n1,50,0\n2,100,50",
      "actual.csv": "period,D\n1,51\n2,149",
      "generators old.csv": "id,bus,pMax,variableCost\na,A,90,10",
      "places.csv": "id,latitude,longitude\nA,1,2",
      "readme.csv": 'Made in "March\nby us',
      "blank.csv": "",
    };
    expect((await loadCase(save({ ...grid, ...others }))).notes).toBeUndefined();
  });
});

test("saving beside a table of another name does not repeat its note", async () => {
  const folder = folderWith({ ...grid, "batteries.csv": batteries });
  const system = await loadCase(folder);
  await saveCase(system, folder);
  expect(await loadCase(folder)).toEqual(system);
});

test("a table's workbook in a folder gets a note, unless its CSV file is there too", async () => {
  const workbooks = { "Storage.xlsx": "", "generators.xlsx": "", "results.xlsx": "", "~$links.xlsx": "" };
  expect((await loadCase(folderWith({ ...grid, ...workbooks }))).notes).toEqual([
    'The file "Storage.xlsx" looks like the table storage, but was not read. To use it, save it as storage.csv.',
  ]);
  for (const files of [{ "loads.csv": grid["loads.csv"] }, {}]) {
    expect(await refusal(() => loadCase(folderWith({ ...files, ...workbooks })))).toMatch("save it as generators.csv");
  }
});

test("so does one in a folder of PyPSA", async () => {
  const network = {
    "buses.csv": "name\nA",
    "generators.csv": "name,bus,p_nom\na,A,100",
    "loads.csv": "name,bus,p_set\nD,A,50",
  };
  const { notes } = await loadCase(
    folderWith({ ...network, "loads.xlsx": "", "loads-p_set.xlsx": "", "our.xlsx": "" }),
  );
  expect(notes).toEqual([
    expect.stringContaining("Only CSV files are read, so these were left out: loads-p_set.xlsx."),
  ]);
});
