import { expect, test } from "vitest";
import { randomStream } from "../../src/core/basics/random";
import { InputError } from "../../src/core/input/input-error";
import { parseJson } from "../../src/formats/parse-json";

test.each([
  ['{"a": [1,\n 2,, 3]}', 'line 2, column 4: is not valid JSON (value expected at ",").'],
  ['{"a": 1,,\n "b": 2}', "line 1, column 9: is not valid JSON"],
  ['{"a":\n  , "b": 2}', 'line 2, column 3: is not valid JSON (value expected at ",").'],
  ['{"a": }', "line 1, column 7: is not valid JSON"],
  ['{"a": [,1]}', "line 1, column 8: is not valid JSON"],
  ['{"a": [1,]}', "line 1, column 10: is not valid JSON"],
  ['{"a" 1}', "line 1, column 6: is not valid JSON (colon expected"],
  ['{"a b": "NaN",\n "c": [NaN]}', 'line 2, column 8: is not valid JSON (invalid symbol at "NaN").'],
  ["{\n// note\n}", "line 2, column 1: is not valid JSON"],
  ["{'a': 1}", "line 1, column 2: is not valid JSON"],
  ['{"a": [1,\n2', "line 2, column 2: is not valid JSON (close bracket expected at the end of the file)."],
  ["", "line 1, column 1: is not valid JSON"],
  ['{"a": {"a": 1}, "b": [{"a": 1}],\n "\\u0061": 2}', 'line 2, column 2: the key "a" is repeated.'],
  ["[".repeat(1e5), "is nested more than 1000 levels deep."],
])("bad JSON %# is refused with its place", (text, message) => {
  expect(() => parseJson(text, "a.json")).toThrow(message);
});

test("accepts exactly the texts that JSON.parse accepts", () => {
  const scraps = [...'{}[]",:\\/ \t\n\v\f\u00a0\u2028\ufeff\0-+.0e1uE', "", "true", "null", "\\u00e9"];
  const random = randomStream(1);
  const below = (count) => Math.floor(random() * count);
  const sound = '{"first": [-0.5e+3, 10, true, null], "other": {"text": "a\\n\\u00e9"}}';
  for (let run = 0; run < 5000; run++) {
    const at = below(sound.length + 1);
    const text = sound.slice(0, at) + scraps[below(scraps.length)] + sound.slice(at + below(3));
    let expected;
    try {
      expected = JSON.parse(text);
    } catch {
      expect(() => parseJson(text, "a.json"), text).toThrow(InputError);
      continue;
    }
    expect(parseJson(text, "a.json")).toEqual(expected);
  }
});
