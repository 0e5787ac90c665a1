/** The items by key, each group in its first item's place. `Map.groupBy` needs Node 21. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The same groups, without their keys. */
export function splitBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  return [...groupBy(items, keyOf).values()];
}

export function total(values: number[]): number {
  return values.reduce((all, value) => all + value, 0);
}

/** The value that occurs most often; of several, the first. */
export function commonest<Value>(values: Value[]): Value | undefined {
  return splitBy(values, (value) => value).sort((one, other) => other.length - one.length)[0]?.[0];
}

/** The first few names, and how many follow. */
export function firstFew(names: string[], maxCount: number): string {
  return names.slice(0, maxCount).join(", ") + (names.length > maxCount ? ` and ${names.length - maxCount} more` : "");
}
