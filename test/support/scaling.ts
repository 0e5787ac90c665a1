// The same case and options in other units. `power` multiplies every MW and MWh, and `price` every cost of a MWh.
import { checkCase } from "../../src/core/case/check-case";

const POWER =
  /^(pM(in|ax)|ramp(Up|Down)|(\w+L|l)imit|initialPower|above|forecast|capacity|\w+Energy|max(Charge|Discharge)|up|down|at(Most|Least)|lower|upper)$/;
const PER_EVENT = /^(fixed|startup|shutdown)Cost$/;

export const times = (value, factor) => (Array.isArray(value) ? value.map((each) => each * factor) : value * factor);

const withTimes = (row, factors) =>
  Object.fromEntries(
    Object.entries(row).map(([name, value]) => [
      name,
      name in factors && value !== undefined ? times(value, factors[name]) : value,
    ]),
  );

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record ?? {}).map(([name, value]) => [name, change(value, name)]));

function scaledFields(data, { power = 1, price = 1 }) {
  return JSON.parse(JSON.stringify(data), function (name, value) {
    if (PER_EVENT.test(name) || (name === "cost" && "after" in this)) return value * power * price;
    if (/cost$/i.test(name)) return times(value, price);
    return POWER.test(name) ? times(value, power) : value;
  });
}

function scaledDevice({ id, decisions, stocks, rows = [] }, { power = 1, price = 1 }) {
  const factorOf = (name) => (decisions[name]?.timing === "binary" ? power : 1);
  return {
    id,
    decisions: mapValues(decisions, (decision, name) => ({
      ...withTimes(decision, {
        min: power / factorOf(name),
        max: power / factorOf(name),
        cost: price * factorOf(name),
      }),
      injects: mapValues(decision.injects, (weight) => weight * factorOf(name)),
    })),
    stocks: mapValues(stocks, (stock) => ({
      ...withTimes(stock, { initial: power, min: power, max: power, final: power, inflow: power }),
      adds: mapValues(stock.adds, (weight, name) => weight * factorOf(name)),
    })),
    rows: rows.map((row) => ({
      ...withTimes(row, { atLeast: power, atMost: power }),
      terms: row.terms.map((term) => withTimes(term, { weight: factorOf(term.of) })),
    })),
  };
}

export function scaledCase(input, units) {
  const { devices, ...tables } = checkCase(input);
  const system = scaledFields(tables, units);
  // A phase shifter drives a flow in MW that is its angle over the reactance.
  system.lines = tables.lines.map(({ phaseShift, ...line }) => ({
    ...scaledFields(line, units),
    ...(phaseShift && { phaseShift }),
    reactance: line.reactance / (units.power ?? 1),
  }));
  return { ...system, ...(devices && { devices: devices.map((device) => scaledDevice(device, units)) }) };
}

export function scaledOptions(system, options, units) {
  const { power = 1 } = units;
  const isBinary = ({ id, of }) =>
    ["isOn", "starts", "stops"].includes(of) ||
    system.devices?.find((device) => device.id === id)?.decisions[of]?.timing === "binary";
  const scaled = scaledFields(options, units);
  for (const constraint of scaled.constraints ?? []) {
    constraint.terms = constraint.terms.map((term) =>
      withTimes(term, { isOn: power, starts: power, stops: power, weight: isBinary(term) ? power : 1 }),
    );
  }
  return scaled;
}

export const scaledErrors = (errors, { power = 1 }) => mapValues(errors, (values) => times(values, power));
