import { groupBy, total } from "../../core/basics/lists";
import { unknown } from "../../core/input/problems";
import { type Entry, valueIn } from "./entry";

export interface Spinning {
  reserve?: { up: number[]; shortfallCost?: number };
  /** Whether a unit regulates, which is what lets it hold reserve in our model. */
  regulates: (unit: Entry) => boolean;
}

const types = ["spinning", "non-spinning", "flexiramp", "up-frp", "down-frp"];

/** The spinning reserves of a UnitCommitment.jl file as one: the oldest files have one, and later ones name theirs. */
export function spinningOf(section: Entry, parameters: Entry, stepsPerHour: number): Spinning {
  const amounts = new Map<Entry, number[]>();
  /** A negative penalty makes a reserve firm. */
  const prices: { entry: Entry; price: number }[] = [];
  const demand = (entry: Entry, amount: number[], penalty: number[]): boolean => {
    if (amount.every((each) => each === 0)) return false;
    prices.push(...penalty.map((each) => ({ entry, price: each < 0 ? Infinity : each * stepsPerHour })));
    amounts.set(entry, amount);
    return true;
  };
  const leftOut = "Reserves other than spinning ones were left out";
  const oldPenalty = parameters.series("Reserve shortfall penalty ($/MW)", -1);
  const unnamed = demand(section, section.series("Spinning (MW)", 0), oldPenalty);
  for (const key of ["Up-flexiramp (MW)", "Down-flexiramp (MW)"]) {
    if (section.series(key, 0).some((amount) => amount !== 0)) section.reading.notes.add(leftOut, key);
  }
  parameters.ignore("Flexiramp penalty ($/MW)");

  const named = section.rows();
  const spinning = named.filter((entry) => {
    const [amount, penalty] = [entry.series("Amount (MW)"), entry.series("Shortfall penalty ($/MW)", -1)];
    const type = entry.text("Type").toLowerCase();
    if (type === "spinning") return demand(entry, amount, penalty);
    if (type && !types.includes(type)) entry.refuse("Type", unknown("type", type, types));
    entry.note(leftOut);
    return false;
  });
  const names = named.map(({ name }) => name);
  const ancestors = ancestorsOf(named);
  const regulates = (unit: Entry): boolean => {
    const key = "Reserve eligibility";
    const eligible = unit.texts(key);
    for (const name of eligible) {
      if (name && !names.includes(name)) unit.refuse(key, unknown("reserve", name, names));
    }
    unit.ignore("Provides flexible capacity?", "Non-spinning reserve capacity (MW)");
    const provides = unit.flags("Provides spinning reserves?").map((flag) => flag !== false);
    const served = named.flatMap((entry) => (eligible.includes(entry.name) ? [entry, ...ancestors.get(entry)!] : []));
    const shares = [...(unnamed ? provides : []), ...spinning.map((entry) => served.includes(entry))];
    if (!shares.includes(false)) return true;
    const some = shares.includes(true);
    unit.note(
      some
        ? "Spinning reserve is one sum here, all of which these units may hold though the file gives them a part"
        : "Units that may hold no spinning reserve do not regulate",
    );
    return some;
  };
  if (amounts.size === 0) return { regulates };
  const children = groupBy([section, ...named], (entry) => ancestors.get(entry)?.[0]);
  /** What a reserve's children hold counts toward it too. With no reserve, this is the total. */
  const needed = (entry: Entry | undefined, period: number): number =>
    Math.max(
      valueIn((entry && amounts.get(entry)) ?? [0], period),
      total((children.get(entry) ?? []).map((child) => needed(child, period))),
    );
  const up = section.reading.overPeriods((period) => needed(undefined, period));
  const highest = Math.max(...prices.map(({ price }) => price));
  for (const entry of new Set(prices.flatMap(({ entry, price }) => (price < highest ? entry : []))))
    entry.note("Reserve has one price of a shortfall here, the file's highest, so these are held more firmly");
  for (const entry of highest < Infinity ? spinning : []) {
    if (ancestors.get(entry)!.some((parent) => amounts.has(parent)))
      entry.note(
        "A shortfall is charged once here, while the file charges it for these reserves and for their parents",
      );
  }
  return { reserve: { up, ...(highest < Infinity && { shortfallCost: highest }) }, regulates };
}

/** For each reserve: its parent, that one's parent, and so on. */
function ancestorsOf(reserves: Entry[]): Map<Entry, Entry[]> {
  const byName = new Map(reserves.map((entry) => [entry.name, entry]));
  const parentOf = (entry: Entry): Entry | undefined =>
    entry.has("Parent") ? byName.get(entry.text("Parent")) : undefined;
  return new Map(
    reserves.map((entry) => {
      const chain = new Set<Entry>();
      for (let next = parentOf(entry); next && !chain.has(next); next = parentOf(next)) chain.add(next);
      if (!entry.has("Parent") || (chain.size > 0 && !chain.has(entry))) return [entry, [...chain]];
      entry.note('A "Parent" that names no reserve, or that leads in a circle, was left out of');
      return [entry, []];
    }),
  );
}
