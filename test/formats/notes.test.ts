import { expect, test, vi } from "vitest";
import { box, largestTheta, thetaSweep } from "../../src";
import { Notes } from "../../src/formats/notes";
import { solved, twoUnits } from "../support/systems";

function notesOf(...added) {
  const notes = new Notes("Tool");
  for (const [sentence, name, importance] of added) notes.add(sentence, name, importance);
  return notes.list();
}

test("notes come in order of importance, and the first says that the optimum may differ", () => {
  expect(
    notesOf(
      ["Renamed", "a", "information"],
      ["Firm", "b", "caution"],
      ["Chords", "c", "approximated"],
      ["Lost", "d"],
      ["Lost", "e"],
    ),
  ).toEqual([
    "Lost: d, e. Because of this and the next note, the optimum may differ from that of Tool.",
    "Chords: c.",
    "Firm: b.",
    "For information: Renamed: a.",
  ]);
  expect(notesOf(["Firm", "b", "caution"])).toEqual(["Firm: b."]);
});

test("no amount of bookkeeping hides a change", () => {
  const columns = Array.from({ length: 60 }, (_, index) => [`Column ${index}`, "a", "information"]);
  const notes = notesOf(...columns, ["Lost", "d"]);
  expect(notes[0]).toBe("Lost: d. Because of this, the optimum may differ from that of Tool.");
  expect(notes.at(-1)).toBe("For information: 11 more notes on the file are not shown.");
});

test("a plan lists its own warnings after the case's notes and before the bookkeeping", async () => {
  const system = { ...twoUnits([1000]), notes: ["For information: Renamed.", "Lost."] };
  system.loads[0].sheddingCost = 1000;
  expect((await solved(system)).warnings).toEqual([
    "Lost.",
    expect.stringContaining("sheds"),
    "For information: Renamed.",
  ]);
});

test("a θ for a kind that nothing has gets a warning, also where the result is no plan", async () => {
  const [system, uncertainty] = [twoUnits([50]), box({ wind: 0.2, demand: 0.1 })];
  const warning = expect.stringContaining('θ names "wind", but nothing is of that kind');
  expect((await solved(system, { uncertainty })).warnings).toEqual([warning]);
  const emit = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  await largestTheta(system, { uncertainty, step: 1 });
  await thetaSweep(system, { uncertainty, levels: [0.1], workers: 1 });
  expect(emit.mock.calls).toEqual([[warning], [warning]]);
  emit.mockRestore();
});
