import { posix } from "node:path";
import { UserError } from "../../common/errors.ts";
import { isExternal, pagePath, pathOfFile } from "../../common/paths.ts";
import { documentsOf, type Engine, linkTranslations } from "../liquid/documents.ts";
import { siteUrl, withBase, withOrigin } from "../liquid/links.ts";
import { feedMadeBy, type Page, usualPermalink } from "../liquid/page.ts";
import { reportFiles } from "../liquid/site-files.ts";
import type { ImportedSettings, ImportedSite, Reader, Report } from "../model.ts";
import { listOf, textOf } from "../site/fields.ts";
import { type Config, readConfig } from "./config.ts";
import { type Sorted, sortFiles } from "./files.ts";
import { mendKramdown, TABLE_OF_CONTENTS } from "./kramdown.ts";
import { readPage, TEXT } from "./pages.ts";
import { isStyleOrPattern, slugOf } from "./permalink.ts";
import { pluginRedirects } from "./redirects.ts";

function engineOf(pages: readonly Page[], { statics }: Sorted, config: Config, report: Report): Engine {
  const { address, values } = config;
  const placed = pages.filter(({ url }) => url);
  const paths = new Map([
    ...statics.map(({ name, path }) => [name, pathOfFile(path)] as const),
    ...placed.map(({ name, url }) => [name, pagePath(url)] as const),
  ]);
  const posts = new Map(
    placed
      .filter(({ kind }) => kind === "post")
      .map(({ name, url }) => [posix.parse(name).name, pagePath(url)]),
  );
  const collected = textOf(values.collections_dir) ?? "";
  const template: NonNullable<ReturnType<Engine["templateOf"]>> = {
    isNunjucks: false,
    variables: { site: { ...values, url: address.origin, baseurl: address.base } },
    filters: {
      relative_url: (path) => withBase(path, address),
      absolute_url: (path) => withOrigin(path, address),
      slugify: (text, mode) => (mode ? undefined : slugOf(text)),
    },
    pathOf: (tag, target) =>
      tag === "post_url"
        ? posts.get(posix.basename(target))
        : (paths.get(target.replace(/^\//, "")) ?? paths.get(posix.join(collected, target))),
  };
  return {
    ...config,
    report,
    templateOf: ({ fields }) => (fields.flag("render_with_liquid") === false ? undefined : template),
    linkTo: (name) => paths.get(name),
    mend(prose, { isMarkdown, front }, reportText) {
      if (!isMarkdown) return prose;
      if (prose.search(TABLE_OF_CONTENTS) >= 0) front.toc = true;
      return mendKramdown(prose, reportText);
    },
  };
}

function settingsOf(
  pages: readonly Page[],
  { values, address, timeZone, language }: Config,
): ImportedSettings {
  const [author] = listOf(values.author);
  return {
    title: textOf(values.title ?? values.name),
    description: textOf(values.description),
    url: siteUrl(address),
    language,
    timezone: timeZone,
    author: author ? { name: author } : undefined,
    permalink: usualPermalink(pages),
    postsPerPage: Number(values.paginate) || undefined,
  };
}

/** Takes out the pages that only led elsewhere, through jekyll-redirect-from. */
function withoutForwards(
  pages: readonly Page[],
  redirects: ImportedSite["redirects"],
  report: Report,
): Page[] {
  const byPath = new Map(pages.filter(({ front }) => !front.draft).map((page) => [pagePath(page.url), page]));
  return pages.filter((page) => {
    const [target] = listOf(page.fields.peek("redirect_to"));
    if (!target || page.front.draft) return true;
    if (page.kind === "page" && !page.body.trim() && !isExternal(target) && byPath.has(pagePath(target))) {
      redirects.push([page.url, target]);
      return false;
    }
    report(
      page.fields.placeOf("redirect_to"),
      `it no longer redirects to ${target}`,
      "redirect it at your host",
    );
    if (!page.body.trim())
      page.body = page.isMarkdown ? `[${target}](${target})` : `<a href="${target}">${target}</a>`;
    return true;
  });
}

export const read: Reader = async (options) => {
  const { report } = options;
  const config = readConfig(options);
  const permalink = textOf(config.values.permalink) ?? "date";
  if (!isStyleOrPattern(permalink))
    throw new UserError(
      `${config.at.file}: the permalink "${permalink}" gives every post one URL`,
      "write a style such as pretty, or a pattern such as /:year/:title/",
    );
  const sorted = sortFiles(config, report);
  const plugins = listOf(config.values.plugins ?? config.values.gems);
  if (plugins.length > 0)
    report(
      config.at,
      `plugins do not come over: ${plugins.join(", ")}`,
      "nothing for feeds, sitemaps and redirects, which are built in",
    );

  const templates = sorted.templates.flatMap((file) => readPage(file, config, report) ?? []);
  const isPage = ({ name, url }: Page): boolean => TEXT.test(name) && !/\.(xml|json|txt|css|js)$/.test(url);
  const others = templates.filter((page) => !isPage(page));
  const redirects = pluginRedirects(templates, config);
  for (const { url, body, absolute } of others) {
    const feed = feedMadeBy(body);
    if (!feed) continue;
    redirects.push([url, feed]);
    // A feed of the site's own mostly gives the whole URL as the id, and takes jekyll-feed's place.
    if (/<(id|guid)\b[^<]*post\.url/.test(body)) {
      for (const post of templates)
        post.front.feedId &&= withOrigin(pathOfFile(post.url.slice(1)), config.address);
    } else if (!/<(id|guid)\b[^<]*post\.id/.test(body))
      report(
        { file: absolute, line: 1 },
        "the ids of this feed are not understood",
        "compare them with the posts' `feedId`",
      );
  }
  reportFiles(
    others.filter(({ body }) => !feedMadeBy(body)),
    "templates that make no page were left out",
    "copy their results from _site to public/ if you need them",
    report,
  );

  const pages = withoutForwards(templates.filter(isPage), redirects, report);
  const documents = documentsOf(pages, redirects, engineOf(pages, sorted, config, report));
  linkTranslations(documents);
  return {
    settings: settingsOf(pages, config),
    documents: [...documents.values()],
    files: sorted.statics.map(({ absolute, path }) => ({
      from: { file: absolute, line: 1 },
      file: `public/${path}`,
      source: { copyOf: absolute },
    })),
    redirects,
  };
};
