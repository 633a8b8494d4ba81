// From the pages of a Jekyll or Eleventy site to our documents.

import { positionAt } from "../../common/diagnostic.ts";
import { pagePath } from "../../common/paths.ts";
import { fileNamer } from "../file-names.ts";
import { htmlToMarkdown } from "../html/to-markdown.ts";
import type { ImportedDocument, ImportedSite, Report } from "../model.ts";
import { callReporter } from "../site/component.ts";
import { tableOf } from "../site/fields.ts";
import { loosenHtml } from "../site/html-blocks.ts";
import { pictureFinder } from "../site/pictures.ts";
import { blockHolder, outsideCode } from "./held-text.ts";
import { type Address, mapLinks, relink } from "./links.ts";
import type { Page } from "./page.ts";
import { convertTemplate, type TemplateTools } from "./template.ts";

/** Reports at the first line of the old file that holds `written`. */
export type ReportText = (written: string, cause: string, fix: string) => void;

export type Engine = {
  address: Address;
  timeZone: string;
  language: string;
  report: Report;
  /** Nothing for a page whose tags were not run. */
  templateOf(
    page: Page,
  ):
    | Omit<TemplateTools, "isHtml" | "hold" | "toMarkdown" | "noteCall" | "locate" | "report" | "base">
    | undefined;
  /** The names of the files that the old site published as they were. */
  published: string[];
  /** Whether HTML ended at its closing tag, and not at a blank line. */
  endsHtmlAtTag?: boolean;
  /** Gets the name of each component that is called. */
  components: Set<string>;
  linkTo(name: string, from: Page): string | undefined;
  /** Mends the engine's own dialect, in markdown without its code. */
  mend?(prose: string, page: Page, report: ReportText): string;
};

const LIST_OF_POSTS =
  /\{%-?\s*(?:for\s+[\w, ]+\sin|(?:assign|set)\s+\w+\s*=)\s*\(?(?:site\.(?:posts|tags|categories)|paginator|collections|pagination)\b/;

/** More words than this around a list make a page of their own. */
const MAX_WORDS_OF_A_LIST = 30;

function isOnlyList({ body }: Page): boolean {
  if (!LIST_OF_POSTS.test(body) || /\{%-?\s*raw/.test(body)) return false;
  const prose = body
    .replace(/\{%-?\s*for\s.*endfor\s*-?%\}/s, "")
    .replace(/\{[{%][^{}]*[}%]\}|<[^<>]*>/g, "");
  return (prose.match(/\p{L}+/gu) ?? []).length <= MAX_WORDS_OF_A_LIST;
}

/** Whether a page is one that the build makes itself. A home page keeps the words above its list. */
function givesWay(page: Page, redirects: ImportedSite["redirects"], { report, language }: Engine): boolean {
  const path = pagePath(page.url);
  // Eleventy made such a page once for each item of a collection.
  const isList =
    isOnlyList(page) ||
    (/^collections\./.test(String(tableOf(page.fields.peek("pagination")).data)) && !page.isMarkdown);
  const isNotFound = /^\/404(\.html|\/)$/.test(path);
  // A list may lie in the folder of the posts.
  const isPost = page.kind === "post" && (page.isMarkdown || page.front.date !== undefined);
  if (isPost || !(isList || isNotFound || !page.body.trim())) return false;
  const at = { file: page.absolute, line: 1 };
  const isHome = path === "/" || path === `/${page.front.lang ?? language}/`;
  const introduction = isHome && page.isMarkdown ? page.body.split("{%")[0]?.trimEnd() : "";
  if (introduction) {
    report(
      at,
      "its list of posts, and what follows, was left out",
      "nothing, if Postrider's own list will do",
    );
    page.body = introduction;
    return false;
  }
  const what = isNotFound
    ? "Postrider makes its own 404 page"
    : isList
      ? "it is only a list of posts"
      : "it has no text";
  report(at, `${what}, so the page was left out`, "nothing, if Postrider's own pages will do");
  const isOfTags = /tag|categor/i.test(path);
  if (!isHome && !isNotFound && !page.front.draft && (isList || isOfTags || /archive|blog|posts/i.test(path)))
    redirects.push([path, isOfTags ? "/tags/" : "/archive/"]);
  return true;
}

function convert(
  page: Page,
  engine: Engine,
  findPicture: ReturnType<typeof pictureFinder>,
): Pick<ImportedDocument, "body" | "front"> {
  const { absolute: file, name, url, linesAbove } = page;
  const { address } = engine;
  const report = (line: number, cause: string, fix: string): void =>
    engine.report({ file, line }, cause, fix);
  const reportText: ReportText = (written, cause, fix) =>
    report(linesAbove + positionAt(page.body, Math.max(0, page.body.indexOf(written))).line, cause, fix);
  const link = (href: string): string =>
    relink(href, { address, name, url, linkTo: (to) => engine.linkTo(to, page) });

  const blocks = blockHolder();
  const template = engine.templateOf(page);
  const hold = (block: string, isInline?: boolean): string =>
    page.isMarkdown || isInline ? blocks.hold(block, isInline) : `<p>${blocks.hold(block)}</p>`;
  const toMarkdown = (text: string): string =>
    blocks.place(
      page.isMarkdown
        ? text
        : htmlToMarkdown(text, { report: (line, cause, fix) => report(linesAbove + line, cause, fix) }),
    );
  const locate = (value: string): string => findPicture(value, url)?.replace(/^/, address.base) ?? value;
  const tools = {
    base: address.base,
    isHtml: !page.isMarkdown,
    hold,
    toMarkdown,
    locate,
    noteCall: callReporter(engine.components),
    report,
  };
  const text = template ? convertTemplate(page.body, linesAbove + 1, { ...template, ...tools }) : page.body;
  const body = outsideCode(loosenHtml(toMarkdown(text), engine.endsHtmlAtTag ?? false), (prose) =>
    mapLinks(engine.mend?.(prose, page, reportText) ?? prose, link),
  );

  // Themes put the base before an image themselves.
  const { image, aliases = [] } = page.front;
  const path = url ? pagePath(url) : undefined;
  // Such a page was a file, which the host gave under both names.
  const asFile = /\/[^/]+$/.test(url) && !/\.html?$/i.test(url) ? [`${url}.html`] : [];
  return {
    body,
    front: {
      ...page.front,
      image: image?.startsWith("/") ? image : image && link(image),
      path,
      aliases: [...aliases, ...asFile],
    },
  };
}

/** Gives each document with the page that it came from. `redirects` gets those of the pages that gave way. */
export function documentsOf(
  pages: readonly Page[],
  redirects: ImportedSite["redirects"],
  engine: Engine,
): Map<Page, ImportedDocument> {
  const nameFile = fileNamer(engine.timeZone);
  const findPicture = pictureFinder(engine.published);
  const documents = new Map<Page, ImportedDocument>();
  for (const page of pages.filter((one) => !givesWay(one, redirects, engine))) {
    const { body, front } = convert(page, engine, findPicture);
    const lang = front.lang === engine.language ? undefined : front.lang;
    const home = page.kind === "page" && front.path === (lang ? `/${lang}/` : "/");
    documents.set(page, {
      from: { file: page.absolute, line: 1 },
      file: home ? `index${lang ? `.${lang}` : ""}.md` : nameFile(page.kind, page.slug, front.date),
      front: { ...front, lang },
      extra: page.fields.rest(),
      body,
    });
  }
  return documents;
}

/** Call it once every document has its final `file`. */
export function linkTranslations(documents: ReadonlyMap<Page, ImportedDocument>): void {
  const grouped = [...documents].filter(([{ group }]) => group !== undefined);
  for (const twins of Map.groupBy(grouped, ([{ group }]) => group).values()) {
    const all = twins.map(([, document]) => document);
    const original = all.find(({ front }) => !front.lang) ?? all[0];
    for (const { front } of all)
      if (front.lang !== original?.front.lang) front.translationOf = original?.file;
  }
}
