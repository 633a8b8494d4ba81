// What an org-static-blog folder says of itself: in its Emacs Lisp, and in the feed that it published.
import { readdirSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { messageOf, UserError } from "../../common/errors.ts";
import { decodePath } from "../../common/paths.ts";
import { compareText } from "../../common/text.ts";
import { type Feed, readFeed } from "../feed/formats.ts";
import type { ImportedSettings, ReadOptions } from "../model.ts";
import { readPost } from "../source-text.ts";

export type OrgSite = {
  settings: ImportedSettings;
  /** Every file that is not hidden. */
  files: string[];
  posts: string[];
  drafts: string[];
  /** The folder that was served, if a feed shows which. */
  published?: string;
  /** The value of `org-static-blog-NAME`, if a file sets it to a string. */
  setting(name: string): string | undefined;
  /** The published feed's entry for a post's file name. */
  entryOf(name: string): Feed["entries"][number] | undefined;
};

export const isUnder = (folder: string, file: string): boolean => file.startsWith(folder + sep);

function filesIn(folder: string, options: ReadOptions): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !/^\.(?!well-known$)|^#.*#$|~$|^node_modules$/.test(name))
    .flatMap((entry) => {
      const file = join(folder, entry.name);
      if (entry.isDirectory()) return filesIn(file, options);
      if (!entry.isFile())
        options.report(
          { file, line: 1 },
          "a symbolic link was not followed",
          "replace it with a copy, and import again",
        );
      return entry.isFile() ? file : [];
    })
    .sort(compareText);
}

function settingsIn(files: string[], { report }: ReadOptions): Map<string, string> {
  const settings = new Map<string, string>();
  for (const file of files.filter((name) => /\.el$|(config|init|publish)\.org$/.test(name))) {
    const code = (readPost(file, report) ?? "").replace(/^[ \t]*;.*/gm, "");
    for (const [, name = "", value = ""] of code.matchAll(
      /(?<!def(?:custom|var) )org-static-blog-([\w-]+)\s+"((?:[^"\\]|\\.){0,2000})"/g,
    )) {
      settings.set(name, value.replace(/\\(.)/g, "$1"));
    }
  }
  return settings;
}

function publishedFeed(file: string | undefined, { report }: ReadOptions): Feed | undefined {
  if (!file) return undefined;
  try {
    return readFeed(file, report);
  } catch (error) {
    report({ file, line: 1 }, messageOf(error), "give --url, so that posts keep their ids in feeds");
    return undefined;
  }
}

export function readSite(options: ReadOptions): OrgSite {
  const { source } = options;
  const files = filesIn(source, options);
  const settings = settingsIn(files, options);
  const orgFiles = files.filter((file) => /\.org$/i.test(file));
  const inFolder = (kind: string): string[] => {
    const name = basename(settings.get(`${kind}-directory`) ?? kind);
    return orgFiles.filter((file) =>
      relative(source, dirname(file))
        .split(sep)
        .some((part) => part === name || part === kind),
    );
  };
  const drafts = inFolder("drafts");
  const isDraft = new Set(drafts);
  const named = inFolder("posts");
  const posts = (
    named.length > 0
      ? named
      : orgFiles.filter((file) => !/^(readme|config|init|publish)\.org$/i.test(basename(file)))
  ).filter((file) => !isDraft.has(file));
  if (posts.length + drafts.length === 0)
    throw new UserError(`${source} holds no Org posts`, "name the folder that has posts/ in it");

  const [feedFile] = files
    .filter((file) => basename(file) === (settings.get("rss-file") ?? "rss.xml"))
    .sort((a, b) => a.length - b.length);
  const feed = publishedFeed(feedFile, options);
  const entries = new Map(
    feed?.entries.map((entry) => [basename(decodePath(entry.link ?? "")).normalize("NFC"), entry]),
  );
  return {
    settings: {
      title: settings.get("publish-title") ?? feed?.title,
      url: options.url ?? settings.get("publish-url") ?? feed?.link,
      language: settings.get("langcode"),
    },
    files,
    posts,
    drafts,
    published: feedFile && dirname(feedFile),
    setting: (name) => settings.get(name),
    entryOf: (name) => entries.get(name.normalize("NFC")),
  };
}
