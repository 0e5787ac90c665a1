import type { Outcome } from "../milp/runtime";
import type { Column } from "../milp/program";
import type { Problem } from "../problem/problem";
import { Affine, sum } from "../robust/affine";
import type { RobustProgram } from "../robust/robust-program";
import type { Committed, Formulation, Switch } from "./formulation";
import { type Commitment, declareStatuses, type PartialCommitment } from "./status";

/** Statuses that are fixed at 0 or 1, by their index in a flattened commitment. */
export type Fixings = Iterable<[index: number, status: number]>;

/** Declares the units' statuses and the devices' binary decisions. Those that `commitment` gives are constants. */
export function declareCommitment(
  { system, devices }: Problem,
  robust: RobustProgram,
  commitment?: PartialCommitment,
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

export function readCommitment({ switches }: Formulation, values: Float64Array): Commitment {
  return switches.map((each) => each.values.map(({ certain }) => (certain.valueAt(values) > 0.5 ? 1 : 0)));
}

/** Solves with some statuses fixed, and frees them afterwards. */
export function withFixedStatuses(formulation: Formulation, fixings: Fixings, solve: () => Outcome): Outcome {
  const { robust, switches, periods } = formulation;
  const columns = [...fixings].flatMap(([index, status]): [Column, number][] => {
    const { certain } = switches[Math.floor(index / periods.length)].values[index % periods.length];
    return certain.isConstant ? [] : [[robust.program.columnOf(certain), status]];
  });
  return robust.program.withFixedColumns(columns, solve);
}

/** Adds a no-good cut: at least one status must differ from this commitment. */
export function excludeCommitment({ robust, switches }: Formulation, commitment: Commitment): void {
  const changes = switches.flatMap(({ values }, row) =>
    values.map((isOn, t) => (commitment[row][t] ? isOn.times(-1).plus(1) : isOn)),
  );
  robust.atLeast({ family: "excluded" }, sum(changes), 1);
}
