import { withBudget } from "./budget";
import { withCorrelation } from "./ellipsoid";
import { withLimits } from "./limits";

/** What may cut the box, in this order. Each reads its own field of the uncertainty, and does nothing without it. */
export const KINDS = [withBudget, withLimits, withCorrelation];
