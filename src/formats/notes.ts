import { firstFew } from "../core/basics/lists";

const mostNamed = 8;
const mostSentences = 50;

/** What an importer had to simplify: each sentence once, followed by the names that it concerns. */
export class Notes {
  private readonly names: Map<string, Set<string>> = new Map();

  add(sentence: string, name: string): void {
    this.names.set(sentence, (this.names.get(sentence) ?? new Set<string>()).add(name));
  }

  list(): string[] {
    const notes = [...this.names].map(([sentence, names]) => `${sentence}: ${firstFew([...names], mostNamed)}.`);
    const more = notes.length - mostSentences;
    return more > 0 ? [...notes.slice(0, mostSentences), `${more} more notes on the file are not shown.`] : notes;
  }
}
