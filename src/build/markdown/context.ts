import type { Node } from "unist";
import type { Position, Reporter } from "../../common/diagnostic.ts";
import type { Say } from "../../words/words.ts";
import type { Gaps } from "../code/gaps.ts";
import type { Highlighter } from "../code/highlighter.ts";
import type { ImageInfo } from "../images/images.ts";

/** All that rendering knows of the document. */
export type RenderInput = {
  source: string;
  path: string;
  body: string;
  linesAbove: number;
  /** With none, the first heading gives it. */
  title?: string;
  lang: string;
  /** Front matter's word on a table of contents. */
  toc?: boolean;
  isNote?: boolean;
};

/** All that rendering may ask about the rest of the site. Questions and answers are plain data. */
export type Lookups = {
  /** The site path of a published file, given its path under `content/`. */
  pathOfSource(source: string): string | undefined;
  /** Whether a document, alias or file stands at a site path. */
  hasPath(path: string): boolean;
  /** The site path of the document with this file name, path under `content/`, id or title. */
  pathOfName(name: string, language: string): string | undefined;
  /** The text of a file, given its path under the blog's folder. */
  readFile(file: string): Promise<{ text: string } | { problem: string }>;
  /** The image at a site path, if it is one that we can read. */
  image(path: string): Promise<ImageInfo | undefined>;
};

/** A link to this site, to be checked once the whole site is known. */
export type InternalLink = Position & {
  kind: "link" | "image";
  written: string;
  path: string;
  /** What follows `#`, as written. */
  fragment?: string;
};

/** Something in a document that needs a script from `src/browser`. */
export type Script = "copy" | "embed";

/** What the steps of one rendering share. */
export type RenderContext = {
  input: RenderInput;
  siteUrl: string;
  lookups: Lookups;
  report: Reporter;
  /** Words in the document's language. */
  say: Say;
  scripts: Set<Script>;
  highlighter: Highlighter;
  gaps: Gaps;
  /** The text of each file that was included: it is the author's writing too. */
  included: string[];
  /** Where a node stands in the file, front matter counted. */
  at(node: Node): Position;
};
