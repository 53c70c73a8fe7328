export interface ChunkLimits<Item> {
  count: number;
  bytes?: number;
  bytesOf?: (item: Item) => number;
}

/** Splits items into runs within both limits. An item above the byte limit gets a run of its own. */
export function* chunks<Item>(
  items: Iterable<Item>,
  limits: ChunkLimits<Item>,
): Generator<Item[], undefined> {
  const { count, bytes = Infinity, bytesOf } = limits;
  let chunk: Item[] = [];
  let chunkBytes = 0;
  for (const item of items) {
    const itemBytes = bytesOf?.(item) ?? 0;
    if (chunk.length === count || (chunk.length > 0 && chunkBytes + itemBytes > bytes)) {
      yield chunk;
      chunk = [];
      chunkBytes = 0;
    }
    chunk.push(item);
    chunkBytes += itemBytes;
  }
  if (chunk.length > 0) yield chunk;
}

export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
