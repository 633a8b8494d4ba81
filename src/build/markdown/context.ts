import type { Root } from "hast";
import type { Root as MarkdownRoot } from "mdast";
import type { Transformer } from "unified";
import type { Node } from "unist";
import type { VFile } from "vfile";
import type { Position, Reporter } from "../../common/diagnostic.ts";
import type { Rendering } from "../../manifest/manifest.ts";
import type { Heading } from "../../theme.ts";
import type { Say } from "../../words/words.ts";
import type { Call } from "./calls.ts";
import type { Expected } from "./losses.ts";

/** All that rendering knows of the document. */
export type RenderInput = {
  source: string;
  path: string;
  body: string;
  linesAbove: number;
  /** The front matter, with the keys that the author wrote. */
  matter?: Record<string, unknown>;
  /** With none, the first heading gives it. */
  title?: string;
  lang: string;
  /** Front matter's word on a table of contents. */
  toc?: boolean;
  isNote?: boolean;
};

export type Size = { width: number; height: number };

/** An image with its resized copies. */
export type Picture = Size & { variants: { path: string; width: number }[] };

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
  /** The site path of the published file with this name, wherever it is, and the nearest to `source` if there are several. */
  pathOfFile(name: string, source: string): string | undefined;
  /** A file of the config's `data`. As JSON it is its hash. */
  data(name: string): { value: unknown } | undefined;
  /** Asked by whatever runs the blog's own code. Unless the config says what that reads, no two builds agree on it. */
  codeVersion(): string;
  /** The image at a site path, if it is one that we can read. */
  image(path: string): Promise<Picture | undefined>;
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

/** Plain data, so that it can be stored or sent between threads. */
export type Rendered = {
  /** The input's, else the first heading's. */
  title?: string;
  summary: string;
  html: string;
  /** What a list of posts shows, with ids that no other post has. */
  excerptHtml: string;
  hasMore: boolean;
  /** Empty unless the document should show a table of contents. */
  headings: Heading[];
  readingMinutes: number;
  scripts: Script[];
  /** The text of each file that was included: it is the author's writing too. */
  included: string[];
  /** The site paths of the images that were given variants. */
  images: string[];
  /** With absolute URLs and nothing that needs our CSS. */
  feedHtml: string;
  /** What survives Mastodon's sanitizer, block by block, so that it can be cut between them. */
  plainBlocks: string[];
  links: InternalLink[];
  /** What the blog's own plugins have to tell the theme. */
  extra?: Record<string, unknown>;
  /** Whether a component of the config's has run for it. */
  hasComponents?: true;
  /** The accounts and the hashtags that a note's text names. */
  mentions?: string[];
  hashtags?: string[];
  /** The first pictures, which go to followers with the whole text. */
  attachments?: Rendering["images"];
};

/** What our plugins know of one document and of the site. It travels in `file.data.postrider`. */
export type RenderContext = {
  input: RenderInput;
  siteUrl: string;
  lookups: Lookups;
  report: Reporter;
  /** Words in the document's language. */
  say: Say;
  scripts: Set<Script>;
  /** What the highlighter saved at this document's last rendering, and then at this one. */
  colours: string;
  /** Says that the document now waits for Shiki, so that the next can start. */
  onColouring?(): void;
  /** Every id in use, so that a plugin which makes one can step round them. */
  ids: Set<string>;
  /** The calls of components, by the numbers in their marks. */
  calls: Call[];
  /** What the source says, to be looked for in the finished page. */
  expected?: Expected[];
  /** Texts that a component was given and has made something else of. */

  excused: string[];
  /** Set for an Org file. */
  parseOrg?(source: string, context: RenderContext): MarkdownRoot;
  /** Whether the tree was given a mark where its excerpt ends. */
  hasExcerptEnd?: boolean;
  /** Each plugin fills in its part. */
  result: Rendered;
  /** Where a node stands in the file, front matter counted. */
  at(node: Node): Position;
};

declare module "vfile" {
  interface DataMap {
    postrider: RenderContext;
  }
}

export type RemarkStep = Transformer<MarkdownRoot>;
export type RehypeStep = Transformer<Root>;

export function contextOf({ data }: VFile): RenderContext {
  if (!data.postrider) throw new Error("a plugin has removed file.data.postrider");
  return data.postrider;
}
