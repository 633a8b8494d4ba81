import parseRange from "range-parser";

export type Validators = { etag: string; lastModified?: string };

/** `end` is the last byte, as in Content-Range. */
export type ByteRange = { start: number; end: number };

/** Whether the client's copy is current (RFC 9110, section 13.2.2). */
export function isFresh(request: Headers, { etag, lastModified }: Validators): boolean {
  const tags = request.get("If-None-Match");
  // Only the very date counts, so that going back to an older build is a change as well.
  if (tags === null) return request.get("If-Modified-Since") === lastModified;
  return tags.split(",").some((tag) => ["*", etag, `W/${etag}`].includes(tag.trim()));
}

/** The one range asked for. Several ranges, other units and bad syntax get the whole file, as RFC 9110 allows. */
export function rangeAskedFor(
  request: Headers,
  size: number,
  { etag, lastModified }: Validators,
): ByteRange | "unsatisfiable" | undefined {
  const header = request.get("Range");
  if (!header?.startsWith("bytes=")) return undefined;
  const condition = request.get("If-Range");
  if (condition !== null && condition !== etag && condition !== lastModified) return undefined;
  // The parser refuses "the last n bytes" of a shorter file, which means all of it.
  if (Number(/^bytes=-(\d+)$/.exec(header)?.[1]) > size) return undefined;
  const ranges = parseRange(size, header, { combine: true });
  if (ranges === -1) return "unsatisfiable";
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}
