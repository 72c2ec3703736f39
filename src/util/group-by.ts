/** As `Map.groupBy`, which Node.js 20 lacks. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const members = groups.get(key);
    if (members) members.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Only the groups of two or more. Where nearly every key is unique, this takes far less memory than `groupBy`. */
export function clashes<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[][] {
  const firsts = new Map<string, Item>();
  const groups = new Map<Item, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, item);
    else if (groups.has(first)) groups.get(first)?.push(item);
    else groups.set(first, [first, item]);
  }
  return [...groups.values()];
}
