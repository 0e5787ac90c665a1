import { checkCaseFrom } from "../core/case/check-case";
import { locateInObject } from "../core/case/locate";
import { isRecord } from "../core/input/shape";
import { Problems } from "../core/input/problems";
import type { Case } from "../core/case/types";
import { readPglibUc } from "./benchmarks/pglib-uc";
import { readUcjl } from "./benchmarks/ucjl";
import { refuseByKeys } from "./other-tools";
import { parseJson } from "./parse-json";

/** A case in our JSON, pglib-uc's or UnitCommitment.jl's, which their keys tell apart. It runs in a browser too. */
export function parseJsonCase(text: string, path: string, name: string): Case {
  const content = parseJson(text, path);
  if (isRecord(content) && !("generators" in content)) {
    const count = (...keys: string[]): number => keys.filter((key) => key in content).length;
    if (count("time_periods", "thermal_generators", "renewable_generators") > 0)
      return readPglibUc(content, path, name);
    if (isUcjl(content)) return readUcjl(content, path, name);
    refuseByKeys(path, content);
  }
  return checkCaseFrom(content, { problems: new Problems(), locate: locateInObject(content, `${path}: `) }, name);
}

export function isUcjl(content: Record<string, unknown>): boolean {
  return ["Parameters", "Generators", "Buses"].filter((key) => isRecord(content[key])).length > 1;
}
