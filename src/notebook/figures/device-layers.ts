import { total } from "../../core/basics/lists";
import { type BuiltDevice, devicesOf } from "../../core/case/devices";
import type { Case } from "../../core/case/types";
import type { Evaluation } from "../../core/plan/evaluate";
import { seriesIn } from "./devices";
import { DEVICE_COLOURS, deviceColour } from "./palette";
import { grouped, label, totalOf } from "./style";

export interface DeviceLayer {
  /** Plotly's text. */
  name: string;
  color: string;
  isTaken: boolean;
  /** MW into the grid in each period, over all buses. */
  power: number[];
}

/** What the devices add to a stack of outputs, so that it sums to the demand. */
export function deviceLayers(system: Case, rows: Evaluation["devices"]): DeviceLayer[] {
  const areMany = (system.devices?.length ?? 0) > DEVICE_COLOURS.length;
  const byDevice = grouped(rows, ({ device }) => device);
  const layers = devicesOf(system).flatMap((device) =>
    Object.entries(device.decisions).flatMap(([quantity, { injects = {}, min = 0 }]) => {
      const weight = total(Object.values(injects));
      if (weight === 0) return [];
      const power = seriesIn(byDevice.get(device.id)!, device.id, quantity).map(({ value }) => weight * value);
      const color = areMany && !device.origin ? DEVICE_COLOURS[0] : deviceColour(system, device);
      const layer = (isTaken: boolean, power: number[]): DeviceLayer => ({
        name: nameOf(device, quantity, isTaken, areMany),
        color,
        isTaken,
        power,
      });
      if (Math.min(...[min].flat()) >= 0) return layer(weight < 0, power);
      // A decision that may be negative both gives and takes.
      return [true, false].map((isTaken) =>
        layer(
          isTaken,
          power.map((each) => (each < 0 === isTaken ? each : 0)),
        ),
      );
    }),
  );
  return [...grouped(layers, ({ name }) => name).values()].map((same) => ({
    ...same[0],
    power: totalOf(
      same.map(({ power }) => power),
      system.periods,
    ),
  }));
}

/** Layers of one name are drawn as one. */
function nameOf({ id, origin, ownFields }: BuiltDevice, quantity: string, isTaken: boolean, areMany: boolean): string {
  if (origin) return ownFields?.includes(quantity) ? quantity : `${origin.noun} losses`;
  return areMany ? `devices ${isTaken ? "take" : "give"}` : `${label(id)} ${isTaken ? "takes" : "gives"}`;
}
