import { join, posix } from "node:path";
import { scanFolder } from "../../build/content/scan.ts";
import { UserError } from "../../common/errors.ts";
import { isExternal, pagePath, pathOfFile } from "../../common/paths.ts";
import { documentsOf, type Engine, linkTranslations } from "../liquid/documents.ts";
import { siteUrl, withBase, withOrigin } from "../liquid/links.ts";
import { feedMadeBy, type Page, usualPermalink } from "../liquid/page.ts";
import { readInclude, reportFiles } from "../liquid/site-files.ts";
import { strftime } from "../liquid/strftime.ts";
import type { ImportedSettings, ImportedSite, Reader, Report } from "../model.ts";
import { listOf, textOf } from "../site/fields.ts";
import { dataFiles } from "../site/settings-file.ts";
import { type Config, readConfig } from "./config.ts";
import { keepFeedIds } from "./feed-ids.ts";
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
  const data = dataFiles(
    scanFolder(join(config.folder, textOf(values.data_dir) ?? "_data"), { hidden: false }),
    report,
  );
  const site = {
    ...values,
    url: address.origin,
    baseurl: address.base,
    data,
    github: { url: address.origin + address.base },
  };
  const generated = [
    "posts|pages|tags|categories|data|time|github|collections|documents|\\w+_(posts|pages|files)",
  ]
    .concat([...config.collections.keys()].map(RegExp.escape))
    .join("|");
  const template: Omit<NonNullable<ReturnType<Engine["templateOf"]>>, "variables" | "include"> = {
    isNunjucks: false,
    complete: new RegExp(
      `^(include\\.|page\\.(?!(next|previous|content|excerpt|id|date)\\b)|site\\.(?!(${generated})\\b))`,
    ),
    filters: {
      relative_url: (path) => withBase(path, address),
      absolute_url: (path) => withOrigin(path, address),
      date: (instant, format = "") =>
        /^\d{11,}$/.test(instant) ? strftime(Number(instant), config.timeZone, format) : undefined,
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
    components: new Set(),
    published: statics.map(({ path }) => path),
    endsHtmlAtTag: true,
    templateOf({ fields, front, url, name }) {
      if (fields.flag("render_with_liquid") === false) return undefined;
      const page = { ...fields.all(), title: front.title, date: front.date, url, path: name };
      const includes = textOf(values.includes_dir) ?? "_includes";
      return {
        ...template,
        variables: { site, page, root_url: address.base, jekyll: { environment: "production" } },
        include: (file, isRelative) =>
          readInclude(config.folder, [posix.join(isRelative ? posix.dirname(name) : includes, file)], report),
      };
    },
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
  // A feed may be all in its layout.
  const layouts = textOf(config.values.layouts_dir) ?? "_layouts";
  const others = templates
    .filter((page) => !isPage(page))
    .map((page) => {
      const names = ["html", "xml", "json"].map(
        (ending) => `${layouts}/${textOf(page.fields.peek("layout"))}.${ending}`,
      );
      return { ...page, body: page.body + (readInclude(config.folder, names, report) ?? "") };
    });
  const redirects = pluginRedirects(templates, config);
  for (const template of others) {
    const feed = feedMadeBy(template.body);
    if (feed) redirects.push([template.url, feed]);
  }
  reportFiles(
    others.filter(({ body }) => !feedMadeBy(body)),
    "templates that make no page were left out",
    "copy their results from _site to public/ if you need them",
    report,
  );

  const pages = withoutForwards(templates.filter(isPage), redirects, report);
  const engine = engineOf(pages, sorted, config, report);
  keepFeedIds(
    others.filter(({ body }) => feedMadeBy(body) && /\{%-?\s*for\s|\bpost\./.test(body)),
    pages,
    engine,
  );
  const documents = documentsOf(pages, redirects, engine);
  linkTranslations(documents);
  return {
    settings: settingsOf(pages, config),
    components: [...engine.components],
    documents: [...documents.values()],
    files: sorted.statics.map(({ absolute, path }) => ({
      from: { file: absolute, line: 1 },
      file: `public/${path}`,
      source: { copyOf: absolute },
    })),
    redirects,
  };
};
