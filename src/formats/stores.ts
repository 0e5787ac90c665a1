import type { ByPeriod, Device, DeviceRow, Store } from "../core/case/types";
import { compact, varies } from "./by-period";
import type { TableRow } from "./reading";

type Varying = "minEnergy" | "maxEnergy" | "maxCharge" | "maxDischarge" | "chargeCost" | "dischargeCost";

/** Storage as other tools have it. Each list has one value for all periods, or one for each. */
export interface OtherStore extends Omit<Store, Varying | "exclusive" | "regulating">, Record<Varying, number[]> {
  finalEnergy: number;
  exclusive?: boolean[];
  /** The least rates, unless it rests. */
  minCharge?: number[];
  minDischarge?: number[];
  /** MW that arrive by themselves, and may be spilled. */
  inflow?: number[];
  spillCost?: number[];
}

/** A store where that table can hold it, and else a device with the same names. */
export function storeOrDevice(store: OtherStore): TableRow {
  const { exclusive = [false], minCharge = [], minDischarge = [], inflow = [], ...rest } = store;
  const { minEnergy, maxEnergy, maxCharge, maxDischarge, chargeCost, dischargeCost } = store;
  const lists = { minEnergy, maxEnergy, maxCharge, maxDischarge, chargeCost, dischargeCost };
  const fits =
    ![...Object.values(lists), exclusive].some(varies) &&
    ![minCharge, minDischarge, inflow].some((list) => list.some(Boolean)) &&
    [chargeCost, dischargeCost].every(([cost]) => cost >= 0) &&
    store.initialEnergy >= minEnergy[0] &&
    store.initialEnergy <= maxEnergy[0];
  if (!fits) return ["devices", storeDevice(store)];
  delete rest.spillCost;
  const steady = Object.fromEntries(Object.entries(lists).map(([key, [value]]) => [key, value]));
  return ["storage", { ...rest, ...(steady as Record<Varying, number>), exclusive: exclusive[0] || undefined }];
}

export function storeDevice(store: OtherStore): Device {
  const { id, bus, exclusive = [], minCharge = [0], minDischarge = [0], inflow = [0], spillCost = [0] } = store;
  const flow = (max: number[], cost: number[], weight: number): Device["decisions"][string] => ({
    max: compact(max),
    cost: compact(cost),
    injects: { [bus]: weight },
  });
  const spills = inflow.some((power) => power > 0);
  const hasStatus = [exclusive, minCharge, minDischarge].some((list) => list.some(Boolean));
  const rows = [
    ...statusRows("charge", "isCharging", minCharge, store.maxCharge),
    ...statusRows("discharge", "isDischarging", minDischarge, store.maxDischarge),
  ];
  if (exclusive.includes(true)) {
    const terms = ["isCharging", "isDischarging"].map((of) => ({ of, weight: 1 }));
    rows.push({ name: "exclusive", terms, atMost: compact(exclusive.map((flag) => (flag ? 1 : 2))) });
  }
  const energy = {
    initial: store.initialEnergy,
    min: compact(store.minEnergy),
    max: compact(store.maxEnergy),
    final: store.finalEnergy,
    inflow: compact(inflow),
    retention: store.retention,
    adds: { charge: store.chargeEfficiency, discharge: -1 / store.dischargeEfficiency, ...(spills && { spill: -1 }) },
  };
  return {
    id,
    decisions: {
      charge: flow(store.maxCharge, store.chargeCost, -1),
      discharge: flow(store.maxDischarge, store.dischargeCost, 1),
      ...(spills && { spill: { max: compact(inflow.map((power) => Math.max(0, power))), cost: compact(spillCost) } }),
      ...(hasStatus && { isCharging: { timing: "binary" }, isDischarging: { timing: "binary" } }),
    },
    stocks: { energy },
    rows: hasStatus ? rows : undefined,
  };
}

/** A rate is 0 while its status is, and else at least `least`. Weights cannot vary, so the bounds do that. */
function statusRows(rate: string, status: string, least: number[], most: number[]): DeviceRow[] {
  const less = (size: number): DeviceRow["terms"] => [
    { of: rate, weight: 1 },
    { of: status, weight: -size },
  ];
  const highest = Math.max(...least);
  const atLeast: ByPeriod = compact(least.map((power) => power - highest));
  return [
    { name: `most ${rate}`, terms: less(Math.max(...most)), atMost: 0 },
    ...(highest > 0 ? [{ name: `least ${rate}`, terms: less(highest), atLeast }] : []),
  ];
}
