import type { ArchivedComment } from "../../build/content/archived-comments.ts";
import { parseDate } from "../../build/content/dates.ts";
import { escapeHtml } from "../../common/escape.ts";
import { shortHash } from "../../common/hash.ts";
import { pathOfFile, slugify } from "../../common/paths.ts";
import { shorten } from "../../common/text.ts";
import { fileNamer } from "../file-names.ts";
import { htmlToMarkdown } from "../html/to-markdown.ts";
import type { ImportedDocument, ImportedSite, Reader } from "../model.ts";
import { type Entry, type Feed, plainText, readFeed } from "./formats.ts";
import { mediaOf } from "./media.ts";
import { homeOf, isOnHost, pathOnSite, queryOf } from "./old-site.ts";

const SHOWN_IN_PLACE = /\.(png|jpe?g|gif|webp|avif|mp[34]|m4[av]|og[agv]|opus|wav|flac|webm|mov)($|\?)/i;
const NAMED_ZONE = /\d:\d\d\s+(UT|[ECMP][SD]T)$/;
const OUR_FEEDS = { rss: "/rss.xml", rdf: "/rss.xml", atom: "/feed.xml", json: "/feed.json" };

const names = (list: (string | undefined)[]): string[] =>
  [...new Set(list)].filter((name) => name !== undefined);

/** The entry's text, and after it the files that came with it. */
function htmlOf({ content, summary, enclosures = [] }: Entry): string {
  const html = content ?? summary ?? "";
  const attached = enclosures.map(({ url, title }) => {
    if (!url || html.includes(url)) return "";
    const [href, label] = [escapeHtml(url), escapeHtml(title ?? "")];
    return SHOWN_IN_PLACE.test(url)
      ? `<p><img src="${href}" alt="${label}"></p>`
      : `<p><a href="${href}">${label || href}</a></p>`;
  });
  return html + attached.join("");
}

function redirectsOf({ self, format }: Feed, home: URL | undefined): ImportedSite["redirects"] {
  const path = home && pathOnSite(self, home);
  return home && self && path ? [[path + queryOf(self, home), OUR_FEEDS[format]]] : [];
}

export const read: Reader = async (options) => {
  const { source: file, report, timezone: timeZone = "UTC" } = options;
  const feed = readFeed(file, report);
  const tell = (line: number, cause: string, fix: string): void => report({ file, line }, cause, fix);
  const writings = feed.entries.filter(({ kind = "post" }) => kind === "post" || kind === "page");
  const home = options.url
    ? homeOf(options.url, [])
    : homeOf(feed.link, names(writings.map(({ link }) => link)));
  const media = mediaOf(home, options);
  const nameFile = fileNamer(timeZone);

  function dateOf(written: string | undefined, line: number): number | undefined {
    if (!written) return undefined;
    const date = parseDate(written, timeZone);
    if ("instant" in date) return date.instant;
    if (NAMED_ZONE.test(written) && Date.parse(written)) return Date.parse(written);
    tell(line, date.cause, "give the post a `date`");
    return undefined;
  }

  /** A link blog's entry links elsewhere, and may have its own address as its id. */
  function addressOf({ link, id }: Entry): { path?: string; query: string } {
    const own =
      home && [link, /^https?:/.test(id ?? "") ? id : undefined].find((url) => pathOnSite(url, home));
    return home && own ? { path: pathOnSite(own, home), query: queryOf(own, home) } : { query: "" };
  }

  const comments = Map.groupBy(
    feed.entries.filter(({ kind, isDraft }) => kind === "comment" && !isDraft),
    ({ answers }) => answers,
  );
  const commentOf = (entry: Entry): ArchivedComment => {
    const date = dateOf(entry.published, entry.line);
    return {
      id: shortHash(entry.id ?? String(entry.line)),
      author: entry.authors[0] ?? "",
      date: date === undefined ? undefined : new Date(date).toISOString(),
      html: entry.content ?? "",
    };
  };

  const taken = new Set<string>();
  const paths = new Map<string, string>();
  const placed = writings.map((entry) => {
    const { path: old, query } = addressOf(entry);
    const date = dateOf(entry.published, entry.line);
    // Entries of one long page differ only in their fragment.
    const keepsPath = old && old !== "/" && !query && !taken.has(old);
    const last = keepsPath
      ? old
          .split("/")
          .findLast(Boolean)
          ?.replace(/\.\w+$/, "")
      : undefined;
    const name = nameFile(
      entry.kind === "page" ? "page" : "post",
      (/\D/.test(last ?? "") ? last : entry.title) ?? last ?? "",
      date,
    );
    const path = keepsPath ? old : pathOfFile(`${name.slice(0, -3).split("/").map(slugify).join("/")}/`);
    taken.add(path);
    if (old && (keepsPath || query)) paths.set(old + query, path);
    if (!keepsPath && !query && !entry.isDraft) {
      const why = entry.link ? `its link ${entry.link} is no page of its own on this site` : "it has no link";
      tell(
        entry.line,
        `${why}, so it is at ${path}`,
        "if the site's address was misread, import afresh with --url",
      );
    }
    return { entry, date, name, path, aliases: old && query ? [old + query] : undefined };
  });

  const documents = placed.map(({ entry, date, name, path, aliases }): ImportedDocument => {
    const { line, content, summary } = entry;
    const from = { file, line };
    const bases = entry.bases?.filter((base) => base !== undefined) ?? [];
    const page = URL.parse(entry.link ?? "", home?.href) ?? home;
    const base = bases.reduce<URL | undefined>(
      (outer, inner) => URL.parse(inner, outer?.href) ?? outer,
      home && page && !isOnHost(page, home) ? home : page,
    );
    const rewriteUrl = (written: string, { isMedia }: { isMedia: boolean }): string => {
      const url = written.startsWith("#") ? undefined : URL.parse(written, base?.href);
      if (!url || !/^https?:$/.test(url.protocol)) return written;
      const post = home && paths.get(pathOnSite(url.href, home) + queryOf(url.href, home));
      return post ? post + url.hash : media.place(url, isMedia, from);
    };
    if (!content)
      tell(
        line,
        summary ? "the entry has only a summary" : "the entry has no text",
        "check that the post is whole, while the old site is up",
      );
    const description = content && summary !== content ? plainText(summary) : undefined;
    const isOpening =
      description &&
      plainText(content)?.startsWith(description.slice(0, 60).replace(/\s*\[?(…|\.\.\.)\]?$/, ""));
    const updated = dateOf(entry.updated, line);
    const answers = entry.id ? comments.get(entry.id) : undefined;
    if (entry.id) comments.delete(entry.id);
    return {
      from,
      file: name,
      front: {
        title: entry.title ?? (shorten(plainText(content ?? summary) ?? "", 60) || undefined),
        date,
        updated: updated === date ? undefined : updated,
        description: isOpening ? undefined : description,
        tags: names(entry.tags),
        authors: names(entry.authors),
        image: entry.image && rewriteUrl(entry.image, { isMedia: true }),
        draft: entry.isDraft || undefined,
        path,
        aliases,
        feedId: entry.id ?? (entry.link && !entry.link.startsWith("/") ? entry.link : undefined),
      },
      body: htmlToMarkdown(htmlOf(entry), { rewriteUrl, report: (_, cause, fix) => tell(line, cause, fix) }),
      originalHtml: content ?? summary ?? "",
      comments: answers?.map(commentOf),
    };
  });

  for (const { line, kind = "post", isDraft, answers } of feed.entries) {
    if (kind === "post" || kind === "page" || (kind === "comment" && !isDraft && !comments.has(answers)))
      continue;
    const isSetting = kind !== "comment";
    const cause = isSetting
      ? "the old platform's settings and template were left out"
      : "a comment that is hidden, or whose post is missing, was left out";
    tell(isSetting ? 1 : line, cause, "copy what you need by hand");
  }
  const redirects = redirectsOf(feed, home);
  if (redirects.length === 0)
    tell(
      1,
      "the feed names no address of its own on this site",
      "add its old path to a .redirects file, so that subscribers stay",
    );
  if (feed.next) tell(1, `the feed goes on at ${feed.next}`, "save that page too, and import it");
  const { title, description, language } = feed;
  return {
    settings: { title, description, language, url: home?.href },
    documents,
    files: [...media.files.values()],
    redirects,
  };
};
