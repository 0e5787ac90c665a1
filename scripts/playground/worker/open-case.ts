import { devicesOf } from "../../../src/core/case/devices";
import type { Case } from "../../../src/core/case/types";
import { decodeText } from "../../../src/formats/decode-text";
import { parseJsonCase } from "../../../src/formats/json-case";
import { InputError } from "../../../src/core/input/input-error";

const MOST_BYTES = 5e6;
/** Each gets a control or a mark in a figure, and those are drawn on the page's own thread. */
const MOST = { buses: 300, lines: 500, "units, plants and loads": 500, "stores, links and devices": 500, periods: 200 };
const ELSEWHERE = "Open it in a notebook, with loadCase.";

/** The reader's file, read as `loadCase` reads JSON. */
export async function openCase(file: File): Promise<Case> {
  const { name } = file;
  if (/\.(xls[xm]|csv|m|gz)$/i.test(name)) {
    throw new InputError(`${name}: this page opens only JSON. In a notebook, loadCase and saveCase convert a case.`);
  }
  if (file.size > MOST_BYTES) {
    throw new InputError(`${name}: has more than the ${MOST_BYTES / 1e6} MB that this page opens. ${ELSEWHERE}`);
  }
  const text = decodeText(new Uint8Array(await file.arrayBuffer()), name);
  const system = parseJsonCase(text, name, name.replace(/(?<=.)\.[^.]*$/, ""));
  const { buses, lines, generators, renewables, loads, periods } = system;
  const members = generators.length + renewables.length + loads.length;
  const sizes = [buses.length, lines.length, members, devicesOf(system).length, periods];
  Object.entries(MOST).forEach(([what, most], place) => {
    if (sizes[place] <= most) return;
    throw new InputError(`${name}: has ${sizes[place]} ${what}, and this page takes ${most}. ${ELSEWHERE}`);
  });
  return system;
}
