import { type DeviceLimit, deviceLimits } from "../case/device-limits";
import type { Case } from "../case/types";
import { partition } from "../basics/lists";
import type { Outcome } from "../milp/runtime";
import type { Family } from "../model/formulation";
import type { LineRow } from "../model/lines";
import type { Commitment } from "../model/status";
import type { Cause, Explanation } from "../plan/types";
import { errorsOf } from "../problem/error-set";
import { type Problem, withCase } from "../problem/problem";
import type { PlanOptions } from "../problem/types";
import type { Label, Requirement } from "../robust/robust-program";
import { signalAt } from "../robust/block";
import { buildModel } from "../../search/build";
import type { Model, ModelOptions } from "../../search/model";
import { fullDetail, isExact } from "../../search/pools/detail";
import type { Detail } from "../../search/words";
import { penalty } from "../../search/cost-unit";
import { explanationOf } from "./explanation-text";
import { search } from "../../search/search";
import { Session } from "../../search/session";

const MOST_SECONDS = 60;
const FEW_STATUSES = 250;

/**
 * Finds the least that would have to give for a plan to exist. It tries the user's own requirements and the
 * devices' duties, then the lines, then ramps and the balance, so that a weak line is not reported as missing generation.
 * `detail` is the one that
 * proved infeasibility: its errors lie in the set, so every cause is real and every amount is a least one.
 */
export function explain(session: Session, detail: Detail, commitment?: Commitment): Explanation {
  const { problem } = session;
  const deadline = session.seconds + Math.min(MOST_SECONDS, session.secondsLeft);
  const causes = findCauses(session, detail, deadline, commitment);
  // The proof may rest on errors that only the commitment cuts saw, and that tied ones do not reach.
  const looksCloser = causes.length === 0 && !isExact(problem, detail) && session.seconds < deadline;
  const found = looksCloser
    ? findCauses(session, { ...fullDetail(problem), memory: detail.memory }, deadline, commitment)
    : causes;
  // A remedy is tried only where that is sure to be quick.
  const isQuick =
    !commitment && !problem.days && problem.system.generators.length * problem.system.periods <= FEW_STATUSES;
  return explanationOf(
    problem,
    found,
    isQuick ? (system) => hasPlan(problem, system, deadline - session.seconds) : undefined,
  );
}

function hasPlan(problem: Problem, system: Case, seconds: number): boolean | undefined {
  const options: PlanOptions = { ...problem.options, gap: 0.99, method: "auto", timeLimit: Math.min(seconds, 5) };
  const session = new Session({ ...withCase(problem, system), options });
  search(session);
  return session.best ? true : session.bound === Infinity ? false : undefined;
}

function findCauses(
  session: Session,
  detail: Detail,
  deadline: number,
  commitment?: Commitment,
): Omit<Cause, "text">[] {
  const { problem } = session;
  const { options, states, network } = problem;
  const motion = isExact(problem, detail) ? "free" : "tied";
  const onDemand: Problem = { ...problem, options: { ...options, method: "auto" } };
  const bare: Problem = {
    ...onDemand,
    options: { ...onDemand.options, constraints: [], reserve: {}, unitOutages: undefined },
  };
  const price = penalty(problem, 1e4);

  const duties =
    (cost: number) =>
    ({ subject }: Label) =>
      (subject as DeviceLimit).isDuty ? cost : undefined;
  const hasDuty = problem.devices.some((device) => deviceLimits(device, problem.system).some(({ isDuty }) => isDuty));
  const hasOwn =
    hasDuty ||
    !!options.unitOutages ||
    options.constraints.length > 0 ||
    (options.reserve ?? problem.system.reserve) !== undefined;

  const attempts: (false | [Problem, Pick<ModelOptions, "prices" | "changes">])[] = [
    hasOwn && [
      onDemand,
      { prices: { constraint: price, upReserve: price, downReserve: price, unitOutage: price, device: duties(price) } },
    ],
    states.length * network.lines.length > 0 && [bare, { prices: { flow: price, device: duties(0) } }],
    [
      { ...bare, states: [] },
      {
        prices: { rampUp: price, rampDown: price, shortage: 3 * price, surplus: 3 * price, device: duties(0) },
        changes: { extra: imbalance },
      },
    ],
  ];
  for (const attempt of attempts) {
    if (!attempt) continue;
    const model = buildModel(
      attempt[0],
      // A remedy raises a limit for the whole day, so a shortfall that can be spread over periods must be.
      { detail, motion, commitment, peakWeight: problem.system.periods, ...attempt[1] },
      attempt[0].states.length > 0 ? session.needs : undefined,
    );
    const outcome = model.robust.solve(0.01, () => deadline - session.seconds);
    if (outcome.status !== "infeasible") {
      const causes = causesOf(model, outcome);
      return attempt === attempts[0] ? causes : causes.filter(({ constraint }) => constraint !== "device");
    }
  }
  return [];
}

/** An imaginary unit on each island that makes up any imbalance, at a price. */
const imbalance: Family = {
  declare({ problem: { network }, robust, rule, periods, injections }) {
    network.islands.forEach(({ reference }, island) => {
      const power = periods.map((t) => {
        const at = { element: network.islandName(island), period: t + 1 };
        const value = rule.adjustable({ family: "imbalance", ...at, lower: -Infinity });
        robust.atMost({ family: "shortage", ...at }, value, 0);
        robust.atLeast({ family: "surplus", ...at }, value, 0);
        return value;
      });
      injections.push({ bus: reference, power });
    });
  },
};

function causesOf(formulation: Model, { values }: Outcome): Omit<Cause, "text">[] {
  if (!values) return [];
  const { problem, robust } = formulation;
  const size = ({ excess }: Requirement): number => excess.worstAt(values);
  const broken = robust.broken(values).sort((first, second) => size(second) - size(first));
  // Rows that share a slack are one shortfall, seen under different outages.
  return partition(broken, ({ slack }) => slack).map(([worst]) => {
    const { family, element = null, period = null, part, subject } = worst.label;
    return {
      constraint: family as Cause["constraint"],
      element,
      ...(part !== undefined && { limit: part }),
      period,
      outage: (family === "flow" && problem.states[(subject as LineRow).state].name) || null,
      missing: Number(size(worst).toPrecision(9)),
      errors: errorsOf(problem.sources, worstErrors(formulation, worst, values)),
    };
  });
}

/** In the periods that the row looks at. Where the row has no slope, it is shown at the net load that strains it. */
function worstErrors({ rule }: Model, { label, excess }: Requirement, values: Float64Array): Float64Array[] {
  const slopes = excess.slopesAt(values);
  const [last, first] = [label.period ?? Infinity, (label.period ?? 0) - (label.joinsPeriods ? 1 : 0)];
  return rule.outlooks.map(({ block, errors, anchor }, t) => {
    const own = slopes.get(block);
    if (!own && (t + 1 < first || t + 1 > last)) return new Float64Array(errors.length);
    const lowest = (): Float64Array => block.shape.worst(anchor.map((value) => -value));
    const point = own ? block.shape.worst(own) : label.family === "surplus" ? lowest() : anchor;
    return Float64Array.from(errors, ({ certain, terms }) =>
      [...terms].reduce(
        (total, [signal, { constant }]) => total + constant * signalAt(signal, point),
        certain.constant,
      ),
    );
  });
}
