import type { Line } from "../../core/case/types";
import { shown, unknown } from "../../core/input/problems";
import { steady } from "../by-period";
import type { Component } from "./component";
import type { Conversion } from "./conversion";
import { lineTypes, transformerTypes } from "./standard-types";

/** Reactance and resistance, per unit on 1 MVA, and the rating. */
type Electrical = { x: number; r: number; size: number; phaseShift?: number };

/** A line or a transformer, unless it can carry nothing. */
export function lineOf(branch: Component, conversion: Conversion): Line | undefined {
  const [from, to] = [conversion.bus(branch, "bus0"), conversion.bus(branch, "bus1")];
  const first = conversion.buses.get(branch.text("bus0"))?.bus;
  if (!first) return undefined;
  const { x, r, size, phaseShift } =
    branch.kind === "lines" ? ofLine(branch, first.number("v_nom"), conversion) : ofTransformer(branch, conversion);
  const share = steady(branch, "s_max_pu", "lowest", branch.series("s_max_pu"));
  if (size === 0 && branch.has("s_nom_extendable") && !branch.has("s_nom_opt") && !conversion.network.isSolved) {
    branch.refuse("s_nom", "is 0 and extendable, and nothing is built here. Export after n.optimize(), or set s_nom.");
  }
  if (size === 0 || share === 0 || from === to) {
    return void branch.note("Branches that can carry nothing were left out, and no longer tie their buses' angles");
  }
  // In a DC grid, flows divide by resistance.
  const carrier = first.text("carrier");
  if (carrier !== "AC" && r === 0)
    branch.refuse("r", `is 0, but sets the flow, as the bus's carrier ${shown(carrier)} is not "AC".`);
  const reactance = 100 * (carrier === "AC" ? x : r);
  // Before they became limits, they were placeholders. A limit that is not read gets a note.
  if (!branch.version.has.angleLimits) branch.ignore("v_ang_min", "v_ang_max");
  const limit = size * share < Infinity ? size * share : undefined;
  return { id: branch.name, from, to, reactance, limit, phaseShift: phaseShift || undefined };
}

function ofLine(line: Component, voltage: number, conversion: Conversion): Electrical {
  const perKm = typeOf(line, lineTypes, conversion.network.line_types, ["x_per_length", "r_per_length"]);
  // These only count with a type, which in turn overrides the ohms.
  const km = line.number("length") / line.number("num_parallel");
  const ohms = [line.number("x"), line.number("r")];
  const [x, r] = (perKm?.map((each) => each * km) ?? ohms).map((each) => each / voltage ** 2);
  return { x, r, size: conversion.capacity(line, "s_nom") };
}

function ofTransformer(transformer: Component, conversion: Conversion): Electrical {
  const columns = ["s_nom", "vsc", "vscr", "tap_step", "tap_neutral", "phase_shift"];
  const type = typeOf(transformer, transformerTypes, conversion.network.transformer_types, columns);
  const number = (attribute: string): number => transformer.number(attribute);
  const size = conversion.capacity(transformer, "s_nom");
  const [parallel, position] = [number("num_parallel"), number("tap_position")];
  const ownScale = number("tap_ratio") / number("s_nom");
  const own = { x: number("x") * ownScale, r: number("r") * ownScale, size };
  if (!type) return { ...own, phaseShift: phaseShiftOf(transformer) };
  const [rating, vsc, vscr, step, neutral, shift] = type;
  const scale = (1 + ((position - neutral) * step) / 100) / (100 * parallel * rating);
  const isChosen = transformer.has("s_nom_extendable") && size > 0;
  return {
    x: Math.sqrt(vsc ** 2 - vscr ** 2) * scale,
    r: vscr * scale,
    size: isChosen ? size : rating,
    phaseShift: phaseShiftOf(transformer, shift),
  };
}

/** A type's shift overrides the transformer's own. */
function phaseShiftOf(transformer: Component, ofType?: number): number {
  const [lowest, highest] = [transformer.number("phase_shift_min"), transformer.number("phase_shift_max")];
  if (ofType !== undefined) transformer.ignore("phase_shift");
  if (!transformer.version.has.phaseShift) {
    if (ofType === undefined) transformer.ignoreInVersion("phase_shift");
    return 0;
  }
  const shift = ofType ?? steady(transformer, "phase_shift", "mean", transformer.series("phase_shift"));
  if (lowest >= highest) return shift;
  transformer.note("A phase shift is not optimised here, so it stays at phase_shift, within its two limits");
  return Math.min(highest, Math.max(lowest, shift));
}

/** The figures of a branch's type, if it has one: the folder's own, or else a standard one. */
function typeOf(
  branch: Component,
  standard: Record<string, number[]>,
  own: Component[],
  columns: string[],
): number[] | undefined {
  const name = branch.text("type");
  if (name === "") return undefined;
  const type = own.find((each) => each.name === name);
  if (type) return columns.map((column) => type.number(column));
  if (Object.hasOwn(standard, name)) return standard[name];
  const names = [...own.map((each) => each.name), ...Object.keys(standard)];
  return columns.map(() => branch.refuse("type", unknown("type", name, names)));
}
