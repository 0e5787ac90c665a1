import { shown } from "./problems";

export const maxNameLength = 200;

/** The normal form of a name: without outer spaces, and with composed accents (Unicode NFC). */
export function cleanName(value: string | number): string {
  return String(value).trim().normalize();
}

/** The one of the known names that a value means, if there is one. */
export function findName(value: unknown, known: readonly string[]): string | undefined {
  if (known.includes(value as string)) return value as string;
  return nameFault(value) ? undefined : known.find((name) => cleanName(name) === cleanName(value as string));
}

/** Why a value cannot name something, if it cannot. A number can, as bus numbers do. */
export function nameFault(value: unknown): string | false {
  if (typeof value !== "string" && !Number.isFinite(value)) return `${shown(value)} is not a name.`;
  const text = cleanName(value as string | number);
  if (text === "") return "the name is empty.";
  if (text.length > maxNameLength) return `${shown(text)} is longer than ${maxNameLength} characters.`;
  if (/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(text)) return `${shown(text)} holds a line break or a control character.`;
  // Results are objects keyed by name, where these keys already mean something.
  return text in Object.prototype && `${shown(text)} is reserved by JavaScript. Choose another name.`;
}
