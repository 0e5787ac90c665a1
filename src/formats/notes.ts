import { firstFew } from "../core/basics/lists";
import { forInformation } from "../core/case/warnings";

const maxNames = 8;
const maxSentences = 50;

/**
 * How much a note matters, in the order in which notes are listed.
 *
 * - `changed`: something was left out or replaced, so the optimum may differ from the other tool's.
 * - `approximated`: the same, but the difference is usually small or zero.
 * - `caution`: the other tool's optimum holds, but a robust plan may not be what the user expects.
 * - `information`: bookkeeping, such as a new name, which changes no result.
 */
const importances = ["changed", "approximated", "caution", "information"] as const;
export type Importance = (typeof importances)[number];

/** Something in another tool's file that a note can be about. */
export interface Subject {
  note(sentence: string, importance?: Importance): void;
}

/** What an importer had to simplify: each sentence once, followed by the names that it concerns. */
export class Notes {
  private readonly notes: Map<string, { rank: number; names: Set<string> }> = new Map();

  /** `source` completes the sentence "The optimum may differ from that of …". */
  constructor(private readonly source: string) {}

  add(sentence: string, name: string, importance: Importance = "changed"): void {
    const note = this.notes.get(sentence) ?? { rank: importances.indexOf(importance), names: new Set<string>() };
    note.names.add(name);
    this.notes.set(sentence, note);
  }

  /** The most important come first, and the first says whether the optimum may differ. */
  list(): string[] {
    const sorted = [...this.notes].sort(([, one], [, other]) => one.rank - other.rank);
    const changes = sorted.filter(([, { rank }]) => rank < importances.indexOf("caution")).length;
    const texts = sorted.slice(0, maxSentences).map(([sentence, { rank, names }]) => {
      const opening = importances[rank] === "information" ? forInformation : "";
      return `${opening}${sentence}: ${firstFew([...names], maxNames)}.`;
    });
    if (changes > 0) {
      const others = changes > 2 ? ` and the next ${changes - 1} notes` : changes > 1 ? " and the next note" : "";
      texts[0] += ` Because of this${others}, the optimum may differ from that of ${this.source}.`;
    }
    const more = sorted.length - maxSentences;
    return more > 0 ? [...texts, `${forInformation}${more} more notes on the file are not shown.`] : texts;
  }
}
