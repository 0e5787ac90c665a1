import { devicesOf } from "../../../src/core/case/devices";
import type { Case } from "../../../src/core/case/types";
import { certify } from "../../../src/core/plan/certify";
import { evaluate, type Evaluation } from "../../../src/core/plan/evaluate";
import type { ConstraintKind, Margin, Plan } from "../../../src/core/plan/types";
import type { Headline, Verdict, View } from "../messages";
import { hasRule, wrongHour } from "../question";
import type { Settings } from "../settings";
import { change, count, listed, megawatts, money, percent } from "../words";

const MOST_MOVES = 6;

const LIMITS: Partial<Record<ConstraintKind, string>> = {
  pMin: "minimum output",
  pMax: "capacity",
  rampUp: "ramp up",
  rampDown: "ramp down",
  startupLimit: "start-up limit",
  shutdownLimit: "shut-down limit",
  curtailment: "curtailment limit",
  storePower: "power limit",
  storeEnergy: "energy limit",
  shedding: "shedding limit",
  flow: "rating",
};

function broken({ constraint, element, limit, period, margin }: Margin): string {
  const island = element === null ? "" : ` on the island of bus ${element}`;
  if (constraint === "balance") return `supply and demand differ by ${megawatts(margin)} in period ${period}${island}`;
  // A device's limits are in units of its own.
  if (limit) return `${element} breaks its ${limit} by ${Number(Math.abs(margin).toPrecision(3))} in period ${period}`;
  const size = megawatts(margin) + (constraint === "storeEnergy" ? "h" : "");
  return `${element ?? "the plan"} breaks its ${LIMITS[constraint] ?? constraint} by ${size} in period ${period}`;
}

/** The cost that was minimised, the other cost, and the certificate. */
export function headlinesOf(plan: Plan, settings: Settings): Headline[] {
  const { rule, objective } = settings;
  const worst = { label: "Worst-case cost", value: money(plan.worstCost!), note: "no error in the set costs more" };
  const nominal = { label: "Cost at the forecast", value: money(plan.nominalCost!), note: "if no error comes" };
  const [first, second] = !hasRule(settings)
    ? [
        rule === "pessimistic" ? { ...worst, label: "Cost of the assumed day" } : nominal,
        { ...worst, value: "no promise", note: "nothing answers an error" },
      ]
    : objective === "forecast"
      ? [nominal, worst]
      : [worst, nominal];
  const gap = plan.gap === null ? "no bound is known" : `within ${percent(plan.gap)} of the least`;
  const { robust, checked } = certify(plan);
  const scope = hasRule(settings) ? "over the whole set" : "on that one day";
  return [
    { ...first, note: plan.status === "optimal" ? "minimised" : gap },
    second,
    { label: "Certificate", value: robust ? "Holds" : "Fails", note: `${count(checked)} limits checked ${scope}` },
  ];
}

/** Whether the ratings hold with those lines lost all day, whatever the errors in the set. */
export function outageVerdict(plan: Plan, settings: Settings): Verdict {
  const { out } = settings;
  const { robust, breaches } = certify(plan, out.length ? { security: "none", outages: [out] } : { security: "base" });
  const grid = out.length ? `With ${listed(out)} out` : "With no line out";
  if (robust) {
    const scope = hasRule(settings) ? "for every error in the set" : "on the day that was planned";
    return { holds: true, text: `${grid}, every flow keeps to its rating, ${scope}.` };
  }
  return { holds: false, text: `${grid}, at worst ${broken(breaches[0])}. The plan was not made for this.` };
}

/** What the rule does about the reader's error, and whether that keeps every limit. */
export function hourVerdict(plan: Plan, settings: Settings, outage: string[]): Pick<View, "response" | "hour"> {
  const { hour, source, error } = settings;
  const { errors, netLoad, edge } = wrongHour(plan.case, settings);
  const [calm, day] = [{}, errors].map((errors) => evaluate(plan, { errors, outage }));
  const isWrong = Object.keys(errors).length > 0;

  const before = outputsIn(plan.case, calm, hour);
  const moves = outputsIn(plan.case, day, hour)
    .map(([name, power], place) => ({ name, size: power - before[place][1] }))
    .filter(({ size }) => Math.abs(size) > 0.005)
    .sort((one, other) => Math.abs(other.size) - Math.abs(one.size))
    .map(({ name, size }) => `${name} ${change(size)}`);
  if (moves.length > MOST_MOVES) moves.splice(MOST_MOVES - 1, Infinity, `${moves.length - MOST_MOVES + 1} others`);
  const answer = hasRule(settings)
    ? `The rule moves ${listed(moves) || "nothing"}. The day costs ${money(day.cost)}.`
    : "This plan has no rule, so nothing moves.";
  const response = isWrong
    ? `Net load is ${change(netLoad)} off forecast in period ${hour}. ${answer}`
    : error === 0
      ? "The forecast comes true. Drag the error to see the plan's answer."
      : `An error is a share of the forecast, and that of ${source ?? "every source"} is 0 in period ${hour}.`;

  // What breaks in other periods even without the error is the outage's doing, and is told beside the diagram.
  const known = new Set(calm.violations.map((each) => JSON.stringify(each)));
  const faults = day.violations.filter((each) => each.period === hour || !known.has(JSON.stringify(each)));
  faults.sort((one, other) => one.margin - other.margin);
  // Flows mean nothing without a balance.
  const worst = faults.find(({ constraint }) => constraint === "balance") ?? faults[0];
  const isInside = !isWrong || Math.abs(error) <= edge + 1e-9;
  const place = hasRule(settings) ? `${isInside ? "Inside" : "Beyond"} the set (±${percent(edge)})` : "Without a rule";
  const lost = worst?.constraint === "flow" && outage.length > 0 ? `with ${listed(outage)} out, ` : "";
  const fine = isInside ? "every limit holds" : "every limit happens to hold, but nothing was promised";
  const rest = worst?.constraint === "balance" ? 0 : faults.length - 1;
  const more = rest > 0 ? ` ${rest === 1 ? "One more limit breaks" : `${rest} more limits break`} too.` : "";
  return { response, hour: { holds: !worst, text: `${place}: ${worst ? lost + broken(worst) : fine}.${more}` } };
}

/** Everything that a rule can move, in MW. */
function outputsIn(
  system: Case,
  { units, devices, plants, loads }: Evaluation,
  hour: number,
): [name: string, power: number][] {
  const of = <Row extends { period: number }>(rows: Row[], read: (row: Row) => [string, number]): [string, number][] =>
    rows.filter(({ period }) => period === hour).map(read);
  const now = devices.filter(({ period }) => period === hour);
  return [
    ...of(units, ({ unit, output }) => [unit, output]),
    ...devicesOf(system).flatMap(({ id, decisions, sums }): [string, number][] => {
      const valueOf = (name: string): number =>
        now.find(({ device, quantity }) => device === id && quantity === name)!.value;
      // A store has one output, and a link one flow.
      if (sums) return Object.keys(sums).map((name) => [id, valueOf(name)]);
      return Object.entries(decisions).flatMap(([name, { injects = {} }]): [string, number][] => {
        const size = Math.max(0, ...Object.values(injects).map(Math.abs));
        return [[`the ${name} of ${id}`, size * valueOf(name)]];
      });
    }),
    ...of(plants, ({ plant, curtailment }) => [`the curtailment of ${plant}`, curtailment]),
    ...of(loads, ({ load, shed = 0 }) => [`the shedding of ${load}`, shed]),
  ];
}
