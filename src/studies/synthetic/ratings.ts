import type { Case, Line } from "../../core/case/types";
import { Network } from "../../core/network/network";
import { outageOf } from "../../core/network/outage";
import { between, type Random } from "./draws";
import { netLoad, safeDispatch, safeError, sharesOf } from "./safe-plan";

/** An emergency limit as a multiple of the normal one. */
const overload = 1.2;

/**
 * Rates every line so that the safe plan fits, after any outage and under any error. The part `congestion` of the
 * lines, those that the merit order strains most, get too little for it; the rest get room for it too.
 */
export function ratedLines(system: Case, congestion: number, random: Random): Line[] {
  const network = new Network(system);
  const periods = [...Array(system.periods).keys()];
  const flowsOf = (dispatch: (system: Case, period: number) => number[]): Float64Array[] =>
    periods.map((period) => network.flows(injections(system, network, dispatch(system, period), period)));
  const swings = flowSwings(system, network);
  const still = periods.map(() => new Float64Array(system.lines.length));
  const meritFlows = flowsOf(meritOrder);
  const [safe, merit, meritWithErrors] = neededRatings(network, [
    { flows: flowsOf(safeDispatch), swings },
    { flows: meritFlows, swings: still },
    { flows: meritFlows, swings },
  ]);
  const strain = (line: number): number => merit[line] - safe[line];
  const strained = [...system.lines.keys()].filter((line) => strain(line) > 2).sort((a, b) => strain(b) - strain(a));
  const tight = new Set(strained.slice(0, Math.ceil(congestion * system.lines.length)));
  return system.lines.map((line, index) => {
    const [part, margin] = [between(random, 0.1, 0.5), between(random, 1.15, 1.6)];
    const limit = tight.has(index)
      ? Math.ceil(safe[index] + part * strain(index))
      : 25 * Math.ceil((margin * Math.max(safe[index], meritWithErrors[index], 40)) / 25);
    return { ...line, limit, emergencyLimit: Math.ceil(overload * limit) };
  });
}

/** The cheapest units at full output, whatever the grid and the minimums say. */
function meritOrder(system: Case, period: number): number[] {
  const outputs = system.generators.map(() => 0);
  let left = netLoad(system, period);
  for (const [index, unit] of [...system.generators.entries()].sort((a, b) => a[1].variableCost - b[1].variableCost)) {
    outputs[index] = Math.min(unit.pMax, left);
    left -= outputs[index];
  }
  return outputs;
}

function injections(system: Case, network: Network, outputs: number[], period: number): Float64Array {
  const injection = new Float64Array(system.buses.length);
  system.generators.forEach(({ bus }, unit) => (injection[network.bus(bus)] += outputs[unit]));
  for (const { bus, forecast } of system.renewables) injection[network.bus(bus)] += forecast[period];
  for (const { bus, forecast } of system.loads) injection[network.bus(bus)] -= forecast[period];
  return injection;
}

/** For each period and line, the most that errors move the flow of the intact grid under the safe plan. */
function flowSwings(system: Case, network: Network): Float64Array[] {
  const errors = Array.from({ length: system.periods }, (_, period) => {
    const error = new Float64Array(system.buses.length);
    for (const { bus, forecast } of system.renewables) error[network.bus(bus)] += safeError.plants * forecast[period];
    for (const { bus, forecast } of system.loads) error[network.bus(bus)] += safeError.loads * forecast[period];
    return error;
  });
  const response = new Float64Array(system.buses.length);
  sharesOf(system.generators).forEach((share, unit) => (response[network.bus(system.generators[unit].bus)] += share));
  const responseFlows = network.flows(response);
  return errors.map((error) =>
    responseFlows.map((responseFlow, line) => {
      const factors = network.ptdf(line);
      let swing = 0;
      for (let bus = 0; bus < error.length; bus++) swing += Math.abs(factors[bus] - responseFlow) * error[bus];
      return swing;
    }),
  );
}

/** For each dispatch, a normal limit of each line that suffices in every period, intact and after any one outage. */
function neededRatings(
  network: Network,
  dispatches: { flows: Float64Array[]; swings: Float64Array[] }[],
): Float64Array[] {
  const lines = [...network.lines.keys()];
  const peaks = dispatches.map(({ flows, swings }) =>
    Float64Array.from(lines, (line) =>
      flows.reduce((most, flow, period) => Math.max(most, Math.abs(flow[line]) + swings[period][line]), 0),
    ),
  );
  const needed = peaks.map((peak) => peak.slice());
  for (const lost of lines) {
    const shares = outageOf(network, [lost])?.shares[0] ?? [];
    dispatches.forEach(({ flows, swings }, dispatch) => {
      const [peak, need] = [peaks[dispatch], needed[dispatch]];
      for (let line = 0; line < shares.length; line++) {
        const share = shares[line];
        // Most outages are too far away to matter in any period.
        if (peak[line] + Math.abs(share) * peak[lost] <= overload * need[line]) continue;
        flows.forEach((flow, period) => {
          const swing = swings[period][line] + Math.abs(share) * swings[period][lost];
          need[line] = Math.max(need[line], (Math.abs(flow[line] + share * flow[lost]) + swing) / overload);
        });
      }
    });
  }
  return needed;
}
