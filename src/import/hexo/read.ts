import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { posix } from "node:path";
import type { SplitFile } from "../../build/content/front-matter-block.ts";
import type { SourceFile } from "../../build/content/scan.ts";
import { pathOfFile } from "../../common/paths.ts";
import { readFolder } from "../folder/read.ts";
import { basicsOf, configOf } from "../folder/settings.ts";
import type { Entry, Site } from "../folder/site.ts";
import { withOrigin } from "../liquid/links.ts";
import { hasFrontMatter, isUnder, siteFiles } from "../liquid/site-files.ts";
import type { Reader, Report } from "../model.ts";
import { listOf, tableOf, textOf } from "../site/fields.ts";
import { firstFile, readSettingsFile } from "../site/settings-file.ts";
import { reportDesign } from "../site/tree/files.ts";
import { readPost, readText, splitPost } from "../source-text.ts";
import { hexoConverter } from "./body.ts";
import { DEFAULTS, listRedirects, partsOfName, postPath } from "./urls.ts";

const MARKDOWN = /\.(md|markdown|mkdn?|mdwn|mdte?xt)$/i;

/** The opening line of dashes is optional, tabs may indent, and `;;;` ends JSON without its braces. */
function split({ absolute }: SourceFile, report: Report): SplitFile | undefined {
  const text = readPost(absolute, report);
  if (text === undefined) return undefined;
  const found = /^(\s*(?:-{3,}|;{3,})[ \t]*\n|(?="?[\w-]+"?:))([\s\S]*?)^(-{3,}|;{3,})[ \t]*$/my.exec(text);
  if (!found) return splitPost(absolute, text, report);
  const [whole, opening, keys = "", closing = ""] = found;
  const yaml = closing.startsWith(";")
    ? `{${keys.trimEnd()}}\n`
    : keys.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length));
  const above = opening ? 0 : 1;
  const parts = splitPost(absolute, `---\n${yaml}---${text.slice(whole.length)}`, (at, cause, fix) =>
    report({ ...at, line: Math.max(1, at.line - above) }, cause, fix),
  );
  return (
    parts && {
      ...parts,
      fields: parts.fields.map((field) => ({ ...field, at: { ...field.at, line: field.at.line - above } })),
      linesAbove: parts.linesAbove - above,
    }
  );
}

export const read: Reader = async (options) => {
  const { source, report } = options;
  const file = configOf(source, ["_config.yml", "_config.yaml", "_config.json"], "Hexo");
  const config = readSettingsFile(file, report);
  const setting = (key: string): string => textOf(config[key]) ?? DEFAULTS[key] ?? "";
  const { address, timezone, language } = basicsOf(
    {
      url: setting("url"),
      base: setting("root"),
      timezone: textOf(config.timezone),
      language: listOf(config.language)[0],
    },
    file,
    options,
  );
  const manifest = firstFile(source, ["package.json"]);
  const plugins = manifest ? readText(manifest, report) : "";
  reportDesign(source, ["themes", "scripts", `${setting("source_dir")}/_data`], report);

  const top = posix.join(setting("source_dir"), "/");
  const theme = `themes/${setting("theme")}/source/`;
  const inSource = (name: string): string => (name.startsWith(top) ? name.slice(top.length) : "_");
  const listed = (key: string, name: string): boolean =>
    listOf(config[key]).some((glob) => isUnder(inSource(name), glob));
  const isPost = (name: string): boolean => /^_(posts|drafts)\//.test(inSource(name));
  const isHidden = (name: string): boolean =>
    (/(^|\/)_/.test(inSource(name)) && !listed("include", name)) || listed("exclude", name);
  const isCopied = (name: string): boolean => !isPost(name) && !isHidden(name);

  function place({ name, absolute, fields, front }: Entry): ReturnType<Site["place"]> {
    const stated = fields.text("permalink");
    if (!isPost(name)) {
      const url = `/${(stated ?? inSource(name).replace(/\.\w+$/, ".html")).replace(/^\//, "")}`;
      return { kind: "page", url, slug: url.replace(/(\/index)?\.html$/, "") };
    }
    const stem = inSource(name).replace(/^_\w+\/|\.\w+$/g, "");
    const { title: slug, date } = partsOfName(stem, setting("new_post_name"), timezone);
    front.draft ||= inSource(name).startsWith("_drafts/") || /(^|\/)_/.test(stem);
    front.draft ||= listed("skip_render", name) || listOf(config.ignore).some((glob) => isUnder(name, glob));
    if (fields.flag("hidden") || fields.flag("hide")) front.unlisted = true;
    front.date ??= date;
    if (front.date === undefined && !front.draft) {
      front.date = Math.floor(statSync(absolute).mtimeMs / 1000) * 1000;
      report(
        { file: absolute, line: 1 },
        "it has no date, and got that of its file",
        "check its `date` and `path`",
      );
    }
    front.pinned = ["sticky", "top"].some((key) => Number(fields.peek(key)) > 0) || undefined;
    const hash = createHash("sha1")
      .update(`${slug}${Math.floor((front.date ?? 0) / 1000)}`)
      .digest("hex");
    const url =
      `/${stated ?? postPath({ fields, front }, { title: slug, hash: hash.slice(0, 12) }, config, timezone, report)}`.replace(
        /\/+/g,
        "/",
      );
    const pretty = tableOf(config.pretty_urls);
    const linked = url
      .replace(pretty.trailing_index === false ? /index\.html$/ : /^$/, "")
      .replace(pretty.trailing_html === false ? /(?<!index)\.html$/ : /^$/, "")
      .replace(config.post_asset_folder ? /(?<!\/|\.html)$/ : /^$/, "/");
    front.feedId = withOrigin(pathOfFile(linked.slice(1)), address);
    return { kind: "post", url, slug: posix.basename(slug) };
  }

  const isWanted = (name: string): boolean =>
    [top, theme].some((one) => name.startsWith(one) || one.startsWith(`${name}/`));
  const files = siteFiles(source, (name) => !isWanted(name) || name.endsWith("node_modules"), report);
  const assetFolder: Site["assetFolder"] = ({ name }) =>
    isPost(name) ? name.replace(/\.\w+$/, "") : undefined;
  const stems = new Set(files.flatMap(({ name }) => (MARKDOWN.test(name) ? name.replace(/\.\w+$/, "") : [])));
  return readFolder(
    {
      address,
      files,
      settings: {
        title: textOf(config.title),
        description: textOf(config.description) ?? textOf(config.subtitle),
        author: textOf(config.author) ? { name: setting("author") } : undefined,
        postsPerPage: Number(tableOf(config.index_generator).per_page ?? config.per_page) || undefined,
        timezone,
        language,
        markdown: {
          hardWraps:
            !/renderer-pandoc/.test(plugins) &&
            tableOf(config.marked ?? tableOf(config.markdown).render).breaks !== false,
        },
      },
      keys: {
        date: ["date"],
        updated: ["updated"],
        description: ["description", "excerpt", "summary"],
        image: ["cover", "thumbnail", "index_img", "banner", "image", "top_img"],
        tags: ["tags", "tag", "categories", "category"],
      },
      isText: ({ name, absolute }) =>
        isPost(name)
          ? MARKDOWN.test(name) || (/\.html?$/.test(name) && !stems.has(posix.dirname(name)))
          : isCopied(name) &&
            !listed("skip_render", name) &&
            (MARKDOWN.test(name) || (/\.html?$/.test(name) && hasFrontMatter(absolute))),
      split: (one) => split(one, report),
      place,
      servedAt: (name) =>
        isCopied(name) && !/\.(ejs|njk|swig|pug|styl)$/.test(name) ? inSource(name) : undefined,
      isContent: (name) => isPost(name) || isCopied(name),
      assetFolder: config.post_asset_folder ? assetFolder : undefined,
      targets(path, page) {
        const rooted = path
          .slice(path.startsWith(`${address.base}/`) ? address.base.length : 0)
          .replace(/^\//, "");
        const inFolder = { name: posix.join(assetFolder(page) ?? posix.dirname(page.name), path) };
        // The renderer puts the root before a picture's path, unless the post's own folder has the file.
        const fromRoot = MARKDOWN.test(path)
          ? []
          : [{ name: top + rooted }, { name: theme + rooted, servedAt: rooted }];
        return path.startsWith("/")
          ? fromRoot
          : [inFolder, { name: posix.join(posix.dirname(page.name), path) }, ...fromRoot];
      },
      converter: (pages) => hexoConverter(pages, files, top + setting("code_dir"), report),
      redirects: (posts) => listRedirects(posts, config, timezone),
    },
    report,
  );
};
