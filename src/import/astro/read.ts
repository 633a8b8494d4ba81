import { posix } from "node:path";
import type { SourceFile } from "../../build/content/scan.ts";
import { mdxParser } from "../../build/markdown/parser.ts";
import { memoize } from "../../common/memoize.ts";
import { isExternal } from "../../common/paths.ts";
import { readFolder } from "../folder/read.ts";
import { basicsOf, configOf } from "../folder/settings.ts";
import type { Entry, Redirects, Site } from "../folder/site.ts";
import { withBase } from "../liquid/links.ts";
import { reportFiles, siteFiles } from "../liquid/site-files.ts";
import type { Reader } from "../model.ts";
import { type Table, tableOf, textOf } from "../site/fields.ts";
import { readPost, readText, splitPost } from "../source-text.ts";
import { convertBody } from "./body.ts";
import { plainScript, statedTable, statedText, valuesIn } from "./expression.ts";
import {
  type Collection,
  collectionsIn,
  collectionsOf,
  idOf,
  isFeed,
  isList,
  isLoaded,
  listRedirects,
  patternOf,
  routeOf,
  routeShowing,
  urlOf,
} from "./routes.ts";

const CONFIGS = ["mjs", "ts", "js", "mts", "cjs"].map((ending) => `astro.config.${ending}`);
const MARKDOWN = /\.(mdx?|markdown|mdoc)$/i;
const DATE_KEYS = [
  "pubDate",
  "date",
  "pubDatetime",
  "publishDate",
  "publishedAt",
  "publishedDate",
  "datePublished",
  "published",
  "added",
  "created",
  "createdAt",
];

/** As a site's code sees an entry of a collection. */
function entryFor({ fields, front }: Entry, id: string): Table {
  const data = new Proxy(
    {},
    {
      getOwnPropertyDescriptor: () => ({ configurable: true }),
      get: (_, key: string) =>
        DATE_KEYS.includes(key) && front.date !== undefined ? new Date(front.date) : fields.peek(key),
    },
  );
  return { id, slug: id, data, frontmatter: data };
}

export const read: Reader = async (options) => {
  const { source, report } = options;
  const configFile = configOf(source, CONFIGS, "Astro");
  const config = plainScript(readText(configFile, report));
  const folder = (key: string, usual: string): string =>
    posix.join(statedText(config, key) ?? usual, ".").replace(/\/$/, "");
  const [src, statics] = [folder("srcDir", "src"), `${folder("publicDir", "public")}/`];
  const inPages = `${src}/pages/`;
  const files = siteFiles(
    source,
    (name) => /(^|\/)node_modules$/.test(name) || name === folder("outDir", "dist"),
    report,
  );
  const scriptOf = ({ absolute }: SourceFile): string => plainScript(readPost(absolute, report) ?? "");
  const scripts = (pattern: RegExp): string =>
    files
      .filter(({ name }) => name.startsWith(`${src}/`) && pattern.test(name.slice(src.length + 1)))
      .map(scriptOf)
      .join("\n");

  // Themes keep the title and the address in a module of constants.
  const constants = scripts(
    /^((data|config|settings|lib|utils)\/)?(consts?|constants|(site[.-]?)?config|site|settings)\.([cm]?[jt]s|json)$/i,
  );
  const { address, timezone, language } = basicsOf(
    {
      url: statedText(config, "site") ?? statedText(constants, "website", "SITE_URL", "siteUrl", "site"),
      base: statedText(config, "base"),
      timezone: statedText(constants, "timezone"),
      language: statedText(config, "defaultLocale") ?? statedText(constants, "lang"),
    },
    configFile,
    options,
  );
  const pageFiles = files.filter(
    ({ name }) => name.startsWith(inPages) && /\.(astro|[jt]s|html)$/.test(name) && !name.includes("/_"),
  );
  const routes = pageFiles.map((file) => ({
    ...file,
    pattern: patternOf(file.name.slice(inPages.length)),
    text: scriptOf(file),
  }));
  const collections = collectionsOf(
    scripts(/^content[./]config\.[cm]?[jt]s$/),
    files.map(({ name }) => name),
    src,
  );
  const collectionOf = (name: string): Collection | undefined =>
    collections.find((one) => name.startsWith(`${one.folder}/`));
  const routeFor = memoize((name: string) => routeOf(name, routes));
  const feed = routes.find(isFeed);
  const asFiles = /\bformat\s*:\s*["'](file|preserve)/.test(config);
  reportFiles(
    routes.filter((route) => !route.pattern.includes("[") && !isFeed(route) && !isList(route)),
    "pages that are code were not converted",
    "write those that you need as markdown in content/",
    report,
  );

  function urlIn(collection: Collection, entry: Entry): { url: string; link?: string } {
    const inFolder = entry.name.slice(collection.folder.length + 1);
    const id = entry.fields.text("slug") ?? idOf(inFolder);
    const route = routeFor(collection.name) ?? routeShowing(collection.name, id, routes);
    entry.front.draft ||=
      !route ||
      !isLoaded(inFolder, collection) ||
      (collection.hidesWithout !== undefined && entry.fields.peek(collection.hidesWithout) === undefined);
    if (!route) {
      const cause = `entries of the collection "${collection.name}" that no page shows are drafts`;
      report(
        { file: posix.join(source, collection.folder), line: 1 },
        cause,
        "publish those that were public",
      );
      return { url: `/${collection.name}/${id}` };
    }
    const { url, isGuess } = urlOf(route, collection.name, entryFor(entry, id));
    if (isGuess)
      report(
        { file: route.absolute, line: 1 },
        "its URLs are computed by code, and were taken to end in each entry's id",
        "compare each `path` with the old site",
      );
    const isInFeed = feed && collectionsIn(feed.text).every((name) => name === collection.name);
    return {
      url,
      link: isInFeed ? valuesIn(feed.text, "link", entryFor(entry, id)).map(textOf).find(Boolean) : undefined,
    };
  }

  function place(entry: Entry): ReturnType<Site["place"]> {
    const { name, front, absolute } = entry;
    const collection = collectionOf(name);
    const { url, link } =
      collection && !name.startsWith(inPages)
        ? urlIn(collection, entry)
        : { url: patternOf(name.slice(inPages.length)) };
    front.draft ||= name.startsWith(inPages) && name.includes("/_");
    if (/\.mdoc$/i.test(name))
      report({ file: absolute, line: 1 }, "Markdoc's tags are not converted", "search the new file for {%");
    const kind = front.date === undefined ? "page" : "post";
    // @astrojs/rss ends a link in a slash, unless it is told not to.
    const end = feed && /trailingSlash\s*:\s*false/.test(feed.text) ? "" : "/";
    const linked = link ?? withBase(url, address);
    if (kind === "post") {
      front.feedId = isExternal(linked)
        ? linked
        : address.origin + new URL(linked.replace(/(?<!\.\w+)\/?$/, end), "http://site").pathname;
    }
    return { kind, slug: posix.basename(url), url: asFiles && !url.endsWith("/") ? `${url}.html` : url };
  }

  const moved = Object.entries(statedTable(config, "redirects")).map(([from, to]): Redirects[number] => [
    from,
    textOf(tableOf(to).destination ?? to) ?? "",
  ]);
  const isPlain = ([from, to]: Redirects[number]): boolean => !from.includes("[") && !isExternal(to);
  for (const [from] of moved.filter((one) => !isPlain(one)))
    report(
      { file: configFile, line: 1 },
      `the redirect from ${from} was left out`,
      "redirect it at your host",
    );
  const parse = await mdxParser();
  const byName = new Map(files.map((file) => [file.name, file]));
  const readSource = (name: string): string | undefined => {
    const file = byName.get(name);
    return file && readPost(file.absolute, report);
  };
  const author = statedText(constants, "author", "AUTHOR");
  return readFolder(
    {
      address,
      files,
      settings: {
        title:
          statedText(constants, "SITE_TITLE", "title", "TITLE", "NAME") ??
          statedText(feed?.text ?? "", "title"),
        description:
          statedText(constants, "SITE_DESCRIPTION", "description", "desc") ??
          statedText(feed?.text ?? "", "description"),
        author: author ? { name: author } : undefined,
        timezone,
        language,
        markdown: {
          dollarMath: /math|katex/i.test(config),
          ...(/remark-breaks/.test(config) && { hardWraps: true }),
        },
      },
      keys: {
        date: DATE_KEYS,
        updated: ["updatedDate", "updated", "modDatetime", "updatedAt", "lastmod", "modified"],
        description: ["description", "summary", "excerpt"],
        image: ["heroImage", "image", "ogImage", "cover", "coverImage", "thumbnail"],
        tags: ["tags", "topics", "categories", "category"],
      },
      tagSeparator: /,/,
      isText: ({ name }) => MARKDOWN.test(name) && !name.startsWith(statics),
      split({ name, absolute }) {
        const text = name.startsWith(inPages) || collectionOf(name) ? readPost(absolute, report) : undefined;
        return text === undefined ? undefined : splitPost(absolute, text, report);
      },
      place,
      servedAt: (name) => (name.startsWith(statics) ? name.slice(statics.length) : undefined),
      isContent: (name) => collectionOf(name) !== undefined,
      // The usual aliases of tsconfig.json: `@/assets`, `~/assets` and `@assets`.
      targets: (path) =>
        /^(@|~|\/?src\/)/.test(path) ? [{ name: posix.join(src, path.replace(/^(@|~|\/?src)/, "")) }] : [],
      converter: () => (page, tools) => convertBody(page, tools, { read: readSource, parse }),
      redirects: (posts) => [...moved.filter(isPlain), ...listRedirects(posts, routes)],
    },
    report,
  );
};
