// Sorts a site's files into pages, static files and what cannot come over.
import { posix } from "node:path";
import type { SourceFile } from "../../build/content/scan.ts";
import {
  hasFrontMatter,
  ignoreList,
  isTooling,
  isUnder,
  reportFiles,
  siteFiles,
} from "../liquid/site-files.ts";
import type { Report } from "../model.ts";
import { listOf, textOf } from "../site/fields.ts";
import type { Config } from "./config.ts";
import { MARKDOWN, type Placed, TEXT } from "./pages.ts";

export type Sorted = { templates: Placed[]; statics: (SourceFile & { path: string })[] };

const NEVER_READ = ["_site", "gemfiles", "vendor/bundle", "vendor/cache", "vendor/gems", "vendor/ruby"];

function place(file: SourceFile, { collections, values }: Config): Placed {
  const prefix = posix.join(textOf(values.collections_dir) ?? ".", "/");
  const parts = (file.name.startsWith(prefix) ? file.name.slice(prefix.length) : file.name).split("/");
  const index = parts.findIndex((part) => part === "_posts" || part === "_drafts");
  const [first = ""] = parts;
  if (index >= 0) {
    const inner = parts.slice(index + 1).join("/");
    return {
      ...file,
      type: "posts",
      inner,
      above: parts.slice(0, index),
      isDraft: parts[index] === "_drafts",
    };
  }
  const isCollected = first.startsWith("_") && collections.has(first.slice(1));
  const [type, inner] = isCollected ? [first.slice(1), parts.slice(1).join("/")] : ["pages", file.name];
  return { ...file, type, inner, above: [], isDraft: false };
}

export function sortFiles(config: Config, report: Report): Sorted {
  const { values, collections } = config;
  const included = listOf(values.include, /,\s*/);
  const excluded = listOf(values.exclude, /,\s*/);
  const unread = [...NEVER_READ, textOf(values.destination) ?? "_site"];
  const isIncluded = (name: string): boolean =>
    included.some((pattern) => isUnder(name, pattern) || posix.basename(name) === pattern);
  const isExcluded = (name: string): boolean =>
    !isIncluded(name) && excluded.some((pattern) => isUnder(name, pattern.replace(/^\*\./, "**/*.")));
  const skips = (name: string): boolean =>
    /^_config[^/]*$/.test(name) || unread.some((folder) => isUnder(name, folder)) || isExcluded(name);
  const hidden = included.filter((name) => /^\.(?!well-known|\/)/.test(name));
  if (hidden.length > 0)
    report(
      config.at,
      `hidden files are not copied: ${hidden.join(", ")}`,
      "copy them to public/ if your host needs them",
    );

  if (excluded.length > 0)
    report(
      config.at,
      `what Jekyll excluded was left out: ${excluded.join(", ")}`,
      "copy what you still need",
    );

  // A host that builds from Git never saw these.
  const untracked = ignoreList(config.folder, ".gitignore", report);
  const sorted: Sorted = { templates: [], statics: [] };
  const [theme, tooling, bare]: [SourceFile[], SourceFile[], SourceFile[]] = [[], [], []];
  // GitHub Pages makes pages of markdown without front matter.
  const takesBare = listOf(values.plugins).includes("jekyll-optional-front-matter");
  for (const file of siteFiles(config.folder, skips, report).map((one) => place(one, config))) {
    const { name, type, inner, above, absolute } = file;
    const isUnpublished = /(^|\/)[_#~]/.test([...above, inner].join("/")) && !isIncluded(name);
    if (isTooling(name)) tooling.push(file);
    else if (isUnpublished || (type === "posts" && !TEXT.test(name))) theme.push(file);
    else if (type === "posts" || hasFrontMatter(absolute) || (takesBare && MARKDOWN.test(name)))
      sorted.templates.push(file);
    else if (type !== "pages" && collections.get(type)?.output !== true) theme.push(file);
    else if (untracked.some((pattern) => isUnder(name, pattern))) tooling.push(file);
    else {
      if (MARKDOWN.test(name) && !/^(README|LICENSE|CONTRIBUTING)\./i.test(name)) bare.push(file);
      sorted.statics.push({ ...file, path: type === "pages" ? name : `${type}/${inner}` });
    }
  }
  const folderOf = ({ name }: SourceFile): string => /^_(?!posts|drafts)[^/]*\//.exec(name)?.[0] ?? name;
  const folders = new Map(
    theme.toReversed().map((file) => [folderOf(file), { ...file, name: folderOf(file) }]),
  );
  reportFiles(
    [...folders.values()].reverse(),
    "layouts, styles, plugins, data and other files that Jekyll did not publish were left out",
    "Postrider has a theme of its own; copy what you still need",
    report,
  );
  reportFiles(
    tooling,
    "tooling, and what Git ignores, was not copied",
    "nothing, unless readers need one of them",
    report,
  );
  reportFiles(
    bare,
    "markdown without front matter was copied as it is",
    "if GitHub Pages made a page of it, move it to content/",
    report,
  );
  return sorted;
}
