import { checkCase, checkCaseFrom } from "../../core/case/check-case";
import { locateInObject } from "../../core/case/locate";
import { type BuiltDevice, devicesOf, inPeriod, stockGain } from "../../core/case/devices";
import { hoursOf } from "../../core/case/time";
import type { Case, CaseInput, DeviceStock } from "../../core/case/types";
import { checkerOf } from "../../core/input/checker";
import { InputError } from "../../core/input/input-error";
import { Problems } from "../../core/input/problems";
import { isRecord } from "../../core/input/shape";
import { operationOf } from "../../core/plan/evaluate";
import { scenarioOf } from "../../core/plan/scenario";
import { storeLevels, updateStore } from "../../core/plan/store-tables";
import type { Plan } from "../../core/plan/types";
import type { Errors } from "../../core/problem/types";
import { type EndState, endStateOf } from "./end-state";
import type { Replay } from "./types";

const NOTE = "Carried over: ";

/**
 * The case `next`, beginning where a day ended: each unit's hours on or off and its output, and each stock's level.
 * That day is a replay, or a plan that follows its rule under `errors`. Units and devices are matched by id.
 *
 * @example
 * const tomorrow = await solve(carryOver(await replay(today, errors), nextCase));
 */
export function carryOver(day: Plan | Replay, next: CaseInput, options: { errors?: Errors } = {}): Case {
  const end = endOf(day, options);
  const system = checkCase(next);
  const notes = (system.notes ?? []).filter((note) => !note.startsWith(NOTE));
  const within = (what: string, value: number, least: number, most: number): number => {
    const kept = Math.min(most, Math.max(least, value));
    if (Math.abs(kept - value) > 1e-5) {
      notes.push(`${NOTE}${what} is ${+kept.toFixed(5)}, the nearest to ${+value.toFixed(5)} that its limits allow.`);
    }
    return kept;
  };

  const known = system.generators.filter(({ id }) => Object.hasOwn(end.generators, id));
  if (known.length === 0) throw new InputError("carryOver: the next case has none of the day's units. Ids must match.");
  for (const unit of known) {
    const { initialHours, initialPower } = end.generators[unit.id];
    unit.initialHours = initialHours;
    unit.initialPower =
      (initialHours ?? 1) < 0 ? 0 : within(`initialPower of ${unit.id}`, initialPower, unit.pMin, unit.pMax);
  }
  const levels = new Map(Object.entries({ ...storeLevels(end), ...end.devices }));
  for (const device of devicesOf(system).filter(({ id }) => levels.has(id))) {
    const { id, stocks = {}, rows = [], fieldNames } = device;
    for (const [name, level] of Object.entries(levels.get(id)!)) {
      if (!Object.hasOwn(stocks, name)) continue;
      const stock = stocks[name];
      const nameOf = (part: string): string => `${fieldNames?.[`${name}.${part}`] ?? `${name}.${part}`} of ${id}`;
      stock.initial = within(nameOf("initial"), level, ...startingRange(system, device, stock));
      if (stock.final !== undefined)
        stock.final = within(nameOf("final"), stock.final, -Infinity, highestEnd(system, device, stock));
    }
    // Left to its default, a final level would follow the start, and what was drawn would never be refilled.
    updateStore(system, device);
    for (const { name } of rows.filter(({ terms }) => terms.some(({ lag }) => lag)))
      notes.push(`${NOTE}the row ${name} of ${id} starts afresh, since no row looks back before period 1.`);
  }
  const carried = { ...system, notes };
  return checkCaseFrom(carried, {
    problems: new Problems(),
    locate: locateInObject(carried, "carryOver, next case: "),
  });
}

/** A table's stock begins within its limits. One of the case's own devices need only be able to reach them. */
function startingRange(system: Case, device: BuiltDevice, stock: DeviceStock): [number, number] {
  const [least, most] = [inPeriod(stock.min, 0, 0), inPeriod(stock.max, 0, Infinity)];
  const kept = (stock.retention ?? 1) ** hoursOf(system);
  if (!system.devices?.includes(device) || kept === 0) return [least, most];
  const furthest = (limit: number, way: 1 | -1): number => (limit - stockGain(system, device, stock, 0, way)) / kept;
  return [Math.min(least, furthest(least, 1)), Math.max(most, furthest(most, -1))];
}

function highestEnd(system: Case, device: BuiltDevice, stock: DeviceStock): number {
  const { initial, max, retention = 1 } = stock;
  let level = initial;
  for (let t = 0; t < system.periods; t++) {
    const filled = retention ** hoursOf(system) * level + stockGain(system, device, stock, t, 1);
    level = Math.min(inPeriod(max, t, Infinity), filled);
  }
  return level;
}

function endOf(day: Plan | Replay, options: { errors?: Errors }): EndState {
  const checker = checkerOf("carryOver", options, ["errors"]);
  if (checker.object("carryOver, the plan or replay", day)) {
    if ("days" in day) checker.fail("carryOver", "a commitment for scenarios has no one end. Carry over its replay.");
    if ("end" in day && options.errors !== undefined) checker.fail("errors", "a replay has already met its errors.");
  }
  checker.finish();
  if ("end" in day && isRecord(day.end?.generators)) return day.end;
  const operation = operationOf(day as Plan, "carryOver", options, ["errors"]);
  return endStateOf(operation, scenarioOf(operation.problem, options.errors));
}
