import { checkCase } from "../../core/case/check-case";
import type { Case, CaseInput } from "../../core/case/types";
import { checkerOf } from "../../core/input/checker";
import { evaluate } from "../../core/plan/evaluate";
import type { Plan } from "../../core/plan/types";
import type { Errors } from "../../core/problem/types";
import type { Figure } from "../figure";
import { deviceLayers } from "./device-layers";
import { FRAME_NAMES, framed, frameOf, type FrameOptions } from "./frame";
import { faded, kindColour, palette, UNIT_COLOURS, unitColour } from "./palette";
import {
  axis,
  DASHES,
  edgesOf,
  grouped,
  label,
  periodAxis,
  periodsOf,
  steps,
  styled,
  totalOf,
  type Trace,
} from "./style";

/** Total demand, each kind of plant, and the net load that is left for the units. */
export function forecasts(input: CaseInput, options: FrameOptions | number = {}): Figure {
  const system = checkCase(input);
  const frame = frameOf("forecasts", options);
  const { periods, renewables, loads } = system;
  const total = (rows: { forecast: number[] }[]): number[] =>
    totalOf(
      rows.map(({ forecast }) => forecast),
      periods,
    );
  const [demand, renewable] = [total(loads), total(renewables)];
  const curve = (name: string, y: number[], color: string, dash: string): Trace => ({
    x: periodsOf(periods),
    y,
    name: label(name),
    mode: periods > 1 ? "lines" : "markers",
    line: { color, dash, width: 2.5 },
  });
  const kinds = [...grouped(renewables, ({ kind }) => kind)].map(([kind, plants], place) =>
    curve(kind, total(plants), kindColour(kind), kindColour(kind) === palette.grey ? DASHES[place % 4] : "solid"),
  );
  const net = curve(
    "net load",
    demand.map((power, t) => power - renewable[t]),
    palette.ink,
    "dash",
  );
  const ofLoads = loads.length > 0 ? [curve("demand", demand, palette.ink, "solid"), net] : [];
  const figure = styled("Forecasts", [...ofLoads, ...kinds], {
    xaxis: periodAxis(system),
    yaxis: axis("Power (MW)", { rangemode: "tozero" }),
    height: 360,
  });
  return framed(figure, frame);
}

/**
 * Who serves the demand, as planned or under some `errors`. What devices take, and what links lose, lies below zero. Many units are grouped by their
 * cost of energy.
 */
export function dispatch(plan: Plan, options: FrameOptions & { errors?: Errors } = {}): Figure {
  checkerOf("dispatch", options, ["errors", ...FRAME_NAMES]).finish();
  const { units, plants, loads, devices } = evaluate(plan, { errors: options.errors });
  const system = checkCase(plan.case);
  const x = periodsOf(system.periods);
  const outputs = grouped([...units, ...plants], (row) => ("unit" in row ? row.unit : row.plant));
  const line = { color: "white", width: x.length > 48 ? 0 : 0.5 };
  const bar = (name: string, y: number[], color: string): Trace => ({
    type: "bar",
    x,
    y,
    width: 1,
    name,
    marker: { color, line },
  });
  const summed = <Row extends { period: number }>(rows: Row[], valueOf: (row: Row) => number): number[] => {
    const totals = x.map(() => 0);
    for (const row of rows) totals[row.period - 1] += valueOf(row);
    return totals;
  };
  const layer = ({ name, ids, color }: Layer): Trace => {
    const rows = ids.flatMap((id) => outputs.get(id)!);
    const y = summed(rows, ({ output }) => output);
    return bar(name, y, color);
  };
  const kinds = [...grouped(system.renewables, ({ kind }) => kind)].map(([kind, rows]): Layer => ({
    name: label(kind),
    ids: rows.map(({ id }) => id),
    color: kindColour(kind),
  }));
  const bars = [...unitLayers(system), ...kinds].map(layer);
  for (const { name, power, color, isTaken } of deviceLayers(system, devices)) {
    if (isTaken) bars.unshift(bar(name, power, faded(color, 0.45)));
    else bars.push(bar(name, power, color));
  }
  const shedding = summed(loads, ({ shed = 0 }) => shed);
  if (shedding.some((shed) => shed > 1e-6)) bars.push(bar("load shed", shedding, "#bbbbbb"));
  const total = steps(summed(loads, ({ demand }) => demand));
  const demand = { x: edgesOf(x), y: total, name: "demand", mode: "lines", line: { color: palette.ink, width: 2 } };
  const figure = styled("Dispatch", loads.length > 0 ? [...bars, demand] : bars, {
    xaxis: periodAxis(system),
    yaxis: axis("Power (MW)"),
    barmode: "relative",
    legend: { traceorder: "reversed" },
  });
  return framed(figure, options);
}

type Layer = { name: string; ids: string[]; color: string };

function unitLayers({ generators }: Case): Layer[] {
  if (generators.length <= UNIT_COLOURS.length) {
    return generators.map(({ id }, place) => ({ name: label(id), ids: [id], color: unitColour(place) }));
  }
  const merit = generators
    .map(({ id, variableCost, costSteps, extraCost = [0] }) => ({
      id,
      least: variableCost + Math.min(...extraCost),
      most: (costSteps?.at(-1)?.cost ?? variableCost) + Math.max(...extraCost),
    }))
    .sort((one, other) => one.least - other.least);
  const tiers = grouped(merit, (unit) => Math.floor((5 * merit.indexOf(unit)) / merit.length));
  return [...tiers.values()].map((tier, place) => {
    const dearest = Math.max(...tier.map(({ most }) => most));
    const costs = new Set([tier[0].least, dearest].map((cost) => Number(cost.toPrecision(3))));
    const who = tier.length === 1 ? label(tier[0].id) : `${tier.length} units`;
    return { name: `${who}, ${[...costs].join("–")} $/MWh`, ids: tier.map(({ id }) => id), color: unitColour(place) };
  });
}
