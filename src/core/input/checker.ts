import { Problems, shown } from "./problems";
import { anObject, checkShape, isRecord, oneOf, record, type Shape, type PathStep } from "./shape";

type NumberRange = Pick<Shape, "min" | "max" | "integer">;

/** Checks options against shapes, one at a time where they depend on each other, and collects all that is wrong. */
export class Checker {
  private readonly problems: Problems = new Problems();

  fail(place: string, cause: string): false {
    this.problems.add(place, cause, cause);
    return false;
  }

  /** A copy of the value with its defaults, or nothing if it has a fault. */
  read<Value>(place: string, value: unknown, shape: Shape): Value | undefined {
    let isValid = true;
    const copy = checkShape(value, shape, (path, cause) => {
      if (cause) isValid = this.fail(placeInWords(place, path), cause);
    });
    return isValid ? (copy as Value) : undefined;
  }

  /** Whether it is an object. Names that are not `known` are reported. */
  object(place: string, value: unknown, known?: readonly string[]): boolean {
    if (!this.read(place, value, anObject)) return false;
    if (known) for (const name of Object.keys(value as object)) this.oneOf(place, name, known, "name");
    return true;
  }

  oneOf(place: string, value: unknown, known: readonly string[], what: string): boolean {
    return this.read(place, value, oneOf(known, what)) !== undefined;
  }

  number(place: string, value: unknown, range?: NumberRange): boolean {
    return this.read(place, value, { type: "number", ...range }) !== undefined;
  }

  /** Throws if anything was wrong. */
  finish(): void {
    this.problems.throwIfAny();
  }
}

/** A checker that has looked at the names in an options object. It throws at once if that is no object. */
export function checkerOf(place: string, options: unknown, known?: readonly string[]): Checker {
  const checker = new Checker();
  if (!checker.object(place, options, known)) checker.finish();
  return checker;
}

/** A copy of a value with its defaults. Throws one `InputError` that lists all its problems. */
export function checked<Value>(place: string, value: unknown, shape: Shape): Value {
  const checker = new Checker();
  const copy = checker.read<Value>(place, value, shape);
  checker.finish();
  return copy!;
}

/** A function's options with their defaults. `others` are the names of those that are checked where they are used. */
export function checkedOptions<Options extends object>(
  caller: string,
  options: Options,
  fields: Record<string, Shape>,
  others: readonly string[] = [],
): Required<Options> {
  const checker = checkerOf(caller, options, [...Object.keys(fields), ...others]);
  const withDefaults = checker.read<object>("", options, record(fields, { open: true }));
  checker.finish();
  return { ...options, ...withDefaults } as Required<Options>;
}

/** Such as `constraint "CO2", term 2, weight` or `setpoint of J1, period 3`. */
export function placeInWords(root: string, path: readonly PathStep[]): string {
  return path.reduce((place, step) => {
    if (step.kind === "entry") return `${place} of ${step.key.slice(0, 200)}`;
    if (!("value" in step)) return `${place}${place && ", "}${step.key.slice(0, 60)}`;
    if (step.kind === "period") return `${place}, period ${step.key + 1}`;
    // A plain value is shown in the cause, which says more than its position.
    if (typeof step.value !== "object") return place;
    const name = isRecord(step.value) && step.value.name;
    return `${place.replace(/s$/, "")} ${name && typeof name === "string" ? shown(name) : step.key + 1}`;
  }, root);
}
