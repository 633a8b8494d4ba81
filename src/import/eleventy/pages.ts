import { posix } from "node:path";
import { dateInPath } from "../../build/content/dates.ts";
import type { SourceFile } from "../../build/content/scan.ts";
import { isoInZone } from "../../build/content/time-zone.ts";
import { pathOfFile } from "../../common/paths.ts";
import { oneLine, shorten } from "../../common/text.ts";
import type { Scope } from "../liquid/expression.ts";
import { type Address, withOrigin } from "../liquid/links.ts";
import { expandTemplate } from "../liquid/logic.ts";
import { commonFront, type Page } from "../liquid/page.ts";
import { isUnder } from "../liquid/site-files.ts";
import type { Report } from "../model.ts";
import { asFields, type Fields, listOf, openFields, type Table, tableOf, textOf } from "../site/fields.ts";
import type { Config } from "./config.ts";
import { type Cascade, readTemplate } from "./data.ts";

export type Site = {
  config: Config;
  cascade: Cascade;
  address: Address;
  timeZone: string;
  filters: Scope["filters"];
  report: Report;
};

const POST_COLLECTION = /^(posts?|blog|articles?)$/i;
const POST_FOLDER = /(^|\/)_?(posts?|blog|articles?)\/(?!index\.\w+$)/i;

/** A key that a page lacks is empty. A name with a dot may be global data that was not read. */
const FRONT_MATTER_KEY = /^[\w-]+$/;

const withoutDate = (name: string): string => name.replace(/^.*?\d{4}-\d\d-\d\d-/, "");

/** `inner` is the file's name under the input folder. */
function namesOf(inner: string): { fileSlug: string; filePathStem: string; usualUrl: string } {
  const { dir, name } = posix.parse(inner);
  const isIndex = withoutDate(name) === "index";
  return {
    fileSlug: withoutDate(isIndex ? posix.basename(dir) : name),
    filePathStem: posix.join("/", dir, withoutDate(name)),
    usualUrl: posix.join("/", dir, isIndex || name === posix.basename(dir) ? "" : name, "/"),
  };
}

/** Nothing for a page that was not written. */
function urlOf(fields: Fields, usualUrl: string, scope: Scope, report: Report): string | undefined {
  const given = fields.take("permalink");
  const templates = [tableOf(fields.peek("eleventyComputed")).permalink, given].flatMap(
    (one) => textOf(one) ?? [],
  );
  const [permalink = "", own = ""] = templates;
  const expand = (text: string, variables: Table): string | undefined =>
    expandTemplate(text, { ...scope, variables, isNunjucks: false })?.trim();
  // A computed permalink may hand on the page's own.
  const filled = expand(permalink, { ...scope.variables, permalink: expand(own, scope.variables) });
  if (filled === "") return usualUrl;
  if (filled === "false") return undefined;
  if (filled !== undefined) return posix.join("/", filled).replace(/\/index\.html$/, "/");
  // It may have kept the page from being written.
  const mayHide = /%\}\s*(false|\{\{ "false" \}\})\s*\{%/.test(permalink + own);
  report(
    fields.placeOf("permalink"),
    `its permalink ${shorten(oneLine(permalink), 70)} was not evaluated, so it is ${mayHide ? "a draft" : `at ${usualUrl}`}`,
    "set `path` and `feedId` to its old URL",
  );
  return mayHide ? undefined : usualUrl;
}

export function readPage(file: SourceFile, site: Site): Page | undefined {
  const { config, cascade, timeZone, report } = site;
  const { absolute, name } = file;
  const split = readTemplate(absolute, report);
  if (!split) return undefined;
  const layout = textOf(split.fields.find(({ key }) => key === "layout")?.value);
  const given = [...cascade.inheritedBy(name, layout).flatMap(asFields), ...split.fields];
  const fields = openFields(absolute, given, report);

  const inner = posix.relative(config.input, name);
  const { usualUrl, ...names } = namesOf(inner);
  const namedDay = dateInPath(/\d{4}-\d\d-\d\d/.exec(inner)?.[0] ?? "", timeZone);
  const date = fields.date(timeZone, "date") ?? namedDay;
  const written = date === undefined ? undefined : isoInZone(date, timeZone);
  const variables = {
    ...cascade.globals,
    ...Object.fromEntries(given.map(({ key, literal }) => [key, literal])),
    page: { ...names, date: written },
  };
  const isPaged = fields.peek("pagination") !== undefined;
  // Its permalink names the page's number, and the first page is where the file is.
  const url =
    isPaged && /\{[{%]/.test(String(fields.peek("permalink")))
      ? usualUrl
      : urlOf(fields, usualUrl, { variables, filters: site.filters, complete: FRONT_MATTER_KEY }, report);
  if (isPaged)
    report(
      fields.placeOf("pagination"),
      "the pages that it made from data do not come over",
      "list old URLs that matter in a .redirects file",
    );

  // Tags add up through the cascade.
  fields.take("tags");
  const tags = [
    ...new Set(given.filter(({ key }) => /^tags$/i.test(key)).flatMap(({ literal }) => listOf(literal, /,/))),
  ];
  const feedCollections = listOf(config.feeds.map(({ collection }) => collection));
  const namesPosts = (tag: string): boolean => POST_COLLECTION.test(tag) || feedCollections.includes(tag);
  const isListed = fields.take("eleventyExcludeFromCollections") !== true && !isPaged && url !== "/";
  const isPost = isListed && (tags.some(namesPosts) || POST_FOLDER.test(inner) || namedDay !== undefined);
  // Sites hold these back with code, which is not run.
  const isInDrafts = /(^|\/)_?drafts\//i.test(inner);
  if (isInDrafts)
    report(fields.placeOf("draft"), "it is a draft because of its folder", "publish it if it was public");
  const isDoubtful = config.doubtful.some((pattern) => isUnder(name, pattern));
  if (isDoubtful && !isInDrafts)
    report(
      fields.placeOf("draft"),
      "it is a draft, since the config ignores it under a condition",
      "publish it if it was public",
    );
  const front = commonFront(fields, timeZone, report);
  return {
    ...file,
    kind: isPost ? "post" : "page",
    slug: isPost ? names.fileSlug : (url ?? usualUrl).replace(/\.html?$/, ""),
    url: url ?? "",
    front: {
      ...front,
      date,
      tags: tags.filter((tag) => !namesPosts(tag) && !/^(all|nav|pages?)$/.test(tag)),
      draft:
        fields.flag("draft") ||
        fields.flag("isDraft") ||
        isDoubtful ||
        fields.flag("published") === false ||
        url === undefined ||
        isInDrafts,
      feedId: isPost && url ? withOrigin(pathOfFile(url.slice(1)), site.address) : undefined,
    },
    fields,
    body: split.body,
    linesAbove: split.linesAbove,
    isMarkdown: /\.(md|markdown)$/i.test(name),
    group: front.lang && fields.text("translation_key"),
  };
}
