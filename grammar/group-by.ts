/** `Object.groupBy`, which Node 20 lacks. */
export function groupBy<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item, index: number) => PropertyKey,
): Record<PropertyKey, Item[]> {
  const groups: Record<PropertyKey, Item[]> = Object.create(null);
  let index = 0;
  for (const item of items) {
    const key = keyOf(item, index++);
    groups[key] ??= [];
    groups[key].push(item);
  }
  return groups;
}

/** Lends Node 20 the one function that Chevrotain's development tools need and it lacks. */
export function withGroupBy<Result>(action: () => Result): Result {
  if ('groupBy' in Object) return action();
  Object.assign(Object, { groupBy });
  try {
    return action();
  } finally {
    Reflect.deleteProperty(Object, 'groupBy');
  }
}
