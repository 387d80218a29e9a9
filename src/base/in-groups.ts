/** Cuts a series into runs. A run ends with the item that takes its size to `room` or more. */
export async function* inGroups<Item>(
  items: AsyncIterable<Item> | Iterable<Item>,
  sizeOf: (item: Item) => number,
  room: number,
): AsyncGenerator<Item[]> {
  let [group, size] = [[] as Item[], 0];
  for await (const item of items) {
    group.push(item);
    if ((size += sizeOf(item)) < room) continue;
    yield group;
    [group, size] = [[], 0];
  }
  if (group.length > 0) yield group;
}
