import { parseAccept } from "hono/utils/accept";

/**
 * Whether a client would rather have the ActivityPub object than the page. It must name a JSON-LD
 * type, since a wildcard means a browser or a crawler. A tie goes to the object, which no browser names.
 */
export function prefersActivityPub(accept: string | undefined): boolean {
  const ranges = parseAccept(accept?.toLowerCase() ?? "");
  const quality = (type: string): number | undefined => ranges.find((range) => range.type === type)?.q;
  const object = Math.max(quality("application/activity+json") ?? 0, quality("application/ld+json") ?? 0);
  const page = quality("text/html") ?? quality("text/*") ?? quality("*/*") ?? 0;
  return object > 0 && object >= page;
}
