/** Line numbers, from 1, with both ends included. A range is never expanded: it may be huge. */
export type Range = [first: number, last: number];

/** Reads `1,3-5`, `1 3..5`, `8,"15-17"`, `L3-L5` and `7-`. Gives nothing if any part is something else. */
export function parseRanges(written: string): Range[] | undefined {
  const ranges: Range[] = [];
  const parts = written
    .replace(/\s+/g, " ")
    .replace(/ ?(?:-|–|\.\.) ?/g, "-")
    .split(/[ ,;"']+/);
  for (const part of parts.filter(Boolean)) {
    const [, first, dash, last] = /^L?(\d+)(?:(-)(?:L?(\d+))?)?$/i.exec(part) ?? [];
    if (!first) return undefined;
    ranges.push([Number(first), dash ? Number(last ?? Infinity) : Number(first)]);
  }
  return ranges.length > 0 ? ranges : undefined;
}

/** The items that any of the ranges covers, each once and in order. */
export function within<Item>(items: readonly Item[], ranges: readonly Range[]): Item[] {
  const found: Item[] = [];
  let done = 0;
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    for (const item of items.slice(Math.max(first - 1, done), last)) found.push(item);
    if (first <= last) done = Math.max(done, last);
  }
  return found;
}
