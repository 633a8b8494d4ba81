import { existsSync, statSync } from "node:fs";
import { posix, resolve } from "node:path";
import { UserError } from "../../common/errors.ts";
import { pagePath, tagPath } from "../../common/paths.ts";
import { readFolder } from "../folder/read.ts";
import { basicsOf } from "../folder/settings.ts";
import type { Entry, Site, Target } from "../folder/site.ts";
import { isUnder, siteFiles } from "../liquid/site-files.ts";
import { strftime } from "../liquid/strftime.ts";
import type { Reader } from "../model.ts";
import { tableOf, textOf } from "../site/fields.ts";
import { readText } from "../source-text.ts";
import { convertBody } from "./body.ts";
import { readConfig } from "./config.ts";
import { extraMetadata, splitArticle } from "./header.ts";
import { shownIn } from "./rst/shown.ts";
import type { ReadIncluded } from "./tags.ts";
import { fill, idsOfBuiltFeed, listRedirects } from "./urls.ts";

const TEXT = /\.(md|markdown|mkd|mdown|rst|html?)$/i;
const PLACEHOLDER = /^[{|](static|attach|filename|tag|category|author|index)[}|](.*)$/;

export const read: Reader = async (options) => {
  const { source, report } = options;
  const config = readConfig(options);
  const { address, timezone, language } = basicsOf(
    { url: config.text("SITEURL"), timezone: config.text("TIMEZONE"), language: config.text("DEFAULT_LANG") },
    config.file,
    options,
  );
  // The usual Makefile names the folder, so that the config need not.
  const usual =
    config.text("PATH") === "." && existsSync(resolve(source, "content")) ? "content" : config.text("PATH");
  const folder = resolve(source, usual ?? ".");
  if (!existsSync(folder))
    throw new UserError(
      `${config.file}: PATH names ${folder}, which does not exist`,
      "correct it, and import again",
    );
  const plugins = config.list("PLUGINS");
  if (plugins.length > 0) {
    report(
      { file: config.file, line: 1 },
      `plugins do not come over: ${plugins.join(", ")}`,
      "check what they did to URLs and text",
    );
  }

  const isIn = (setting: string, name: string): boolean =>
    config.list(setting).some((path) => /^\.?$/.test(path) || isUnder(name, path));
  const isIgnored = (name: string): boolean =>
    config.list("IGNORE_FILES").some((glob) => isUnder(posix.basename(name), glob)) ||
    [config.text("OUTPUT_PATH") ?? "output", config.text("THEME") ?? "theme"].some(
      (path) => resolve(source, path) === resolve(folder, name),
    );
  const isPage = (name: string): boolean => isIn("PAGE_PATHS", name) && !isIn("PAGE_EXCLUDES", name);
  const isArticle = (name: string): boolean => isIn("ARTICLE_PATHS", name) && !isIn("ARTICLE_EXCLUDES", name);
  const isStatic = (name: string): boolean => isIn("STATIC_PATHS", name) && !isIn("STATIC_EXCLUDES", name);
  const staticPath = (name: string): string => {
    const { save_as, path } = extraMetadata(name, config);
    return (textOf(save_as ?? path) ?? name).replace(/^\//, "");
  };

  const builtIds = idsOfBuiltFeed(config, options);

  function place(entry: Entry): ReturnType<Site["place"]> {
    const { name, absolute, fields, front } = entry;
    const kind = isPage(name) ? "page" : "post";
    const status = fields.text("status")?.toLowerCase() ?? "published";
    if (kind === "post" && config.get("DEFAULT_DATE") === "fs")
      front.date ??= Math.floor(statSync(absolute).mtimeMs / 1000) * 1000;
    const lacks =
      front.title === undefined ? "title" : kind === "post" && front.date === undefined ? "date" : undefined;
    if (lacks && status === "published") {
      report(
        { file: absolute, line: 1 },
        `Pelican leaves out a text with no ${lacks}, so it is a draft`,
        `give it a ${lacks} to publish it`,
      );
    }
    front.draft ||= lacks !== undefined || !/^(published|hidden)$/.test(status);
    if (status === "hidden") front.unlisted = true;
    front.authors = front.authors?.flatMap((names) =>
      fields.peek("authors") ? names.split(names.includes(";") ? /\s*;\s*/ : /\s*,\s*/) : names,
    );
    front.description &&= front.description.replace(/<\/?\w[^<>]*>/g, "");
    if (kind === "page") front.tags = [];

    const basename = posix.parse(name).name;
    const slug =
      fields.text("slug") ??
      config.slugOf(config.get("SLUGIFY_SOURCE") === "basename" ? basename : (front.title ?? basename));
    const lang = (front.lang ?? language).toLowerCase();
    const values: Record<string, string | number | undefined> = {
      slug,
      lang,
      date: front.date ?? 0,
      modified: front.updated ?? front.date,
      path: name,
      category: config.slugOf(fields.text("category") ?? config.text("DEFAULT_CATEGORY") ?? "", "CATEGORY"),
      author: config.slugOf(front.authors?.[0] ?? config.text("AUTHOR") ?? "", "AUTHOR"),
    };
    const prefix = `${kind === "post" ? "ARTICLE" : "PAGE"}${lang === language.toLowerCase() ? "" : "_LANG"}`;
    const pathBy = (key: "URL" | "SAVE_AS"): string | undefined => {
      const pattern = fields.text(key) ?? config.text(`${prefix}_${key}`);
      return pattern && fill(pattern, (part) => values[part] ?? fields.text(part), timezone);
    };
    const linked = pathBy("URL") ?? "/";
    const url = pathBy("SAVE_AS") ?? linked;
    if (pagePath(linked) !== pagePath(url) && `${linked}.html` !== url && linked !== "/")
      front.aliases?.push(linked);
    if (kind === "post") {
      front.feedId =
        builtIds.get(address.origin + address.base + linked) ??
        `tag:${URL.parse(address.origin)?.hostname ?? ""},${strftime(front.date ?? 0, timezone, "%F")}:${address.base}${linked}`;
    }
    return { kind, slug, url, group: `${kind} ${slug}` };
  }

  const files = siteFiles(folder, isIgnored, report);
  const byName = new Map(files.map((file) => [file.name, file]));
  const readIncluded: ReadIncluded = (setting, name) => {
    // Later versions of the plugin look in the content folder itself.
    const file = byName.get(posix.join(config.text(setting) ?? ".", name)) ?? byName.get(posix.join(name));
    return file && readText(file.absolute, report);
  };

  const author = config.text("AUTHOR");
  return readFolder(
    {
      address,
      files,
      settings: {
        title: config.text("SITENAME"),
        description: config.text("SITESUBTITLE") ?? config.text("SITEDESCRIPTION"),
        author: author ? { name: author } : undefined,
        postsPerPage: Number(config.get("DEFAULT_PAGINATION")) || undefined,
        timezone,
        language,
      },
      keys: {
        date: ["date"],
        updated: ["modified"],
        description: ["summary", "description"],
        image: ["image", "cover", "featured_image", "og_image", "header_cover"],
        tags: ["tags", "category"],
      },
      tagSeparator: /[,;]/,
      isText: ({ name }) =>
        TEXT.test(name) &&
        !(/\.html?$/i.test(name) && (isStatic(name) || "html" in tableOf(config.get("READERS")))) &&
        (isPage(name) || isArticle(name) || !isStatic(name)),
      split: (file) =>
        isPage(file.name) || isArticle(file.name) ? splitArticle(file, config, report) : undefined,
      place,
      servedAt: (name) => (isStatic(name) ? staticPath(name) : undefined),
      isContent: () => true,
      targets(written, page): Target[] {
        const [, kind, path = ""] = PLACEHOLDER.exec(written) ?? [];
        if (!kind) {
          // A plain path was written for the page's URL. Old versions put the pictures under `static/`.
          const servedAt = posix.resolve(page.url.replace(/[^/]*$/, ""), written).slice(1);
          return [servedAt, servedAt.replace(/^static\//, "")].map((name) => ({ name, servedAt }));
        }
        if (kind === "tag" || kind === "category") return [{ path: tagPath(path) }];
        if (kind === "author" || kind === "index") return [{ path: "/" }];
        const from = posix.dirname(page.name);
        const name = posix.join(path.startsWith("/") ? "." : from, path);
        const inside = posix.relative(from, name);
        const attached = posix.join(
          posix.dirname(`${page.url}x`),
          inside.startsWith("..") ? posix.basename(name) : inside,
        );
        return [{ name, servedAt: kind === "attach" ? attached.slice(1) : staticPath(name) }];
      },
      converter: () => (page, tools) => convertBody(page, tools, readIncluded),
      originalHtml: ({ name, body }) => (/\.rst$/i.test(name) ? shownIn(body) : undefined),
      redirects: (posts) => listRedirects(posts, config, timezone),
    },
    report,
  );
};
