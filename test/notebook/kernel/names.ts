import { createContext, runInContext } from "node:vm";
import { expect, test } from "vitest";
import { randomStream } from "../../../src/core/basics/random";
import { run, interrupted } from "./support";

/** Statements as a cell has them, each beside the same in a plain program whose declarations are all `var`. */
function statementsOf(seed) {
  const random = randomStream(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const [numbers, functions, [Class]] = [["a", "b", "c"], ["f", "g"], ["K"]].map((list) => list.map((n) => n + seed));
  const simple = () => pick([pick(numbers), pick(numbers), String(pick([1, 2, 3, 5, 7]))]);
  const sum = () => `(${simple()} ${pick(["+", "-", "* 2 +"])} ${simple()}) % 97`;
  const value = () => pick([sum(), sum(), `${pick(functions)}(${simple()})`, `new ${Class}().read()`]);
  const same = (text) => [text, text];
  const declared = (rest) => [`${pick(["const", "let", "var"])} ${rest}`, `var ${rest}`];
  const named = (word, name, rest) => [`${word} ${name}${rest}`, `var ${name} = ${word} ${rest};`];
  const makeClass = () => named("class", Class, ` { own = ${sum()}; read() { return this.own + ${simple()}; } }`);
  const makeFunction = (name) => {
    const [parameter, changed] = [pick([...numbers, "x"]), pick(numbers)];
    const body = `{ ${pick(["", `${changed}++;`])} return ${parameter} + ${sum()}; }`;
    return pick([named("function", name, `(${parameter}) ${body}`), declared(`${name} = (${parameter}) => ${body};`)]);
  };
  const change = (x, y) =>
    pick([
      () => declared(`${x} = ${value()};`),
      () => declared(`${x} = ${value()}, ${y} = ${x} + 1;`),
      () => declared(`{ ${x}, key: ${y} = ${x} } = { ${x}: ${value()}, key: ${pick(["undefined", y])} };`),
      () => declared(`[${x}, ${y}] = new Set([${sum()}, 1000]);`),
      () => declared(`${x} = await Promise.resolve(${value()});`),
      () => same(`${x} ${pick(["=", "+=", "||="])} ${value()};`),
      () => same(`[${x}, ${y}] = [${y}, ${x}];`),
      () => same(`({ ${x} } = { ${y}, ${x}: ${value()} } as never as { ${x}: number });`),
      () => same(`{ let ${x} = 50; ${y} = ${x} + ${value()}; }`),
      () => same(`for (${pick(["var", "const", ""])} ${x} of [1, 2]) ${y} += ${x};`),
      () => same(`try { throw 3; } catch (${x}) { ${y} = ${x}; }`),
    ])();
  const cell = () => {
    // A function comes first, since one that comes later is hoisted in a cell and not as a `var`.
    const first = pick([() => [], () => [makeFunction(pick(functions))], () => [makeClass()]])();
    const rest = [0, 1, 2].map(() => change(...pick([numbers, numbers.toReversed(), numbers.slice(1)])));
    const statements = [...first, ...rest];
    if (random() < 0.3) {
      // Ahead of everything at times, so that functions and classes are not reached either.
      statements.splice(pick([0, 1, 2, 3]), 0, same(`if (Math.PI) throw new Error("stop");`));
    }
    return statements;
  };
  const start = [...numbers.map((name) => declared(`${name} = 1;`)), ...functions.map(makeFunction), makeClass()];
  const state = `JSON.stringify([${numbers}, ${functions.map((name) => `${name}(1)`)}, new ${Class}().read()])`;
  return { cells: [start, ...Array.from({ length: 8 }, cell)], state };
}

test.each([1, 2, 3, 4, 5, 6])("cells agree with one program of `var` declarations (seed %i)", async (seed) => {
  const { cells, state } = statementsOf(seed);
  const program = createContext();
  const story = [];
  for (const statements of cells) {
    const cell = `${statements.map(([typed]) => typed).join("\n")}\nvoid 0;`;
    story.push(cell);
    const plain = statements.map(([, each]) => each.replace(/await Promise.resolve| as never as {[^}]*}/, ""));
    let expected = /^$/;
    try {
      runInContext(plain.join("\n"), program);
    } catch {
      expected = /^Error: stop/;
    }
    expect(await run(cell), story.join("\n// next cell\n")).toMatch(expected);
    expect(await run(state), story.join("\n// next cell\n")).toBe(runInContext(state, program));
  }
});

test.each([
  [
    "a name that hides a global leaves it to libraries",
    ["const URL = 2;", "[{ URL }.URL, typeof globalThis.URL]"],
    "[ 2, 'function' ]",
  ],
  [
    "an import is a name like any other",
    [`import { sep } from "node:path"; const both = () => sep + sep;`, `const sep = "x";`, "both()"],
    "xx",
  ],
  [
    "every form of import binds",
    [
      `import path, * as all from "node:path"; import { join as glue, ParsedPath } from "node:path";`,
      "const p: ParsedPath = null; [path.join, all.join, (await import('node:path')).default.join].every((each) => each === glue)",
    ],
    "true",
  ],
  [
    "a function is hoisted, and keeps its name",
    [
      "const early = late(); function late() { return 1; } const arrow = () => 2;",
      "[early, late.name, arrow.name].join()",
    ],
    "1,late,arrow",
  ],
  ["a call has no `this`", ["function own() { 'use strict'; return this; }", "typeof own()"], "undefined"],
  [
    "a class can use itself as it is made",
    [
      "class Dot { static zero = Dot.at(0); static at(x) { return new Dot(x); } constructor(readonly x: number) {} }",
      "Dot.zero",
    ],
    "Dot { x: 0 }",
  ],
  [
    "enums and namespaces last",
    ["enum Side { Up, Down } namespace Units { export const mw = 3; }", "Side[1] + Units.mw"],
    "Down3",
  ],
  ["a bare `let` clears its name", ["let best = 3;", "let best;", "String(best)"], "undefined"],
  [
    "a constant may be compared with its later value",
    ["const level = 0.1;", "void (level = 0.2);", "level === 0.2"],
    "true",
  ],
  ["a constant keeps its exact type", [`const side = "up"; const take = (word: "up") => word;`, "take(side)"], "up"],
  [
    "a local may be called `exports`",
    ["const flow = 1; function net(exports) { return exports - flow; }", "net(3)"],
    "2",
  ],
  [
    "labels and keys are not names",
    ["const outer = 1;", "outer: for (;;) break outer; ({ outer: 2 }).outer + outer"],
    "3",
  ],
  ["`for await` works", ["let seen = 0; for await (const each of [1, Promise.resolve(2)]) seen += each;", "seen"], "3"],
  [
    "`export` does no harm",
    ["export const shared = 1; export function twice() { return 2 * shared; }", "twice()"],
    "2",
  ],
  ["tslab's own display is there", [`import * as tslab from "tslab";`, "typeof tslab.display.html"], "function"],
])("%s", async (_, cells, expected) => {
  expect(await run(...cells)).toBe(expected);
});

test.each([
  ["{ const inner = 1; inner = 2; }", /constant/],
  ["console.log(unborn); const unborn = 1;", /before its declaration/],
  [`const count = 1; count === "1"`, /no overlap/],
  ["function slow() { await 1; }", /only allowed within async/],
])("this is still a mistake: %s", async (cell, message) => {
  expect(await run(cell)).toMatch(message);
});

test("a name that was not reached keeps its value and its type, and a new one is undefined", async () => {
  await run("const kept = 1, changed = 1;");
  await run(`const changed = "new"; JSON.parse("{"); const kept = "text"; const unreached = 2;`);
  expect(await run("[kept.toFixed(1), changed.toUpperCase(), typeof unreached].join()")).toBe("1.0,NEW,undefined");
});

test("an interrupted cell does not go on when what it awaited comes", async () => {
  await run(`const answer = "old"; let release, steps = 0;`);
  const waiting = `new Promise<string>((resolve) => { release = resolve; console.log("waiting"); })`;
  for (const cell of [`const answer = await ${waiting};`, `for await (const word of [${waiting}]) answer = word;`]) {
    expect(await interrupted(`steps++;\n${cell}\nsteps += 100;`)).toMatch(/Interrupted.*line 2/s);
    expect(await run(`release("new"); await new Promise(setImmediate); answer`)).toBe("old");
  }
  expect(await run("steps")).toBe("2");
});
