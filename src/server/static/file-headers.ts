import { basename, extname, sep } from "node:path";
import mime from "mime";

/** Types that the extension alone does not tell. */
const TYPES_BY_NAME = new Map([
  ["feed.xml", "application/atom+xml"],
  ["rss.xml", "application/rss+xml"],
  ["feed.json", "application/feed+json"],
]);

function contentTypeOf(name: string): string {
  const type = TYPES_BY_NAME.get(basename(name)) ?? mime.getType(extname(name)) ?? "application/octet-stream";
  return /^text\/|^application\/(atom|rss)\+xml$/.test(type) ? `${type}; charset=utf-8` : type;
}

/** The headers that follow from a file's path under the site's folder. */
export function headersForName(name: string): Headers {
  const hasHashInName = name.startsWith(`assets${sep}`);
  return new Headers({
    "Content-Type": contentTypeOf(name),
    "Cache-Control": hasHashInName ? "public, max-age=31536000, immutable" : "no-cache",
    "X-Content-Type-Options": "nosniff",
  });
}
