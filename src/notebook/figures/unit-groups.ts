import { total } from "../../core/basics/lists";
import type { Case, Generator } from "../../core/case/types";
import { fuelColours, OTHER_COLOUR, UNIT_COLOURS, unitColour } from "./palette";
import { grouped, label } from "./style";

/** Units that a figure draws as one. */
export interface UnitGroup {
  /** Plotly's text. */
  name: string;
  ids: string[];
  color: string;
}

/** A few units stay apart. More are grouped by fuel, or by cost if none has a fuel, with the cheapest group first. */
export function unitGroups({ generators }: Case): UnitGroup[] {
  if (generators.length <= UNIT_COLOURS.length) {
    return generators.map(({ id }, index) => ({ name: label(id), ids: [id], color: unitColour(index) }));
  }
  return generators.some(({ fuel }) => fuel) ? byFuel(generators) : byCost(generators);
}

/** The fuels with the most capacity each get a colour. The remaining units form one last group. */
function byFuel(units: Generator[]): UnitGroup[] {
  const withFuel = units.filter(({ fuel }) => fuel);
  const largest = [...grouped(withFuel, ({ fuel }) => fuel)]
    .map(([fuel, members]) => ({
      fuel,
      ids: members.map(({ id }) => id),
      capacity: total(members.map(({ pMax }) => pMax)),
      meanCost: total(members.map(({ variableCost }) => variableCost)) / members.length,
    }))
    .sort((one, other) => other.capacity - one.capacity)
    .slice(0, UNIT_COLOURS.length);
  const colours = fuelColours(largest.map(({ fuel }) => fuel));
  const groups = largest
    .sort((one, other) => one.meanCost - other.meanCost)
    .map(({ fuel, ids }) => ({ name: label(fuel), ids, color: colours.get(fuel)! }));
  const rest = units.filter(({ fuel = "" }) => !colours.has(fuel)).map(({ id }) => id);
  return rest.length > 0 ? [...groups, { name: "remaining units", ids: rest, color: OTHER_COLOUR }] : groups;
}

function byCost(units: Generator[]): UnitGroup[] {
  const merit = units
    .map(({ id, variableCost, costSteps, extraCost = [0] }) => ({
      id,
      lowest: variableCost + Math.min(...extraCost),
      highest: (costSteps?.at(-1)?.cost ?? variableCost) + Math.max(...extraCost),
    }))
    .sort((one, other) => one.lowest - other.lowest);
  const tiers = grouped(merit, (unit) => Math.floor((5 * merit.indexOf(unit)) / merit.length));
  return [...tiers.values()].map((tier, index) => {
    const ends = [tier[0].lowest, Math.max(...tier.map(({ highest }) => highest))];
    const costs = new Set(ends.map((cost) => Number(cost.toPrecision(3))));
    const who = tier.length === 1 ? label(tier[0].id) : `${tier.length} units`;
    return { name: `${who}, ${[...costs].join("–")} $/MWh`, ids: tier.map(({ id }) => id), color: unitColour(index) };
  });
}
