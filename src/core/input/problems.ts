import { InputError, suggestion, visible } from "./input-error";

const mostListed = 100;
const mostPlaces = 2000;
/** The same fault in more rows of a column than this is one problem. */
const mostAlike = 3;

/** Gathers what is wrong with an input, so that the user can mend everything in one go. */
export class Problems {
  private readonly found: { place: string; cause: string; alike: string[] }[] = [];
  private readonly kinds = new Map<string, string[]>();
  private readonly places = new Set<string>();
  private count = 0;

  /** Only the first problem of a place and topic counts, since later ones follow from it. */
  add(place: string, cause: string, topic: string = ""): void {
    if (this.places.has(place + topic)) return;
    this.places.add(place + topic);
    const kind = place.replace(/, (row|period) \d+|\[\d+\]( \(.*\))?/g, "") + cause;
    const alike = this.kinds.get(kind) ?? [];
    this.kinds.set(kind, alike);
    if (alike.push(place) <= mostAlike) this.found.push({ place, cause, alike });
    if (this.kinds.size < mostListed && ++this.count < mostPlaces) return;
    const listed = this.listed().slice(0, mostListed);
    throw new InputError([
      ...listed,
      `The check stopped after ${listed.length} problem${listed.length > 1 ? "s" : ""}.`,
    ]);
  }

  /** Passes over a place whose problem would only follow from one that is already reported. */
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
    return this.found.flatMap(({ place, cause, alike }) => {
      if (alike.length <= mostAlike) return `${place}: ${cause}`;
      return place === alike[0]
        ? `${place}: ${cause} The same in ${alike.length - 1} more places, up to ${alike.at(-1)}.`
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
