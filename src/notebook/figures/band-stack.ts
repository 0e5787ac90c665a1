// What the figures of bands share: their scenarios, the choice of what to show, and the stack of panels.
import { checked, checkedOptions } from "../../core/input/checker";
import { anObject, idOf, listOf, record, required, type Shape } from "../../core/input/shape";
import { evaluate, type Evaluation } from "../../core/plan/evaluate";
import type { LinesOut } from "../../core/plan/scenario";
import type { Plan } from "../../core/plan/types";
import type { Errors } from "../../core/problem/types";
import type { Figure } from "../figure";
import type { BandPanel } from "./band-panel";
import { FRAME_NAMES, framed, type FrameOptions } from "./frame";
import { panels } from "./panels";

export interface BandOptions extends FrameOptions {
  /** Days to draw on top of the band, such as those of `stressScenarios`. */
  scenarios?: { name: string; errors: Errors }[];
}

/** More panels than this do not fit a page. */
export const MOST_PANELS = 5;

/** Picks one path out of each scenario. */
export type Paths = (pick: (day: Evaluation) => number[]) => BandPanel["paths"];

export function checkScenarios(
  name: string,
  options: BandOptions,
  others: string[],
): NonNullable<BandOptions["scenarios"]> {
  const hint = "Each one is { name, errors }.";
  const day = record({ name: required({ type: "text" }), errors: required(anObject) }, { open: true, hint });
  const fields = { scenarios: listOf(day, { fallback: [] }) };
  return checkedOptions(name, options, fields, [...others, ...FRAME_NAMES]).scenarios;
}

/** Follows the plan through each scenario once. */
export function followed(
  plan: Plan,
  caller: string,
  options: BandOptions & { outage?: LinesOut },
  others: string[],
): Paths {
  const scenarios = checkScenarios(caller, options, others);
  const days = scenarios.map(({ errors }) => evaluate(plan, { errors, outage: options.outage }));
  return (pick) => scenarios.map(({ name }, place) => ({ name, values: pick(days[place]) }));
}

/** The ids named, or else those that score highest, in the case's order. */
export function choose<Row>(
  what: string,
  all: Map<string, Row[]>,
  named: string[] | undefined,
  score: (rows: Row[]) => number,
  most: number = MOST_PANELS,
): string[] {
  const ids = [...all.keys()];
  const ranked = ids.map((id) => ({ id, score: score(all.get(id)!) })).sort((one, other) => other.score - one.score);
  const chosen = named ?? ids.filter((id) => ranked.slice(0, most).some((top) => top.id === id));
  return checked(`${what}s`, chosen, idsToDraw(ids, what));
}

export function idsToDraw(ids: string[], what: string): Shape {
  return listOf(idOf(ids, what), { empty: "there are none to draw." });
}

/** The parts as panels, with a note in the corner. The title of a single part is the figure's. */
export function stacked(parts: Figure[], options: FrameOptions, text: string | false = false): Figure {
  const { title, ...rest } = options;
  const figure =
    parts.length === 1 ? framed(panels([framed(parts[0], { title })]), rest) : framed(panels(parts), options);
  const corner = { xref: "paper", yref: "paper", x: 1, y: 1, xanchor: "right", yanchor: "bottom", showarrow: false };
  if (text) figure.layout.annotations.push({ text, ...corner, font: { size: 12, color: "#555555" } });
  return figure;
}
