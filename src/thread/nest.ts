/** Deeper answers are listed at this level, or a phone would run out of width. */
const MAX_INDENT = 3;

/** Each item with those shown directly under it. The key of the top level is null. Parents must come first. */
export function nest<Item extends { id: string; parent?: string | null }>(
  items: readonly Item[],
): Map<string | null, Item[]> {
  const places = new Map<string, { under: string | null; depth: number }>();
  const unique = new Map(items.map((item) => [item.id, item]));
  return Map.groupBy(unique.values(), ({ id, parent = null }) => {
    const above = parent === null ? undefined : places.get(parent);
    const place = !above
      ? { under: null, depth: 0 }
      : above.depth < MAX_INDENT
        ? { under: parent, depth: above.depth + 1 }
        : above;
    places.set(id, place);
    return place.under;
  });
}
