import { describe, expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { refusal } from "../support/cases";
import { forms } from "./table-forms";

const tables = {
  generators: "id,bus,pMax,variableCost,fixedCost,startupCost,shutdownCost\nG,A,100,10,1,2,3",
  loads: "id,bus,sheddingCost\nD,B,900",
  lines: "id,from,to,reactance,overloadCost\nL,A,B,1,800",
  renewables: "id,bus,kind,curtailmentCost\nW,A,wind,4",
  storage: "id,bus,maxEnergy,initialEnergy,maxCharge,maxDischarge,chargeCost,dischargeCost\nS,A,9,0,1,1,5,6",
  costSteps: "unit,above,cost\nG,60,20",
  startupSteps: "unit,after,cost\nG,5,30",
  forecast: "period,D,W\n1,50,5",
};
const spellings = {
  MWh: ["$/MWh", "EUR per MWh", "R$/MW-h", "MWh"],
  hour: ["$/h", "USD / hr", "per hour"],
  start: ["$/start", "€ per start-up"],
  stop: ["$/stop", "COP/shutdown"],
};
const neverRight = ["kWh", "$/kWh", "¢/MWh", "k$", "$/MW", "$/day", "$/MMBtu"];

const costs: [keyof typeof tables, string, keyof typeof spellings][] = [
  ["generators", "variableCost", "MWh"],
  ["generators", "fixedCost", "hour"],
  ["generators", "startupCost", "start"],
  ["generators", "shutdownCost", "stop"],
  ["loads", "sheddingCost", "MWh"],
  ["lines", "overloadCost", "MWh"],
  ["renewables", "curtailmentCost", "MWh"],
  ["storage", "chargeCost", "MWh"],
  ["storage", "dischargeCost", "MWh"],
  ["costSteps", "cost", "MWh"],
  ["startupSteps", "cost", "start"],
];

// Both forms share the reading of headers, so one column shows that a workbook hands them over.
describe.each(forms)("in %s", (form, save) => {
  test.each(form === "a workbook" ? costs.slice(0, 1) : costs)(
    "in %s, %s is a cost per %s",
    async (table, column, per) => {
      const load = (header: string) => {
        const changed = { ...tables, [table]: tables[table].replace(`,${column}`, `,${header}`) };
        const files = Object.entries(changed).map(([name, text]) => [`${name}.csv`, text]);
        return loadCase(save({ ...Object.fromEntries(files), "about.csv": "field,value\nname,costs" }));
      };
      const plain = await load(column);
      for (const unit of ["$", "USD", ...spellings[per]]) expect(await load(`${column} (${unit})`)).toEqual(plain);
      const others = Object.entries(spellings).flatMap(([key, units]) => (key === per ? [] : units));
      for (const unit of [...others, ...neverRight]) {
        expect(await refusal(() => load(`${column} [${unit}]`))).toContain(
          `"${unit}" is not plain currency per ${per}`,
        );
      }
    },
  );
});
