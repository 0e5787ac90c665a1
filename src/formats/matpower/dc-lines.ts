import { linkDevice, linkOrDevice, type OtherLink, unlimited } from "../links";
import type { Reading, TableRow } from "../reading";
import { dcline } from "./columns";
import { curveOf } from "./curve";
import type { MatrixRow } from "./parse";

/** A row of `dcline`. It delivers its flow less LOSS0 + LOSS1 · flow, whichever way that runs. */
export function dcLineOf({ number, values }: MatrixRow, costs: MatrixRow[], { problems, notes }: Reading): TableRow {
  const id = `DC${number}`;
  const [from, to] = [dcline.F_BUS, dcline.T_BUS].map((column) => String(values[column]));
  const [fixedLoss, efficiency] = [values[dcline.LOSS0], 1 - values[dcline.LOSS1]];
  // MATPOWER applies a negative limit at the "to" end, which is then the one that sends.
  const atFromEnd = (limit: number): number => (limit < 0 && efficiency > 0 ? (limit + fixedLoss) / efficiency : limit);
  const [min, max] = [dcline.PMIN, dcline.PMAX].map((column) => {
    if (Number.isFinite(values[column])) return [atFromEnd(values[column])];
    notes.add(`A DC line's limit of Inf became ${unlimited} MW`, id, "information");
    return [Math.sign(values[column]) * unlimited];
  });
  const curve = costs.length > 0 ? curveOf(costs[number - 1], max[0] > min[0], problems) : undefined;
  if (curve && !curve.line) notes.add("Costs of DC lines were left out unless they are a polynomial of degree 1", id);
  const { fixedCost = 0, variableCost = 0 } = curve?.line ?? {};
  const link: OtherLink = { id, from, outputs: [[to, efficiency]], min, max, cost: [variableCost] };
  let read = linkOrDevice(link);
  if (fixedLoss !== 0 || fixedCost !== 0) {
    const inService = { min: 1, max: 1, cost: fixedCost, injects: { [to]: -fixedLoss }, timing: "ahead" };
    read = ["devices", { id, decisions: { ...linkDevice(link).decisions, inService } }];
  }
  if (read[0] === "devices")
    notes.add("DC lines whose limits, losses or costs no link can hold became devices", id, "information");
  return read;
}
