import { InputError, suggestion, visible } from "./input-error";

const maxListed = 100;
const maxPlaces = 2000;
/** The same fault in more rows of a column than this is one problem. */
const maxSimilar = 3;

/** Gathers what is wrong with an input, so that the user can fix everything at once. */
export class Problems {
  private readonly found: { place: string; cause: string; similar: string[] }[] = [];
  private readonly kinds = new Map<string, string[]>();
  private readonly places = new Set<string>();
  private count = 0;

  /** Only the first problem of a place and topic counts, since later ones follow from it. */
  add(place: string, cause: string, topic: string = ""): void {
    if (this.places.has(place + topic)) return;
    this.places.add(place + topic);
    const kind = place.replace(/, (row|period) \d+|\[\d+\]( \(.*\))?/g, "") + cause;
    const similar = this.kinds.get(kind) ?? [];
    this.kinds.set(kind, similar);
    if (similar.push(place) <= maxSimilar) this.found.push({ place, cause, similar });
    if (this.kinds.size < maxListed && ++this.count < maxPlaces) return;
    const listed = this.listed().slice(0, maxListed);
    throw new InputError([
      ...listed,
      `The check stopped after ${listed.length} problem${listed.length > 1 ? "s" : ""}.`,
    ]);
  }

  /** Skips a place whose problem would only follow from one that is already reported. */
  cover(place: string): void {
    this.places.add(place);
  }

  /** Whether a problem has been found at this place or within it. */
  has(place: string): boolean {
    return [...this.places].some((each) => each.startsWith(place));
  }

  throwIfAny(): void {
    if (this.found.length > 0) throw new InputError(this.listed());
  }

  private listed(): string[] {
    return this.found.flatMap(({ place, cause, similar }) => {
      if (similar.length <= maxSimilar) return `${place}: ${cause}`;
      return place === similar[0]
        ? `${place}: ${cause} The same in ${similar.length - 1} more places, up to ${similar.at(-1)}.`
        : [];
    });
  }
}

/** Any value, short enough for a message. */
export function shown(value: unknown): string {
  if (typeof value === "string") return visible(JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value));
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Such as `unknown bus "B7". Did you mean "B1"?` */
export function unknown(what: string, name: unknown, known: readonly string[]): string {
  return `unknown ${what} ${shown(name)}. ${suggestion(String(name), known)}`;
}
