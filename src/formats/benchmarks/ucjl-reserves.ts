import { total } from "../../core/basics/lists";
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
  const amounts: number[][] = [];
  /** A negative penalty makes a reserve firm. */
  const prices: { entry: Entry; price: number }[] = [];
  const demand = (entry: Entry, amount: number[], penalty: number[]): boolean => {
    if (amount.every((each) => each === 0)) return false;
    prices.push(...penalty.map((each) => ({ entry, price: each < 0 ? Infinity : each * stepsPerHour })));
    amounts.push(amount);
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
  const regulates = (unit: Entry): boolean => {
    const key = "Reserve eligibility";
    const eligible = unit.texts(key);
    for (const name of eligible) {
      if (name && !names.includes(name)) unit.refuse(key, unknown("reserve", name, names));
    }
    unit.ignore("Provides flexible capacity?");
    const provides = unit.flags("Provides spinning reserves?").map((flag) => flag !== false);
    const shares = [...(unnamed ? provides : []), ...spinning.map(({ name }) => eligible.includes(name))];
    if (!shares.includes(false)) return true;
    const some = shares.includes(true);
    unit.note(
      some
        ? "Spinning reserve is one sum here, all of which these units may hold though the file gives them a part"
        : "Units that may hold no spinning reserve do not regulate",
    );
    return some;
  };
  if (amounts.length === 0) return { regulates };
  const up = section.reading.overPeriods((period) => total(amounts.map((amount) => valueIn(amount, period))));
  const highest = Math.max(...prices.map(({ price }) => price));
  for (const entry of new Set(prices.flatMap(({ entry, price }) => (price < highest ? entry : []))))
    entry.note("Reserve has one price of a shortfall here, the file's highest, so these are held more firmly");
  return { reserve: { up, ...(highest < Infinity && { shortfallCost: highest }) }, regulates };
}
