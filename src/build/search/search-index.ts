import { escapeText } from "../../common/escape.ts";
import { sha256 } from "../../common/hash.ts";
import { compareText } from "../../common/text.ts";
import type { Config } from "../../config/schema.ts";
import { type Cache, openCache } from "../cache/cache.ts";
import { keyOf, versionOf } from "../cache/key.ts";
import type { Job } from "../job.ts";
import type { Output } from "../output/output.ts";
import type { Entry } from "../site/entry.ts";
import { runPagefind, type SearchPage } from "./pagefind.ts";

/** Raise it when Pagefind is run in another way. */
const REVISION = 1;
const OWNER = "the search index";

/** Made from the feed's HTML, which has no theme, copy buttons or heading anchors. */
function pageOf({ title, document, rendered }: Entry): SearchPage {
  const heading = `<h1 data-pagefind-meta="title">${escapeText(title)}</h1>`;
  const tags = `<p data-pagefind-weight="4">${escapeText(document.meta.tags?.join(", ") ?? "")}</p>`;
  return {
    url: document.path,
    content: `<html><body data-pagefind-body>${heading}${rendered.feedHtml}${tags}</body></html>`,
  };
}

async function indexOf(
  pages: SearchPage[],
  language: string,
  cache: Cache,
  job: Job,
): Promise<[string, Buffer][]> {
  const hashes = pages.map(({ url, content }) => [url, sha256(content)]);
  const key = keyOf(REVISION, versionOf("pagefind"), language, hashes);
  const cached = cache.read(key);
  if (cached) {
    const packed: [string, string][] = JSON.parse(cached.toString("latin1"));
    return packed.map(([name, data]) => [name, Buffer.from(data, "base64")]);
  }
  const progress = job.progress("Indexing for search", pages.length);
  const files = await runPagefind(pages, language, () => progress.advance()).finally(() => progress.finish());
  cache.store(key, Buffer.from(JSON.stringify(files.map(([name, data]) => [name, data.toString("base64")]))));
  return files;
}

/**
 * Adds Pagefind's files, under /pagefind/. Pagefind reads one language from a folder, and the search page
 * reads them all, so each language after the first has a folder of its own.
 */
export async function addSearchIndex(
  entries: readonly Entry[],
  config: Config,
  output: Output,
  job: Job,
): Promise<void> {
  const cache = openCache(job, "search");
  const byLanguage = Map.groupBy(entries, ({ document }) => document.lang.toLowerCase());
  const isMain = (language: string): number => Number(language === config.language.toLowerCase());
  const groups = [...byLanguage].sort(([a], [b]) => isMain(b) - isMain(a) || compareText(a, b));
  const indexes: { language: string; folder: string }[] = [];
  for (const [language, group] of groups) {
    const folder = indexes.length === 0 ? "" : `${language}/`;
    for (const [name, data] of await indexOf(group.map(pageOf), language, cache, job)) {
      output.add(`/pagefind/${folder}${name}`, { data }, OWNER);
    }
    indexes.push({ language, folder });
  }
  output.add("/pagefind/languages.json", { data: JSON.stringify(indexes) }, OWNER);
  // Every edit makes a whole new index.
  cache.prune(0);
}
