import { escapeText } from "../../../common/escape.ts";
import { shortHash } from "../../../common/hash.ts";
import type { Cache } from "../../cache/cache.ts";
import type { Entry } from "../../site/entry.ts";
import type { SearchPage } from "./pagefind.ts";

const KEY = "digests";

/** Enough to place a page in a shard, and to tell whether it has changed. */
export type Digest = { entry: Entry; url: string; hash: string; size: number };

type Known = Pick<Digest, "hash" | "size">;

/** Made from the feed's HTML, which has no theme, copy buttons or heading anchors. */
export function pageOf({ title, document, rendered }: Entry): SearchPage {
  const heading = `<h1 data-pagefind-meta="title">${escapeText(title)}</h1>`;
  const tags = `<p data-pagefind-weight="4">${escapeText(document.meta.tags?.join(", ") ?? "")}</p>`;
  return {
    url: document.path,
    content: `<html><body data-pagefind-body>${heading}${rendered.feedHtml}${tags}</body></html>`,
  };
}

function measure(entry: Entry): Known {
  const { content } = pageOf(entry);
  return { hash: shortHash(content), size: content.length };
}

/** Reads the text only of entries that may have changed. Most such changes, of the config say, leave it the same. */
export function digestsOf(entries: readonly Entry[], cache: Cache): Digest[] {
  const saved = cache.read(KEY)?.toString() ?? "[]";
  const before = new Map<string, Known>(JSON.parse(saved));
  const now = entries.map((entry) => ({ entry, known: before.get(entry.hash) ?? measure(entry) }));
  const text = JSON.stringify(now.map(({ entry, known }) => [entry.hash, known]));
  if (text !== saved) cache.store(KEY, Buffer.from(text));
  return now.map(({ entry, known }) => ({ entry, url: entry.document.path, ...known }));
}
