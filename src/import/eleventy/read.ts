import { posix } from "node:path";
import type { SourceFile } from "../../build/content/scan.ts";
import { UserError } from "../../common/errors.ts";
import { escapeHtml } from "../../common/escape.ts";
import { pagePath, pathOfFile, termSlug } from "../../common/paths.ts";
import { documentsOf, type Engine, linkTranslations } from "../liquid/documents.ts";
import { fill } from "../liquid/expression.ts";
import { addressOf, siteUrl } from "../liquid/links.ts";
import { feedMadeBy, type Page, usualPermalink } from "../liquid/page.ts";
import { readInclude, reportFiles } from "../liquid/site-files.ts";
import type { ImportedFile, ImportedSite, Reader } from "../model.ts";
import { listOf, type Table, tableOf, textOf } from "../site/fields.ts";
import { readConfig } from "./config.ts";
import { openCascade } from "./data.ts";
import { type Sorted, sortFiles } from "./files.ts";
import { filtersOf } from "./filters.ts";
import { markLanguageFolders } from "./languages.ts";
import { readPage, type Site } from "./pages.ts";

const FEEDS: Record<string, string> = { rss: "/rss.xml", json: "/feed.json" };

/** In a line of HTML, markdown would be shown as text. */
const PICTURE_IN_HTML =
  /(?=!\[)(?<=^[ \t]*<(?:li|t[dhr]|d[dt]|p|div|figure|[ou]l)\b.{0,500}>[ \t]*)!\[([^[\]\n]*)\]\(([^\s()]+)(?: "([^"\n]*)")?\)/gm;

/** The files that each page links to and no copy covers, by their names in its bundle. */
type Bundles = Map<Page, Map<string, SourceFile>>;

function engineOf(
  pages: readonly Page[],
  sorted: Sorted,
  bundles: Bundles,
  site: Site,
  source: string,
): Omit<Engine, "language"> {
  const { config, cascade, filters, report } = site;
  const paths = new Map([
    ...sorted.copies.map(({ name, path }) => [name, pathOfFile(path)] as const),
    ...pages.filter(({ url }) => url).map(({ name, url }) => [name, pagePath(url)] as const),
  ]);
  const others = new Map(sorted.others.map((file) => [file.name, file]));
  return {
    ...site,
    components: new Set(),
    published: sorted.copies.map(({ path }) => path),
    templateOf({ name, url, isMarkdown, fields, body }) {
      const usual = isMarkdown
        ? config.markdownEngine
        : name.endsWith(".html")
          ? config.htmlEngine
          : posix.extname(name);
      const engine = fields.text("templateEngineOverride") ?? usual;
      if (!/njk|liquid/.test(engine)) return undefined;
      const include = (file: string): string | undefined => {
        const folders = file.startsWith(".") ? [posix.dirname(name)] : [...config.includes, config.input];
        const names = folders.flatMap((folder) =>
          ["", ".liquid"].map((ending) => posix.join(folder, file + ending)),
        );
        return readInclude(source, names, report);
      };
      const variables = { ...cascade.namedIn(body), ...cascade.globals, ...fields.all(), page: { url } };
      return { isNunjucks: engine.includes("njk"), variables, filters, include };
    },
    mend: (prose, { front }) =>
      prose
        .replace(/^(\[\[?_?toc_?\]\]?|\{:toc\}|\$\{toc\})$/gim, () => {
          front.toc = true;
          return "";
        })
        .replace(PICTURE_IN_HTML, (_, alt, src, title) => {
          const titled = title ? ` title="${escapeHtml(title)}"` : "";
          return `<img src="${escapeHtml(src)}" alt="${escapeHtml(alt)}"${titled}>`;
        }),
    linkTo(name, from) {
      const inInput = posix.join(config.input, name);
      // Eleventy's image plugin takes a path from the project's folder.
      const written = posix.relative(posix.dirname(from.name), name);
      const names = [name, inInput, ...(written.startsWith(`${config.input}/`) ? [written] : [])];
      const file = names.map((one) => others.get(one)).find(Boolean);
      if (!file) return names.map((one) => paths.get(one)).find(Boolean);
      const bundle = bundles.get(from) ?? new Map<string, SourceFile>();
      const near = posix.relative(posix.dirname(from.name), file.name);
      const inBundle = near.startsWith("..") ? posix.relative(config.input, file.name) : near;
      bundles.set(from, bundle.set(inBundle, file));
      return pathOfFile(inBundle).slice(1);
    },
  };
}

function redirectsOf(templates: readonly Page[], { config, filters }: Site): ImportedSite["redirects"] {
  const redirects: ImportedSite["redirects"] = config.feeds.map(({ outputPath, type }) => [
    posix.join("/", textOf(outputPath) ?? "feed.xml"),
    FEEDS[textOf(type) ?? ""] ?? "/feed.xml",
  ]);
  const listed = templates.filter(
    ({ kind, front }) => kind === "post" && !front.draft && (front.date ?? 0) <= Date.now(),
  );
  const tags = new Set(listed.flatMap(({ front }) => front.tags ?? []));
  for (const page of templates) {
    const feed = !page.isMarkdown && page.url && feedMadeBy(page.body);
    if (feed) redirects.push([page.url, feed]);
    const { data, alias } = tableOf(page.fields.peek("pagination"));
    if (data !== "collections") continue;
    // A page for each tag.
    for (const tag of tags) {
      const from = fill(textOf(page.fields.peek("permalink")) ?? "", {
        variables: { [String(alias)]: tag },
        filters,
      });
      if (from) redirects.push([posix.join("/", from), `/tags/${termSlug(tag)}/`]);
    }
  }
  return redirects;
}

export const read: Reader = async (options) => {
  const { report, source } = options;
  const config = readConfig(options);
  const cascade = openCascade(config, options);
  const { metadata, meta, site: named } = cascade.globals;
  const about: Table = Object.assign({}, ...[config.feeds[0]?.metadata, named, meta, metadata].map(tableOf));
  const flagged = addressOf(options.url);
  const address = flagged.base
    ? flagged
    : addressOf(options.url ?? textOf(about.url ?? about.base), config.pathPrefix);
  // Eleventy knows no other zone.
  const timeZone = options.timezone ?? "UTC";
  const language = textOf(about.language ?? about.lang ?? about.locale)?.replace("_", "-") ?? "en";
  const site: Site = { config, cascade, address, timeZone, filters: filtersOf(address, timeZone), report };

  const sorted = sortFiles(config, options);
  if (sorted.templates.length === 0)
    throw new UserError(`${source} has no templates`, "name the folder of an Eleventy site");
  if (!address.origin)
    report(
      config.at,
      "the site names no url, so feed readers may show old posts again",
      "import into a new folder with --url",
    );
  const templates = sorted.templates.flatMap((file) => readPage(file, site) ?? []);
  const redirects = redirectsOf(templates, site);
  const makesFile = ({ url }: Page): boolean =>
    /\.(xml|xsl|json|txt|css|js|webmanifest)$|\/(_\w+|\.htaccess)$/.test(url);
  const copied = new Set(sorted.copies.map(({ name }) => name));
  const pages = templates.filter(
    (page) =>
      !makesFile(page) &&
      (page.isMarkdown || !copied.has(page.name)) &&
      tableOf(page.fields.peek("pagination")).data !== "collections",
  );
  const unread = templates.filter((page) => makesFile(page) && !feedMadeBy(page.body));
  reportFiles(
    unread,
    "templates that make no page were left out",
    `copy their results from ${config.output} to public/ if you need them`,
    report,
  );
  markLanguageFolders(pages, config.input);

  const bundles: Bundles = new Map();
  const engine = { ...engineOf(pages, sorted, bundles, site, source), language };
  const documents = documentsOf(pages, redirects, engine);
  const copy = ({ absolute }: SourceFile, file: string): ImportedFile => ({
    from: { file: absolute, line: 1 },
    file,
    source: { copyOf: absolute },
  });
  const files = sorted.copies.map((one) => copy(one, `public/${one.path}`));
  for (const [page, document] of documents) {
    const bundle = bundles.get(page);
    if (!bundle) continue;
    if (!document.file.startsWith("index.")) document.file = document.file.replace(/\.md$/, "/index.md");
    for (const [name, file] of bundle)
      files.push(copy(file, posix.join("content", posix.dirname(document.file), name)));
  }
  linkTranslations(documents);
  const linked = new Set([...bundles.values()].flatMap((bundle) => [...bundle.values()]));
  reportFiles(
    sorted.others.filter((file) => !linked.has(file)),
    "files that no page links to and no passthrough copy names were left out",
    "copy to public/ what you need",
    report,
  );

  const [author] = listOf(about.author);
  const settings = {
    title: textOf(about.title ?? about.name),
    description: textOf(about.description ?? about.subtitle),
    url: siteUrl(address),
    language,
    timezone: timeZone,
    author: author ? { name: author } : undefined,
    permalink: usualPermalink(pages),
  };
  return {
    settings,
    components: [...engine.components],
    documents: [...documents.values()],
    files,
    redirects,
  };
};
