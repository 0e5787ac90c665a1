import type { Commitment } from "../core/model/status";
import { penalty } from "./cost-unit";
import { isExact } from "./pools/detail";
import { readSchedule } from "./read-schedule";
import type { Session, Solved } from "./session";
import type { Detail } from "./words";

/** What pools may cause is priced at this many times energy, not refused, so that the duals say what to part. */
const PENALTY = 100;

/** A free model's solution, and the detail that it was found at. */
export type Attempt = Solved & { detail: Detail };

/** Solves for the best rule of a commitment at this detail, and keeps it if it is the best plan so far. */
export function solveFree(session: Session, commitment: Commitment, detail: Detail): Attempt {
  const { problem } = session;
  const price = penalty(problem, PENALTY);
  const prices = isExact(problem, detail) ? undefined : { flow: price, constraint: price, unitOutage: price };
  const formulation = session.build({ detail, motion: "free", commitment, prices });
  // More rows will not cure an overload, so the first one ends the attempt.
  const free = session.settle(formulation, ({ values }) => formulation.robust.broken(values!).length > 0);
  offer(session, free, commitment, detail);
  const asksTooMuch = free.outcome.status === "infeasible" && detail.isConservative && !problem.set.isBox;
  return asksTooMuch ? solveFree(session, commitment, { ...detail, isConservative: false }) : { ...free, detail };
}

/** Keeps a solution with free errors if it is robust and the cheapest so far. */
export function offer(
  session: Session,
  { formulation, outcome }: Solved,
  commitment: Commitment,
  detail: Detail,
): void {
  const { values, objective: cost } = outcome;
  if (values && cost < (session.best?.cost ?? Infinity) && formulation.robust.broken(values).length === 0) {
    const days = formulation.days?.map((day) => readSchedule(day, values, session.costUnit));
    const schedule = days?.[0] ?? readSchedule(formulation, values, session.costUnit);
    session.incumbents.push({ schedule, days, commitment, detail, cost });
  }
  session.record("dispatch", formulation);
}
