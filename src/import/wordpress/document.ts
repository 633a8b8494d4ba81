// One post or page of the export, as ours.

import { positionAt } from "../../common/diagnostic.ts";
import { decodePath } from "../../common/paths.ts";
import { shorten } from "../../common/text.ts";
import type { fileNamer } from "../file-names.ts";
import type { HtmlOptions } from "../html/options.ts";
import { hastToMarkdown, parseHtml } from "../html/to-markdown.ts";
import type { ImportedDocument, Report } from "../model.ts";
import type { Addresses } from "./addresses.ts";
import { commentsOf } from "./comments.ts";
import { instantOf } from "./dates.ts";
import { expandedContent } from "./expand.ts";
import { authorOf, type Export, fileUrlOf, type Item, isOpen, metaOf, plainText } from "./export.ts";
import type { Linker } from "./links.ts";
import { addParagraphs } from "./paragraphs.ts";
import { tidy } from "./tidy.ts";
import { field } from "./xml.ts";

const MADE_TITLE_LENGTH = 60;

type Tools = {
  wxr: Export;
  addresses: Addresses;
  link: Linker;
  nameFile: ReturnType<typeof fileNamer>;
  timeZone: string;
  report: Report;
};

function markdownOf(html: string, item: Item, path: string | undefined, { link, report }: Tools): string {
  // A gallery or a reusable block can be longer than what stood for it.
  const lastLine = positionAt(item.content, item.content.length).line;
  const at = (line: number) => ({ ...item.at, line: item.contentLine + Math.min(line, lastLine) - 1 });
  const options: HtmlOptions = {
    rewriteUrl: (url, { line }) => link(url, path, at(line)),
    report: (line, cause, fix) => report(at(line), cause, fix),
  };
  const tree = parseHtml(html, options);
  addParagraphs(tree, !item.content.includes("<!-- wp:"));
  tidy(tree);
  return hastToMarkdown(tree, options);
}

function aliasesOf(item: Item, path: string | undefined): string[] {
  const { id, type, slug, content, meta } = item;
  const byId = /^\d+$/.test(id) ? [`/?p=${id}`, ...(type === "page" ? [`/?page_id=${id}`] : [])] : [];
  if (!path || item.link.includes("?")) return byId;
  const readable = decodePath(path);
  const at = slug ? readable.lastIndexOf(decodePath(slug)) : -1;
  const renamed = (at < 0 ? [] : (meta.get("_wp_old_slug") ?? []))
    .filter(Boolean)
    .map((old) => readable.slice(0, at) + old + readable.slice(at + decodePath(slug).length));
  const breaks = path.endsWith("/") && path !== "/" ? (content.match(/<!--nextpage-->/g) ?? []) : [];
  return [...new Set([...byId, ...renamed, ...breaks.map((_, index) => `${path}${index + 2}/`)])];
}

function featuredImage(item: Item, { wxr, link, report }: Tools): string | undefined {
  const id = metaOf(item, "_thumbnail_id");
  if (!id || !(Number(id) > 0)) return undefined;
  const picture = wxr.byId.get(id);
  if (picture?.type === "attachment") return link(fileUrlOf(picture), undefined, item.at);
  report(
    item.at,
    `the featured image, attachment ${id}, is not in the export`,
    'export "All content", or set `image`',
  );
  return undefined;
}

export function documentOf(item: Item, tools: Tools): ImportedDocument {
  const { wxr, addresses, nameFile, timeZone, report } = tools;
  const { node, at, status, isLocked } = item;
  const isPost = item.type === "post";
  const path = addresses.pathOf(item);
  const html = expandedContent(item, wxr, report);
  const title = item.title || shorten(plainText(html), MADE_TITLE_LENGTH) || "Untitled";
  const date = instantOf(node, "wp:post_date", timeZone);
  const updated = instantOf(node, "wp:post_modified", timeZone);
  const isHome = !isPost && path === "/" && isOpen(item);
  const file = isHome
    ? "index.md"
    : nameFile(isPost ? "post" : "page", (!isPost && path) || item.slug || title, date);
  // Without its date, a scheduled post would appear at once.
  const draft = !isOpen(item) || (status === "future" && date === undefined);

  if (isLocked || status === "private") {
    const why = isLocked ? "had a password" : "was private";
    report(at, `"${title}" ${why}, so content/${file} is a draft`, "keep it so, unless everyone may read it");
  }
  if (!item.title) report(at, `content/${file} had no title, and is now "${title}"`, "change it if you like");
  if (isPost && date === undefined && isOpen(item))
    report(at, `"${title}" has no date that can be read`, "give it a `date`");

  const { name: author } = authorOf(item, wxr);
  const tags = item.terms.filter(({ taxonomy }) => /^(category|post_tag)$/.test(taxonomy));
  return {
    from: at,
    file,
    front: {
      title,
      date,
      updated: date !== undefined && updated !== undefined && updated > date ? updated : undefined,
      description: plainText(item.excerpt),
      tags: [...new Map(tags.map(({ name }) => [name.toLowerCase(), name])).values()],
      authors: isPost && author ? [author] : undefined,
      image: featuredImage(item, tools),
      pinned: field(node, "wp:is_sticky") === "1" || undefined,
      draft,
      path,
      aliases: aliasesOf(item, path),
      feedId: isPost ? field(node, "guid") || item.link : undefined,
    },
    body: markdownOf(html, item, path, tools),
    originalHtml: item.content,
    comments: commentsOf(item, timeZone),
  };
}
