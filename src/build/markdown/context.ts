import type { Node } from "unist";
import type { Position, Reporter } from "../../common/diagnostic.ts";

/** All that rendering knows of the document. */
export type RenderInput = {
  source: string;
  path: string;
  body: string;
  linesAbove: number;
  /** With none, the first heading gives it. */
  title?: string;
};

/** All that rendering may ask about the rest of the site. Questions and answers are plain data. */
export type Lookups = {
  /** The site path of a published file, given its path under `content/`. */
  pathOfSource(source: string): string | undefined;
  /** Whether a document, alias or file stands at a site path. */
  hasPath(path: string): boolean;
};

/** A link to this site, to be checked once the whole site is known. */
export type InternalLink = Position & { kind: "link" | "image"; written: string; path: string };

/** What the steps of one rendering share. */
export type RenderContext = {
  input: RenderInput;
  siteUrl: string;
  lookups: Lookups;
  report: Reporter;
  /** Where a node stands in the file, front matter counted. */
  at(node: Node): Position;
};
