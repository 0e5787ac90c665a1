import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { checkCase } from "../../src/core/case/check-case";
import { InputError } from "../../src/core/input/input-error";
import { loadCase } from "../../src/formats/load-case";
import { randomStream } from "../../src/core/basics/random";
import { awkward, fileWith, folderWith, smallCsv, smallMatpower } from "../support/cases";

type Random = () => number;
const anyOf = <Item>(random: Random, items: Item[]) => items[Math.floor(random() * items.length)];
const scraps = [
  ..."\",;\t\n[]{}()%'-.09<>\0é",
  "",
  "1e999",
  "NaN",
  "null",
  "__proto__",
  "constructor",
  "...",
  "99999999",
];

function damaged(content: string | Uint8Array, random: Random) {
  let bytes = Buffer.from(content);
  for (let edits = 1 + Math.floor(3 * random()); edits > 0; edits--) {
    const start = Math.floor(random() * bytes.length);
    const end = start + anyOf(random, [0, 1, 1, 2, 5, 30, 1000]);
    bytes = Buffer.concat([bytes.subarray(0, start), Buffer.from(anyOf(random, scraps)), bytes.subarray(end)]);
  }
  return bytes;
}

function damagedMember(files: Record<string, string | Uint8Array>, random: Random) {
  const name = anyOf(random, Object.keys(files));
  return { ...files, [name]: damaged(files[name], random) };
}

function damagedObject(random: Random) {
  const copy = structuredClone(awkward);
  const values = [
    undefined,
    null,
    NaN,
    -1,
    0,
    1e300,
    "",
    "3",
    true,
    [],
    [[]],
    [null],
    {},
    Object.create(null),
    1n,
    Symbol(),
    Date,
  ];
  let holder = copy;
  for (;;) {
    const key = anyOf(random, Object.keys(holder));
    if (typeof holder[key] === "object" && random() < 0.8) holder = holder[key];
    else {
      holder[key] = anyOf(random, values);
      return copy;
    }
  }
}

const workbook = readFileSync(join(__dirname, "saved/awkward.xlsx"));

test.each<[string, number, (random: Random) => Parameters<typeof loadCase>[0]]>([
  ["objects", 1500, damagedObject],
  ["JSON", 300, (random) => fileWith("a.json", damaged(JSON.stringify(awkward), random))],
  ["CSV", 200, (random) => folderWith(damagedMember(smallCsv, random))],
  ["MATPOWER", 500, (random) => fileWith("a.m", damaged(smallMatpower, random))],
  ["archives", 40, (random) => fileWith("a.xlsx", damaged(workbook, random))],
  [
    "sheets",
    120,
    (random) => fileWith("a.xlsx", zipSync(damagedMember(unzipSync(workbook), random) as never, { level: 0 })),
  ],
])("damaged %s load as a sound case or fail with an InputError", async (_, runs, make) => {
  let refused = 0;
  for (let seed = 0; seed < runs; seed++) {
    const outcome = await loadCase(make(randomStream(seed))).catch((error) => error);
    if (outcome instanceof InputError) refused++;
    else if (outcome instanceof Error) throw outcome;
    else expect(checkCase(JSON.parse(JSON.stringify(outcome)))).toStrictEqual(outcome);
  }
  expect(refused).toBeGreaterThan(runs / 10);
});
