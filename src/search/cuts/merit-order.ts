/** Anything that gives between `lower` and `upper` MW. */
export interface Supplier {
  bus: string;
  lower: number;
  upper: number;
  cost: number;
}

/** The least Σ price · output at which the suppliers give exactly `demand`: the cheapest are filled first. */
export function meritOrder(suppliers: Supplier[], demand: number, priceOf: (supplier: Supplier) => number): number {
  let left = suppliers.reduce((rest, { lower }) => rest - lower, demand);
  let total = 0;
  for (const supplier of suppliers.toSorted((one, other) => priceOf(one) - priceOf(other))) {
    const extra = Math.max(0, Math.min(supplier.upper - supplier.lower, left));
    total += priceOf(supplier) * (supplier.lower + extra);
    left -= extra;
  }
  return total;
}

/**
 * Their least cost if Σ factor · output may not pass `room`; Infinity if it must. By Lagrangian duality that is the
 * maximum over a toll on the flow, and it is reached at a toll at which two suppliers change places in the merit order.
 */
export function meritOrderWithin(
  suppliers: Supplier[],
  demand: number,
  factorAt: (bus: string) => number,
  room: number,
): number {
  if (meritOrder(suppliers, demand, ({ bus }) => factorAt(bus)) > room + 1e-6) return Infinity;
  const tolls = suppliers.flatMap((one) =>
    suppliers.flatMap((other) => {
      const relief = factorAt(one.bus) - factorAt(other.bus);
      return relief > 1e-4 && other.cost > one.cost ? (other.cost - one.cost) / relief : [];
    }),
  );
  const costAt = (toll: number): number =>
    meritOrder(suppliers, demand, ({ bus, cost }) => cost + toll * factorAt(bus)) - toll * room;
  return tolls.reduce((upper, toll) => Math.max(upper, costAt(toll)), costAt(0));
}
