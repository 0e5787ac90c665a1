import { expect, test } from "vitest";
import { box } from "../../../src";
import { DraftModel } from "../../../src/modelling";
import { edge } from "../../support/systems";

test("each family raises the cost as it should, and rows of one's own join them", async () => {
  const model = new DraftModel(edge("emergency-rating"), { uncertainty: box(0.1) });
  const cost = async () => (await model.solve()).objective;
  model.add("balance", "limits", "status", "ramps", "flows");
  expect(await cost()).toBeCloseTo(1650, 6);
  model.add("outages");
  expect(await cost()).toBeCloseTo(3450, 6);
  model.atMost("mine", model.output("Cheap", 1), 100);
  expect(await cost()).toBeCloseTo(4250, 6);
  expect(() => model.add("ramp")).toThrow('Did you mean "ramps"?');
});
