import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkCase } from "../../src/core/case/check-case";
import { loadCase } from "../../src/formats/load-case";
import { saveCase } from "../../src/formats/save-case";
import { randomStream } from "../../src/core/basics/random";
import { awkward, folderWith, refusal, small, smallCsv } from "../support/cases";
import { forms } from "./table-forms";

const typed = {
  ...smallCsv,
  "about.csv": "field,value\nname,small\nPeriod hours,0.5\nreserveDown (MW),5\n",
  "Cost steps.csv": "Unit,Above (MW),Cost ($/MWh)\nG2,20,35\nRío Frío 2,100,12\nG2,40,50\n",
  "startup_steps.csv": "id,after,cost\nG2,4,90\n",
  "forced.csv": "period,G2\n1,on\n2,\n3,0\n",
  "reserve.csv": "period,Up\n1,1\n2,2\n3,3\n",
  "storage.csv": "id,bus,maxEnergy (MWh),initialEnergy,maxCharge,maxDischarge\nB,2,40,10,5,6\n",
  "contingencies.csv": "line\nAB\n",
};

describe.each(forms)("typed into %s", (_, save) => {
  test("every table is read", async () => {
    const [first, second] = small.generators;
    expect(await loadCase(save(typed))).toStrictEqual(
      checkCase({
        ...small,
        periodHours: 0.5,
        generators: [
          { ...first, costSteps: [{ above: 100, cost: 12 }] },
          {
            ...second,
            forced: [1, null, 0],
            costSteps: [
              { above: 20, cost: 35 },
              { above: 40, cost: 50 },
            ],
            startupSteps: [{ after: 4, cost: 90 }],
          },
        ],
        storage: [{ id: "B", bus: "2", maxEnergy: 40, initialEnergy: 10, maxCharge: 5, maxDischarge: 6 }],
        reserve: { up: [1, 2, 3], down: 5 },
        contingencies: [["AB"]],
      }),
    );
  });

  test.each<[keyof typeof typed, string, string, string]>([
    ["Cost steps.csv", "40,50", "40,33", 'row 4, column "Cost ($/MWh)": 33 is below the cost of the step before'],
    ["Cost steps.csv", "G2,40", "G3,40", 'row 4, column "Unit": unknown unit "G3"'],
    ["Cost steps.csv", "40,50", ",50", 'row 4, column "Above (MW)": a value is required'],
    ["startup_steps.csv", "after", "aftr", 'Did you mean "after"?'],
    ["forced.csv", "3,0", "3,maybe", 'row 4, column "G2": "maybe" must be 1 (on)'],
    ["forced.csv", "on\n2,\n3,0", "0\n2,1\n3,", 'row 3, column "G2": the unit is forced on, but'],
    ["forced.csv", "3,0\n", "", "has 2 periods, but"],
    ["forced.csv", "1,on\n2,\n3,0", "2,\n3,\n4,1", 'begins at "2", but'],
    ["forced.csv", "G2", "G3", "no unit has this id"],
    ["reserve.csv", "2,2", "2,-2", 'row 3, column "Up": -2 must not be negative'],
    ["reserve.csv", "Up", "down", "is also given in the table about"],
    ["storage.csv", "(MWh)", "(kWh)", 'the unit "kWh" is not MWh'],
    ["storage.csv", "40,10", "40,50", 'row 2, column "initialEnergy": 50 MWh must lie between'],
    ["contingencies.csv", "AB", "AB\nAC", 'row 3, column "line": unknown line "AC"'],
    ["about.csv", "Period hours,0.5", "Period hours (min),30", 'row 3, column "value": the unit "min" is not hours'],
    ["about.csv", "0.5", "half", '"half" is text'],
  ])("%s with %j as %j", async (name, from, to, message) => {
    const text = await refusal(() => loadCase(save({ ...typed, [name]: typed[name].replace(from, to) })));
    expect(text).toContain(message);
    expect(text).not.toContain("\n");
  });
});

function randomCase(seed: number) {
  const random = randomStream(seed);
  const anyOf = <Item>(...items: Item[]) => items[Math.floor(random() * items.length)];
  const maybe = <Item>(item: Item) => anyOf(item, undefined);
  const number = () => Number((1 + 9 * random()).toPrecision(anyOf(1, 4, 17)));
  const series = <Item>(draw: () => Item) => Array.from({ length: 1 + (seed % 3) }, draw);
  const ids = ["period", "# a b", "up", "1", "=G", "hour", "G (kW)", "note"].sort(() => random() - 0.5);
  const generators = ids.slice(0, 3).map((id) => ({
    ...{ id, bus: "3", pMin: -number(), pMax: number(), variableCost: -number(), minUp: 0, minDown: 0 },
    costSteps: maybe([
      { above: -number(), cost: number() },
      { above: number(), cost: 10 + number() },
    ]),
    startupSteps: maybe([{ after: number(), cost: number() }]),
    forced: maybe(
      anyOf<unknown>(
        0,
        1,
        series(() => anyOf(0, 1, null)),
      ),
    ),
    quick: maybe(anyOf(true, false)),
  }));
  const amount = () => maybe(anyOf<unknown>(number(), series(number)));
  return checkCase({
    ...{ name: "0,5", buses: awkward.buses, generators, periods: 1 + (seed % 3) },
    periodHours: maybe(anyOf(1, 1 / 12, 1.234, 24)),
    lines: awkward.lines.map((line) => ({ ...line, overloadCost: maybe(number()) })),
    loads: ids
      .slice(3, anyOf(3, 4, 6))
      .map((id) => ({ id, bus: "3", forecast: series(number), sheddingCost: maybe(number()) })),
    storage: maybe([
      {
        id: ids[7],
        bus: "007",
        maxEnergy: 10 + number(),
        initialEnergy: number(),
        finalEnergy: maybe(0),
        maxCharge: 0,
        maxDischarge: number(),
        chargeEfficiency: 1 / number(),
      },
    ]),
    reserve: { up: amount(), down: amount() },
    contingencies: maybe(anyOf([], [["TRUE"]], [["1e3", "-L"], ["1e3"], ["1e3"]])),
  } as never);
}

// Each case is saved over the one before, so no table may linger.
test.each(["a.json", "a.xlsx", "a"])("%s gives back every field", async (name) => {
  const path = join(folderWith(), name);
  for (let seed = 0; seed < 30; seed++) {
    await saveCase(randomCase(seed), path);
    expect(await loadCase(path)).toStrictEqual(randomCase(seed));
  }
});

test("a table that the saved case lacks is set aside, and none is added", async () => {
  const folder = folderWith({ "Storage.csv": typed["storage.csv"] });
  await saveCase(small, folder);
  const usual = ["about", "buses", "forecast", "generators", "lines", "loads", "renewables"];
  expect(readdirSync(folder).sort()).toEqual(["Storage.csv.old", ...usual.map((name) => `${name}.csv`)]);
});
