import type { Outlook } from "../../core/model/signals";
import { Affine } from "../../core/robust/affine";
import { nameOf } from "../../core/robust/robust-program";
import { fixOtherPeriods } from "../aggregation/outlooks";
import type { LazyOptions } from "./lazy-program";

/** Says which rows wait until a solution violates them. A row at peak net load is a weaker form of the robust row. */
export function standIns(outlooks: Outlook[]): LazyOptions["standIn"] {
  const atPeak = fixOtherPeriods(outlooks, "peak");
  return ({ family, element, period, isLazy, costPiece }, excess) => {
    if (isLazy) return { weaker: Affine.of(0), batch: nameOf({ family, element, period }) };
    if (excess.terms.size === 0 || costPiece === undefined) return undefined;
    // The first piece takes one row. Without it, the cost ceiling of one unit after another would fall below zero.
    if (costPiece === 0 && excess.terms.size > 1) return undefined;
    // A ceiling that holds at the peak almost always holds everywhere. With one signal, a period's rows are cheap.
    return { weaker: atPeak(excess), batch: nameOf({ family, period, ...(excess.terms.size > 1 && { element }) }) };
  };
}
