// A store is a device, and is read as one. These are the same numbers in the shapes that stores alone also have.
import type { Case, Device } from "../case/types";

export const STORE_FIELDS = ["charge", "discharge"] as const;

export interface StoreSchedule {
  /** Each store's MW at the forecast. Absent without storage. */
  charge?: Record<string, number[]>;
  discharge?: Record<string, number[]>;
}

export interface StoreValues {
  /** `energy` is at the end of the period. */
  storage: { store: string; period: number; charge: number; discharge: number; energy: number }[];
}

export interface StoreBands<Band> {
  /** Discharge less charge. */
  storage: ({ store: string; period: number } & Band)[];
  /** MWh stored at the end of the period. */
  energy: ({ store: string; period: number } & Band)[];
}

/** A row of the table `devices`. */
export type DeviceRow<Cells> = { device: string; quantity: string; period: number } & Cells;

export function storeValues(system: Case, rows: DeviceRow<{ value: number }>[]): StoreValues {
  const [charge, discharge, energy] = ["charge", "discharge", "energy"].map((name) => ofStores(system, rows, name));
  return {
    storage: charge.map(({ store, period, value }, row) => ({
      store,
      period,
      charge: value,
      discharge: discharge[row].value,
      energy: energy[row].value,
    })),
  };
}

export function storeBands<Band>(system: Case, rows: DeviceRow<Band>[]): StoreBands<Band> {
  return { storage: ofStores(system, rows, "output"), energy: ofStores(system, rows, "energy") };
}

function ofStores<Cells>(
  system: Case,
  rows: DeviceRow<Cells>[],
  name: string,
): ({ store: string; period: number } & Cells)[] {
  const stores = new Set(system.storage?.map(({ id }) => id));
  return rows.flatMap(({ device, quantity, ...cells }) =>
    quantity === name && stores.has(device) ? { store: device, ...(cells as { period: number } & Cells) } : [],
  );
}

/** The level of each stock, by device and name. */
export type Levels = Record<string, Record<string, number>>;

export interface StoreEnds {
  storage: Record<string, { initialEnergy: number }>;
}

export function storeEnds({ storage = [] }: Case, levels: Levels): StoreEnds {
  return { storage: Object.fromEntries(storage.map(({ id }) => [id, { initialEnergy: levels[id].energy }])) };
}

export function storeLevels({ storage }: StoreEnds): Levels {
  return Object.fromEntries(Object.entries(storage ?? {}).map(([id, end]) => [id, { energy: end.initialEnergy }]));
}

/** Gives the store that a device stands for, if any, that device's first and final level. */
export function updateStore({ storage = [] }: Case, { id, stocks }: Device): void {
  const store = storage.find((each) => each.id === id);
  if (store) [store.initialEnergy, store.finalEnergy] = [stocks!.energy.initial, stocks!.energy.final];
}
