import { nearest, suggestion } from "./input-error";
import { cleanName, findName, nameFault } from "./names";
import { shown, unknown } from "./problems";

/** What a value must be like. Cases, options, plans and other tools' files are all checked against these. */
export interface Shape {
  /** A `series` has a value for each period. A `byPeriod` is that, or one value for all. A `map` is keyed by names. */
  type: "any" | "number" | "name" | "text" | "flag" | "word" | "series" | "byPeriod" | "list" | "map" | "record";
  /** Of a record's field: whether it must be there, or else its default. */
  required?: boolean;
  fallback?: unknown;
  /** Of a number, alone or in a series. `maxAbs` bounds it on both sides. */
  min?: number;
  max?: number;
  maxAbs?: number;
  integer?: boolean;
  /** What a word, or a map's key, may be, and what such a thing is called. */
  words?: readonly string[];
  what?: string;
  /** Whether the words are ids, which a user may spell in any way that a case may. Only the copy has their spelling. */
  areIds?: boolean;
  /** Of the items of a list, map or series. Those of a series are numbers by default. */
  of?: Shape;
  fields?: Record<string, Shape>;
  /** The length of a series. */
  periods?: number;
  maxLength?: number;
  /** Why a list or series may not be empty. */
  empty?: string;
  /** Whether a list may hold nothing twice. */
  distinct?: boolean;
  /** Whether a map needs all of its `words`. */
  complete?: boolean;
  /** Fields of which a record needs at least one. */
  anyOf?: string[];
  /** Whether a record may have other fields too. The copy lacks them. */
  open?: boolean;
  /** Of the outermost shape: whether `null` passes for an absent field, and a typed array for a series. */
  loose?: boolean;
  /** Follows the message for a value of the wrong type. */
  hint?: string;
  /** The shape to use instead, where that depends on the value or its key. */
  pick?(value: unknown, key: never): Shape;
  /** Why a value that passes the other checks is still invalid. It gets the key too, which in a series is the period. */
  fault?(value: never, key: never): string | false;
  /** Of a record: the fields that contradict the others, each with the cause. It also sees a record that has faults. */
  conflicts?(value: never): Conflicts;
}

export type Conflicts = Record<string, string | false | undefined>;

/** One step into a value. Items and periods count from 0. */
export type PathStep =
  { kind: "field" | "entry"; key: string } | { kind: "item" | "period"; key: number; value: unknown };

/** With no cause, it says that a fault at this place would only follow from one already reported. */
export type Report = (path: readonly PathStep[], cause?: string) => void;

export const record = (fields: Record<string, Shape>, more?: Partial<Shape>): Shape => ({
  type: "record",
  fields,
  ...more,
});
export const listOf = (of: Shape, more?: Partial<Shape>): Shape => ({ type: "list", of, ...more });
export const oneOf = (words: readonly string[], what: string): Shape => ({ type: "word", words, what });
/** A reference to an element of a case. Use the checked copy of it, not the value that was given. */
export const idOf = (known: readonly (string | { id: string })[], what: string): Shape => ({
  ...oneOf(
    known.map((each) => (isRecord(each) ? each.id : each)),
    what,
  ),
  areIds: true,
});
/** An object whose keys are as `keys` says. */
export const mapOf = (keys: Shape | undefined, of: Shape, more?: Partial<Shape>): Shape => ({
  ...keys,
  type: "map",
  of,
  ...more,
});
export const number = (range?: Partial<Shape>): Shape => ({ type: "number", ...range });
export const integer = (min: number, more?: Partial<Shape>): Shape => number({ min, integer: true, ...more });
export const anything: Shape = { type: "any" };
/** With any content, which is kept as it is. */
export const anObject: Shape = { type: "record" };
export const required = <Own extends Shape>(shape: Own): Own => ({ ...shape, required: true });

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Why a value is not a number that suits the shape, if it is not. */
export function numberFault(value: unknown, shape: Shape, key?: unknown): string | false {
  const { min = -Infinity, max = Infinity, maxAbs = Infinity } = shape;
  if (value === undefined || value === null) return "a number is missing.";
  if (typeof value !== "number" || !Number.isFinite(value)) {
    const cause = typeof value === "string" ? "is text, not a number" : "is not a finite number";
    return `${shown(value)} ${cause}.${shape.hint ? ` ${shape.hint}` : ""}`;
  }
  if (Math.abs(value) > maxAbs)
    return `${value} is too large; the maximum is ${maxAbs.toExponential().replace("+", "")}.`;
  if (shape.integer && !Number.isInteger(value)) return `${value} is not a whole number.`;
  if (value < min) return `${value} is below ${min}.`;
  if (value > max) return `${value} is above ${max}.`;
  return shape.fault?.(value as never, key as never) ?? false;
}

/**
 * A copy of a value with its defaults. Every fault is reported, and so that other checks can go on, a faulty number
 * becomes NaN, a faulty record empty, and anything else absent.
 */
export function checkShape(value: unknown, shape: Shape, report: Report): unknown {
  return new Validator(report, shape.loose).read(value, shape);
}

class Validator {
  private readonly path: PathStep[] = [];
  /** A large plan looks up the same long lists for each of its gains. */
  private readonly wordSets = new Map<unknown, Set<unknown>>();
  private faults: number = 0;

  constructor(
    private readonly report: Report,
    private readonly isLoose: boolean = false,
  ) {}

  read(value: unknown, shape: Shape): unknown {
    const key = this.path.at(-1)?.key as never;
    if (shape.pick) return this.read(value, shape.pick(value, key));
    if (shape.type === "series" || (shape.type === "byPeriod" && this.isList(value))) return this.series(value, shape);
    if (shape.type === "byPeriod" && shape.of) return this.read(value, shape.of);
    if (shape.type === "number" || shape.type === "byPeriod") {
      const fault = numberFault(value, shape, key);
      // Adding 0 turns −0, which JSON cannot hold, into 0.
      return fault ? (this.refuse(fault) ?? NaN) : (value as number) + 0;
    }
    const before = this.faults;
    const checked = this.typed(value, shape);
    const fault = this.faults === before && shape.fault?.(checked as never, key);
    if (fault) this.refuse(fault);
    return checked;
  }

  private typed(value: unknown, shape: Shape): unknown {
    switch (shape.type) {
      case "name": {
        const fault = nameFault(value);
        return fault ? this.refuse(fault) : cleanName(value as string);
      }
      case "text":
        return typeof value === "string" ? value : this.expected("text", value, shape);
      case "flag":
        return typeof value === "boolean" ? value : this.refuse(`${shown(value)} must be true or false.`);
      case "word":
        return this.word(value, shape);
      case "list":
        return Array.isArray(value) ? this.list(value, shape) : this.expected("a list", value, shape);
      case "map":
        return this.isObject(value, shape) ? this.map(value, shape) : undefined;
      case "record":
        if (!this.isObject(value, shape)) return {};
        return shape.fields ? this.record(value, shape) : value;
      default:
        return value;
    }
  }

  private series(value: unknown, shape: Shape): unknown[] | undefined {
    if (!this.isList(value)) return this.expected("a list with a number for each period", value, shape);
    const { periods = value.length, of } = shape;
    if (value.length !== periods) return this.refuse(`has ${value.length} values for ${periods} periods.`);
    if (!this.fits(value, shape, "periods")) return undefined;
    if (of) return Array.from(value, (each, key) => this.within({ kind: "period", key, value: each }, each, of));
    const numbers: number[] = [];
    for (let key = 0; key < periods; key++) {
      const fault = numberFault(value[key], shape, key);
      if (fault) this.refuse(fault, { kind: "period", key, value: value[key] });
      numbers.push(fault ? 0 : (value[key] as number) + 0);
    }
    return numbers;
  }

  private list(values: unknown[], shape: Shape): unknown[] | undefined {
    if (!this.fits(values, shape, `${shape.what ?? "item"}s`)) return undefined;
    const seen = new Set<unknown>();
    return Array.from(values, (value, key) => {
      const step: PathStep = { kind: "item", key, value };
      const item = shape.of ? this.within(step, value, shape.of) : value;
      if (!shape.distinct || item === undefined || Number.isNaN(item)) return item;
      if (seen.has(item)) this.refuse(`${shape.of?.what ?? "the value"} ${shown(item)} is repeated.`, step);
      seen.add(item);
      return item;
    });
  }

  private map(value: Record<string, unknown>, shape: Shape): Record<string, unknown> {
    const checked: Record<string, unknown> = {};
    const read = (key: string, given: unknown): void => {
      const step: PathStep = { kind: "entry", key };
      if (Object.hasOwn(checked, key)) this.refuse(`${shown(key)} is repeated.`, step);
      else checked[key] = this.within(step, given, shape.of!);
    };
    for (const [written, given] of Object.entries(value)) {
      const fault = !shape.words && nameFault(written);
      if (fault) this.refuse(fault, { kind: "entry", key: written });
      const key = shape.words ? this.word(written, shape) : cleanName(written);
      if (!fault && key !== undefined) read(key, given);
    }
    if (shape.complete) for (const key of shape.words!) if (!Object.hasOwn(checked, key)) read(key, undefined);
    return checked;
  }

  private record(value: Record<string, unknown>, shape: Shape): Record<string, unknown> {
    const { fields = {}, open, anyOf } = shape;
    const unknownKeys = open ? [] : Object.keys(value).filter((key) => !Object.hasOwn(fields, key));
    // A misnamed field is one problem, not an unknown field and a missing one.
    const misnamed = unknownKeys.map((key) => {
      const known = Object.keys(fields);
      this.refuse(`unknown field. ${suggestion(key, known)}`, { kind: "field", key });
      const missing = known.filter((each) => fields[each].required && value[each] === undefined);
      const meant = nearest(key, known) ?? (missing.length === 1 ? missing[0] : undefined);
      if (meant && value[meant] === undefined) this.report([...this.path, { kind: "field", key: meant }]);
      return meant;
    });
    const checked: Record<string, unknown> = {};
    for (const key in fields) {
      const field = fields[key];
      let given = this.isLoose ? (value[key] ?? undefined) : value[key];
      if (given === undefined && !field.required) given = field.fallback;
      const part = given === undefined ? given : this.within({ kind: "field", key }, given, field);
      if (part !== undefined) checked[key] = part;
      else if (given === undefined && field.required && !misnamed.includes(key))
        this.refuse("a value is required.", { kind: "field", key });
    }
    if (anyOf?.every((key) => (value[key] ?? null) === null && !misnamed.includes(key)))
      this.refuse(`needs ${anyOf.join(" or ")}.`);
    for (const [key, cause] of Object.entries(shape.conflicts?.(checked as never) ?? {}))
      if (cause) this.refuse(cause, { kind: "field", key });
    return checked;
  }

  private within(step: PathStep, value: unknown, shape: Shape): unknown {
    this.path.push(step);
    const checked = this.read(value, shape);
    this.path.pop();
    return checked;
  }

  private isList(value: unknown): value is ArrayLike<unknown> {
    return Array.isArray(value) || (this.isLoose && (value instanceof Float64Array || value instanceof Float32Array));
  }

  private isObject(value: unknown, shape: Shape): value is Record<string, unknown> {
    if (value instanceof Promise) return this.refuse(`this is a promise; put "await" before it.`) ?? false;
    return isRecord(value) || (this.expected("an object", value, shape) ?? false);
  }

  private word(value: unknown, { words = [], what = "word", areIds }: Shape): string | undefined {
    if (!this.wordSets.has(words)) this.wordSets.set(words, new Set(words));
    if (this.wordSets.get(words)!.has(value)) return value as string;
    return (areIds ? findName(value, words) : undefined) ?? this.refuse(unknown(what, value, words));
  }

  private fits({ length }: ArrayLike<unknown>, { empty, maxLength = Infinity }: Shape, items: string): boolean {
    const fault = length > maxLength ? `has ${length} ${items}; the maximum is ${maxLength}.` : length === 0 && empty;
    return !fault || (this.refuse(fault) ?? false);
  }

  private expected(type: string, value: unknown, { hint }: Shape): undefined {
    return this.refuse(`expected ${type}, not ${shown(value)}.${hint ? ` ${hint}` : ""}`);
  }

  private refuse(cause: string, step?: PathStep): undefined {
    this.faults++;
    return void this.report(step ? [...this.path, step] : this.path, cause);
  }
}
