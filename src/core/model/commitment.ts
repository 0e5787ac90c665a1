import type { Problem } from "../problem/problem";
import { Affine } from "../robust/affine";
import type { RobustProgram } from "../robust/robust-program";
import type { Committed, Switch } from "./formulation";
import { declareStatuses, type Settled } from "./status";

/** All that is 0 or 1: the units' statuses and the devices' binary decisions. A `commitment` fixes the rows that it has. */
export function declareCommitment(
  { system, devices }: Problem,
  robust: RobustProgram,
  commitment?: Settled,
): Committed {
  const statuses = declareStatuses(system, robust, commitment);
  const switches = statuses.map(({ data: { id, pMin, pMax }, isOn }): Switch => ({
    id,
    quantity: "isOn",
    size: Math.max(pMax, -pMin),
    values: isOn,
  }));
  for (const { id, decisions } of devices) {
    const size = Math.max(1, ...Object.values(decisions).flatMap(({ max = 0 }) => max));
    for (const [quantity, { timing }] of Object.entries(decisions)) {
      if (timing !== "binary") continue;
      const fixed = commitment?.[switches.length];
      const values = Array.from({ length: system.periods }, (_, t) =>
        fixed
          ? Affine.of(fixed[t]!)
          : robust.variable(
              { family: "decision", element: id, period: t + 1, part: quantity },
              { upper: 1, integer: true },
            ),
      );
      switches.push({ id, quantity, size, values });
    }
  }
  return { statuses, switches };
}
