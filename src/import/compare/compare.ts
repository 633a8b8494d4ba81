import type { Assembled } from "../../build/assemble.ts";
import { fileOf } from "../../build/content/document.ts";
import { plainParser } from "../../build/markdown/parser.ts";
import type { Entry } from "../../build/site/entry.ts";
import { aliasPath, baseOf, decodePath, pagePath } from "../../common/paths.ts";
import type { ImportedDocument, Place } from "../model.ts";
import { isPost } from "../write/markdown-file.ts";
import { type Inventory, inventoryOf } from "./inventory.ts";
import { lostCode, lostPictures, lostWords, wordsOf } from "./losses.ts";
import type { OldSite } from "./old-site.ts";
import { readOriginal } from "./original.ts";

export type Tally = { kept: number; total: number };

/** What one post or page of the old blog lacks in the new one. `to` is its new file. */
export type Loss = Place & {
  to: string;
  unpublished?: true;
  url?: string;
  feedId?: string;
  words?: string[];
  pictures?: string[];
  /** Pictures that the page names, at an address of this site that has no file. */
  pictureFiles?: string[];
  codeBlocks?: string[];
};

/** A post or a page counts as kept if it lost nothing. */
export type Comparison = Record<
  "posts" | "pages" | "urls" | "feedIds" | "words" | "pictures" | "codeBlocks",
  Tally
> & {
  losses: Loss[];
  /** Published, but with no old text that could be read. */
  notCompared: string[];
};

export type OldSiteComparison = Partial<Record<"urls" | "feedIds", Tally & { lost: string[] }>>;

const bare = (host: string): string => host.replace(/^www\./, "");

/** The site path of an address, whatever its host: a sitemap may have been built for another. */
function pathOn(siteUrl: string, address: string): string {
  const { pathname, search } = URL.parse(address, siteUrl) ?? { pathname: address, search: "" };
  const base = baseOf(siteUrl);
  return (`${pathname}/`.startsWith(`${base}/`) ? pathname.slice(base.length) || "/" : pathname) + search;
}

/** A post that an earlier run brought may have been renamed since. Another post's page is never its own. */
function finderOf(
  entries: readonly Entry[],
  documents: readonly ImportedDocument[],
): (document: ImportedDocument) => Entry | undefined {
  const files = new Set(documents.map(({ file }) => file));
  const others = entries.filter(({ document }) => !files.has(document.source));
  const bySource = new Map(entries.map((entry) => [entry.document.source, entry]));
  const byFeedId = new Map(others.map((entry) => [entry.identity.feedId, entry]));
  const byPath = new Map(others.map((entry) => [entry.document.path, entry]));
  return ({ file, front: { feedId, path } }) =>
    bySource.get(file) ?? (feedId ? byFeedId.get(feedId) : byPath.get(path ? pagePath(path) : ""));
}

function pageOf({ rendered, title, document }: Entry): Inventory {
  const page = inventoryOf(rendered.html);
  // A heading that opens the text is shown as the title.
  page.prose += ` ${title}`;
  // A diagram is drawn in the page, and keeps its source in feeds.
  const inFeed = /mermaid/i.test(document.body) ? inventoryOf(rendered.feedHtml).code : [];
  const known = new Set(page.code.map((code) => code.trim()));
  return { ...page, code: [...page.code, ...inFeed.filter((code) => !known.has(code.trim()))] };
}

/** Holds each post and page that was public against the page that the build made of it. */
export async function compareDocuments(
  documents: readonly ImportedDocument[],
  { entries, site }: Assembled,
  { kind, siteUrl }: { kind: string; siteUrl: string },
): Promise<Comparison> {
  const none = (): Tally => ({ kept: 0, total: 0 });
  const tallies = {
    posts: none(),
    pages: none(),
    urls: none(),
    feedIds: none(),
    words: none(),
    pictures: none(),
    codeBlocks: none(),
  };
  const result: Comparison = { ...tallies, losses: [], notCompared: [] };
  function count(what: keyof typeof tallies, total: number, lost: number): void {
    tallies[what].total += total;
    tallies[what].kept += Math.max(0, total - lost);
  }
  function hasNoFile(address: string, { document }: Entry): boolean {
    const url = URL.parse(address, siteUrl + document.path.slice(1));
    const home = new URL(siteUrl);
    if (!url || bare(url.host) !== bare(home.host) || !url.pathname.startsWith(home.pathname)) return false;
    return !site.answers(pathOn(siteUrl, url.pathname));
  }
  const [entryOf, parse] = [finderOf(entries, documents), await plainParser()];

  for (const document of documents) {
    const { from, file, front } = document;
    if (front.draft || (front.date ?? 0) > Date.now()) continue;
    const entry = entryOf(document);
    const lost: Omit<Loss, keyof Place | "to"> = entry ? {} : { unpublished: true };
    if (front.path) {
      const paths = entry ? [entry.document.path, ...entry.document.aliases] : [];
      if (!paths.includes(pagePath(front.path))) lost.url = decodePath(front.path);
      count("urls", 1, lost.url ? 1 : 0);
    }
    if (front.feedId && isPost(document)) {
      if (entry?.identity.feedId !== front.feedId) lost.feedId = front.feedId;
      count("feedIds", 1, lost.feedId ? 1 : 0);
    }
    // A text that is nested too deeply for a parser must not stop the import.
    const old = await readOriginal(document, kind, parse).catch(() => undefined);
    if (old) {
      const html = entry?.rendered.html ?? "";
      const page = entry ? pageOf(entry) : inventoryOf("");
      const words = wordsOf(old);
      const found = {
        words: lostWords(words, old, page),
        pictures: lostPictures(old, page, html),
        pictureFiles: page.pictures.filter((address) => entry && hasNoFile(address, entry)).map(decodePath),
        codeBlocks: lostCode(old, page),
      };
      count("words", words.length, found.words.length);
      count("pictures", old.pictures.length, found.pictures.length + found.pictureFiles.length);
      count("codeBlocks", old.code.length, found.codeBlocks.length);
      if (entry)
        Object.assign(lost, Object.fromEntries(Object.entries(found).filter(([, all]) => all.length > 0)));
    } else if (entry && document.body.trim()) result.notCompared.push(fileOf(file));
    const isWhole = Object.keys(lost).length === 0;
    count(isPost(document) ? "posts" : "pages", 1, isWhole ? 0 : 1);
    if (!isWhole) result.losses.push({ ...from, to: fileOf(file), ...lost });
  }
  return result;
}

/** Whether each URL of the old site answers, and each post has the id that the old feeds gave it. */
export function compareOldSite(
  { urls, feedEntries }: OldSite,
  { entries, site }: Assembled,
  siteUrl: string,
): OldSiteComparison {
  const aliases = new Set(entries.flatMap(({ document }) => document.aliases));
  const answers = (path: string): boolean =>
    path.includes("?") ? aliases.has(aliasPath(path)) : site.answers(path) || site.answers(`${path}.html`);
  const tally = (all: string[], lost: string[]): Tally & { lost: string[] } => ({
    kept: all.length - lost.length,
    total: all.length,
    lost,
  });
  const paths = feedEntries ? urls : urls.map((url) => pathOn(siteUrl, url));
  const result = { urls: tally(paths, paths.filter((path) => !answers(path)).map(decodePath)) };
  if (!feedEntries) return result;

  const posts = entries.filter(({ document }) => document.kind === "post");
  const postPaths = new Set(posts.flatMap(({ document }) => [document.path, ...document.aliases]));
  const ids = new Set(posts.map(({ identity }) => identity.feedId));
  // Some feeds list pages and tags. Ours do not, so nobody can be shown one twice.
  const isOtherPage = (path: string): boolean => answers(path) && !postPaths.has(aliasPath(path));
  const ofPosts = feedEntries.filter(
    ({ id, link }) => ids.has(id) || !link || !isOtherPage(pathOn(siteUrl, link)),
  );
  const old = [...new Set(ofPosts.map(({ id }) => id))];
  return {
    ...result,
    feedIds: tally(
      old,
      old.filter((id) => !ids.has(id)),
    ),
  };
}
