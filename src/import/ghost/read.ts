import { plainParser } from "../../build/markdown/parser.ts";
import { UserError } from "../../common/errors.ts";
import { authorPath, pagePath, tagPath } from "../../common/paths.ts";
import { oneLine } from "../../common/text.ts";
import { fileNamer } from "../file-names.ts";
import type { HtmlOptions } from "../html/options.ts";
import { hastToMarkdown, parseHtml } from "../html/to-markdown.ts";
import type { ImportedDocument, ImportedSite, Reader } from "../model.ts";
import { plainCards } from "./cards.ts";
import { featureImageOf, htmlOf, type Tell } from "./content.ts";
import { instantAt, isSet, type Post, readGhostExport, textAt } from "./export.ts";
import { markMath } from "./math.ts";
import { linksOf } from "./media.ts";
import { publicPart, whyClosed } from "./members.ts";
import { pathOfPost, patternOf } from "./permalinks.ts";

const CODE_INJECTION = ["codeinjection_head", "codeinjection_foot", "ghost_head", "ghost_foot"];

/** Only the tags and authors of published posts have a list to lead to. */
function redirectsOf(live: readonly Post[]): ImportedSite["redirects"] {
  const lists = live.flatMap(({ tags, authors }): ImportedSite["redirects"] => [
    ...tags.flatMap(({ name, slug }): ImportedSite["redirects"] => [
      [`/tag/${slug}/`, tagPath(name)],
      [`/tag/${slug}/rss/`, `${tagPath(name)}rss.xml`],
    ]),
    ...authors
      .filter(({ slug }) => slug)
      .flatMap(({ name, slug }): ImportedSite["redirects"] => [
        [`/author/${slug}/`, authorPath(name)],
        [`/author/${slug}/rss/`, "/rss.xml"],
      ]),
  ]);
  return [["/rss/", "/rss.xml"], ["/feed/", "/rss.xml"], ...new Map(lists)];
}

function knownZone(name: string): string | undefined {
  try {
    return name ? new Intl.DateTimeFormat("en", { timeZone: name }) && name : undefined;
  } catch {
    return undefined;
  }
}

export const read: Reader = async (options) => {
  const { source, report, url } = options;
  if (options.download && !url) {
    throw new UserError("--download needs the old blog's address, which a Ghost export lacks", "add --url");
  }
  const ghost = readGhostExport(source, report);
  const { setting } = ghost;
  const writtenZone = setting("timezone", "active_timezone", "activeTimezone");
  const timeZone = options.timezone ?? knownZone(writtenZone) ?? "UTC";
  const [links, nameFile, pattern] = [linksOf(options), fileNamer(timeZone), patternOf(ghost, options)];
  const parse = await plainParser();
  const live: Post[] = [];
  const withAddress = (text: string): string =>
    text.replace(/__GHOST_URL__\/?/g, () => url?.replace(/\/?$/, "/") ?? "/");

  function documentsOf(post: Post): ImportedDocument[] {
    const { row, at, tags, authors } = post;
    const title = oneLine(textAt(row, "title")) || "Untitled";
    const slug = textAt(row, "slug");
    const tell: Tell = (cause, fix) => report(at, `"${title}" ${cause}`, fix);
    const kind = row.type === "page" || isSet(row.page) ? "page" : "post";
    const published = instantAt(row, "published_at");
    const [date, updated] = [published ?? instantAt(row, "created_at"), instantAt(row, "updated_at")];
    const file = nameFile(kind, slug || title, date);
    const path = slug
      ? kind === "page"
        ? pagePath(slug)
        : pathOfPost(post, pattern, date ?? 0, timeZone)
      : undefined;
    const link = (written: string): string => links.rewrite(written, path ?? "/", at);
    function markdownOf(html: string): string {
      const rules: HtmlOptions = {
        rewriteUrl: link,
        report: (_, cause, fix) => report(at, `in "${title}", ${cause}`, fix),
      };
      const tree = parseHtml(html, rules);
      plainCards(tree, () => tell("has a sign-up form, which was left out", "link to the feed in its place"));
      markMath(tree);
      return hastToMarkdown(tree, rules);
    }

    const closed = whyClosed(post, ghost);
    if (closed) tell(`${closed}, so content/${file} is a draft`, "keep it so, unless everyone may read it");
    // A post whose day has passed since the export may have been withdrawn.
    const isDue = row.status === "scheduled" && (published ?? 0) > Date.now();
    if (row.status === "scheduled" && !isDue && !closed) {
      tell(`was still scheduled, so content/${file} is a draft`, "remove `draft` to publish it");
    }
    const draft = Boolean(closed) || !(row.status === "published" || isDue);
    if (!draft && date === undefined) tell("has no date that can be read", "give it a `date`");
    if (CODE_INJECTION.some((key) => textAt(row, key).trim())) {
      tell("has injected code, which was left out", "put it in the post if the post needs it");
    }
    if (!draft && !isDue && kind === "post") live.push(post);

    const whole = withAddress(htmlOf(row, parse, tell));
    const html = draft ? whole : publicPart(whole);
    const image = featureImageOf(row) || textAt(row, "og_image");
    const front = {
      title,
      date,
      updated: date !== undefined && updated !== undefined && updated > date ? updated : undefined,
      description: oneLine(textAt(row, "custom_excerpt") || textAt(row, "meta_description")),
      tags: tags.map(({ name }) => name),
      authors: kind === "post" ? authors.map(({ name }) => name) : undefined,
      image: image && link(withAddress(image)),
      canonical: textAt(row, "canonical_url").replace(/^(?!https?:).*/s, ""),
    };
    const feedId = (kind === "post" && textAt(row, ghost.isBeforeOne ? "uuid" : "id")) || undefined;
    const document: ImportedDocument = {
      from: at,
      file,
      front: { ...front, draft, path, feedId },
      extra: { featured: isSet(row.featured) || undefined },
      body: markdownOf(html),
      originalHtml: html,
    };
    if (html === whole) return [document];
    const copy = nameFile(kind, `members-${slug || title}`, date);
    tell(
      `has a part for members, which is only in the draft content/${copy}`,
      `move it to content/${file} if everyone may read it`,
    );
    return [document, { from: at, file: copy, front: { ...front, draft: true }, body: markdownOf(whole) }];
  }

  const documents = ghost.posts.flatMap(documentsOf);
  const top = { file: source, line: 1 };
  if (!url)
    report(
      top,
      "a Ghost export does not hold the blog's address",
      "set `url` in the config, or import with --url",
    );
  if (setting(...CODE_INJECTION).trim())
    report(top, "the site's injected code was left out", "add what you need to the theme");
  if (/"url"/.test(setting("navigation")))
    report(top, "the navigation was left out", "set `menu` in the config");
  return {
    settings: {
      title: setting("title"),
      description: setting("description"),
      language: setting("locale", "lang", "default_locale", "defaultLang").replaceAll("_", "-"),
      timezone: writtenZone,
      permalink: pattern === "/:slug/" || pattern === "/{slug}/" ? "/:slug/" : undefined,
    },
    documents,
    files: links.finish(),
    redirects: redirectsOf(live),
  };
};
