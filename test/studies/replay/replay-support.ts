import { dice, randomSystem } from "../../support/systems";

/** A random system with the wider model's fields, and errors far larger than it was built for. */
export function widerSystem(seed, size = {}) {
  const { between, chance, pick } = dice(seed, 1);
  const system = randomSystem(seed, size);
  system.periodHours = pick([1, 0.5, 2]);
  for (const unit of system.generators) {
    if (chance(0.5)) unit.costSteps = [{ above: between(20, 50), cost: unit.variableCost + between(1, 20) }];
    if (chance(0.5)) unit.startupSteps = [{ after: 2, cost: unit.startupCost + between(1, 200) }];
  }
  for (const load of system.loads) if (chance(0.3)) load.sheddingCost = between(30, 300);
  for (const line of system.lines) if (chance(0.3)) line.overloadCost = between(5, 300);
  system.storage = [true, false].map((regulating, index) => ({
    ...{ id: `S${index}`, bus: pick(system.buses), regulating, maxEnergy: 40, initialEnergy: between(0, 40) },
    ...{ maxCharge: between(5, 20), maxDischarge: between(5, 20), chargeEfficiency: between(0.8, 1) },
  }));
  const errors = Object.fromEntries(
    [...system.renewables, ...system.loads].map(({ id, forecast }) => [
      id,
      forecast.map((power) => power * between(-1, 1)),
    ]),
  );
  return { system, errors };
}
