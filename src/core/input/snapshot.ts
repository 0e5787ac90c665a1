/**
 * Deep copies of a call's arguments. A public call that waits takes them first, because its caller may change the
 * originals in the meantime. Unlike `structuredClone` it refuses nothing, so that the checks can name any fault:
 * what is not data, such as a function, a signal or a promise, is passed on as it is.
 *
 * @example [input, options] = snapshot(input, options);
 */
export function snapshot<Values extends unknown[]>(...values: Values): Values {
  const copies = new Map<unknown, object>();
  const copyOf = (value: unknown): unknown => {
    if (value instanceof Float64Array || value instanceof Float32Array) return value.slice();
    if (!Array.isArray(value) && !isData(value)) return value;
    if (!copies.has(value)) copies.set(value, shallowCopy(value));
    return copies.get(value);
  };
  const result = values.map(copyOf) as Values;
  // The loop also visits the copies that it adds, so neither a cycle nor deep nesting can overflow the stack.
  for (const copy of copies.values()) {
    if (Array.isArray(copy)) copy.forEach((item, index) => (copy[index] = copyOf(item)));
    else for (const [key, field] of Object.entries(copy)) Reflect.set(copy, key, copyOf(field));
  }
  return result;
}

function shallowCopy(value: object): object {
  return Array.isArray(value) ? value.slice() : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value));
}

/** Whether an object is all in its own fields. One whose class has getters may have private fields too. */
function isData(value: unknown): value is object {
  if (typeof value !== "object" || Object.prototype.toString.call(value) !== "[object Object]") return false;
  let prototype = Object.getPrototypeOf(value);
  for (; prototype && Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype)) {
    if (Object.values(Object.getOwnPropertyDescriptors(prototype)).some(({ get }) => get)) return false;
  }
  return true;
}
