import { total } from "../../core/basics/lists";
import { addScaled } from "../../core/network/linear-system";
import type { Settings } from "../settings";
import type { Duals, Master, Response } from "./master";
import { Pricing } from "./pricing";
import type { Surplus } from "./resources";

/** A reduced cost above minus this is taken for round-off. */
const MIN_SAVING = 1e-5;

/** A column with a negative reduced cost. Without a surplus it is a resource that the master lacks. */
export interface NewColumn {
  surplus?: Surplus;
  response: Response;
  /** The most that this column alone can save. */
  saving: number;
}

/** The columns to add in one round, and an estimate of what all missing columns could save. */
export function findColumns(
  master: Master,
  duals: Duals,
  settings: Settings["decomposition"],
): { columns: NewColumn[]; saving: number } {
  const lists = [unusedResources(master, duals), ...groupMoves(master, duals)];
  const ofPlants = plantResponses(master, duals, settings.surcharge);
  const best = (columns: NewColumn[], count: number): NewColumn[] =>
    columns
      .filter(({ response }) => response.length > 0)
      .sort((one, other) => other.saving - one.saving)
      .slice(0, count);
  return {
    columns: [
      ...lists.flatMap((list) => best(list, settings.movesPerRound)),
      ...best(ofPlants, settings.responsesPerRound),
    ],
    saving: savingOf([...lists.flat(), ...ofPlants]),
  };
}

/** No set of columns can lower the master's objective by more than this. It gives the Lagrangian bound. */
export function maxSaving(master: Master, duals: Duals): number {
  return savingOf(
    [unusedResources(master, duals), ...groupMoves(master, duals), plantResponses(master, duals, 0)].flat(),
  );
}

function savingOf(columns: NewColumn[]): number {
  return total(columns.map(({ saving }) => saving));
}

function unusedResources({ data, ranges }: Master, { up }: Duals): NewColumn[] {
  return data.resources.flatMap(({ width }, resource): NewColumn | [] =>
    ranges.has(resource) || up[resource] <= MIN_SAVING
      ? []
      : { response: [[resource, 1]], saving: up[resource] * width },
  );
}

/** For each signal of several sources, its columns. Each moves one resource, so their reduced costs are simply listed. */
function groupMoves(master: Master, duals: Duals): NewColumn[][] {
  const { costs, weights, limits, balances, data } = master;
  const groups = data.surpluses.filter(({ isPlant }) => !isPlant);
  return groups.map((surplus) => {
    const net = costs.map((cost) => weights.forecast * surplus.atForecast * cost);
    for (const limit of limits) addScaled(net, limit.weights, -limit.groups.get(surplus)!.row.dual);
    master.surplusRows.get(surplus)!.forEach(({ dual }, island) => addScaled(net, balances[island].weights, -dual));
    return data.resources.flatMap(({ isAdjustable, band: { outer } }, resource): NewColumn | [] => {
      const [up, down] = [duals.up[resource] + net[resource], duals.down[resource] - net[resource]];
      if (!isAdjustable || Math.min(up, down) > -MIN_SAVING) return [];
      const saving = -Math.min(up, down) * (outer.upper - outer.lower);
      return { surplus, response: [[resource, up < down ? 1 : -1]], saving };
    });
  });
}

/**
 * At the same duals every plant would choose the same few resources, and a round would gain little. So each time that the
 * new responses claim a resource's whole width, its cost rises by a `surcharge`, as a share of the last saving. Only with
 * no surcharge are the savings exact.
 */
function plantResponses(master: Master, duals: Duals, surcharge: number): NewColumn[] {
  const { resources, surpluses } = master.data;
  const plants = surpluses.filter(({ isPlant }) => isPlant);
  if (plants.length === 0) return [];
  const pricing = new Pricing(master, duals, total(plants.map(({ atForecast }) => atForecast)) / plants.length);
  const claimed = new Float64Array(resources.length);
  return byPrice(plants, master, duals).flatMap((surplus) => {
    const [{ dual }] = master.surplusRows.get(surplus)!;
    const { cost, response = [] } = pricing.cheapest(surplus, dual - MIN_SAVING);
    for (const [resource, change] of surcharge > 0 ? response : []) {
      claimed[resource] += Math.abs(change) * surplus.width;
      if (claimed[resource] <= resources[resource].width) continue;
      claimed[resource] = 0;
      pricing.addCost(resource, surcharge * (dual - cost));
    }
    return cost < dual - MIN_SAVING ? { surplus, response, saving: surplus.width * (dual - cost) } : [];
  });
}

/** Plants with a similar locational price have similar responses, so in this order each takes few pivots. */
function byPrice(plants: Surplus[], { islandAt }: Master, { lines }: Duals): Surplus[] {
  const congestion = new Float64Array(islandAt.length);
  for (const [{ factors }, dual] of lines) if (dual > 0) addScaled(congestion, factors, dual);
  const busOf = ({ members: [{ bus }] }: Surplus): number => bus;
  return plants.sort((one, other) => congestion[busOf(one)] - congestion[busOf(other)] || busOf(one) - busOf(other));
}
