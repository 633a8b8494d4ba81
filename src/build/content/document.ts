import { posix } from "node:path";
import type { Config } from "../../config/schema.ts";
import type { ArchivedComment } from "./archived-comments.ts";
import type { CheckedFrontMatter } from "./front-matter.ts";

export const MAX_DOCUMENT_BYTES = 5 * 1024 * 1024;

/** A markdown file, read but not rendered. Plain data, so that it can be stored or sent to a thread. */
export type Document = CheckedFrontMatter & {
  /** `home` is `content/index.md`, which introduces the list of posts. */
  kind: "post" | "page" | "home";
  /** A post under `content/notes/`: short, untitled, and perhaps an answer to someone. */
  isNote: boolean;
  /** Its path under `content/`. */
  source: string;
  key: string;
  path: string;
  aliases: string[];
  /** Its file's name without date or ending; for `x/index.md`, its folder's. */
  name: string;
  lang: string;
  /** Shared by a document and its translations. */
  group: string;
  /** RFC 3339 in the site's time zone. */
  date?: string;
  updated?: string;
  /** From Hugo's `publishDate`, which keeps a post back whatever its date. */
  publishAt?: string;
  /** Of its file's bytes. */
  hash: string;
  body: string;
  linesAbove: number;
  archivedComments?: ArchivedComment[];
};

export type DocumentSettings = Pick<Config, "timezone" | "permalink" | "language"> &
  Partial<Pick<Config, "frontMatter" | "markdown">>;

const MARKDOWN = /\.(md|markdown|mdx|org)$/i;

export const isMarkdown = (source: string): boolean => MARKDOWN.test(source);

export const isOrg = (source: string): boolean => /\.org$/i.test(source);

/** The name of a document's file in diagnostics. */
export const fileOf = (source: string): string => `content/${source}`;

export const withoutEnding = (source: string): string => source.replace(MARKDOWN, "");

/** `posts/tea.fr.md` has the stem `posts/tea` and the language `fr`, if it is a translation. */
export type FileName = { source: string; stem: string; language?: string };

/** The folder whose files an `index.md` owns. */
export function bundleOf({ stem }: FileName): string | undefined {
  const folder = posix.dirname(stem);
  const isIndex = posix.basename(stem).toLowerCase() === "index";
  return isIndex && folder !== "." && folder !== "posts" && folder !== "notes" ? folder : undefined;
}
