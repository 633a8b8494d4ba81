import type { Root } from "hast";
import type { FootnoteDefinition } from "mdast";
import { rewriteAddresses } from "./addresses.ts";
import { blocks } from "./blocks.ts";
import { takeFootnotes } from "./footnotes.ts";
import type { HtmlOptions } from "./options.ts";
import { parseHtml } from "./parse.ts";
import { writeMarkdown } from "./write.ts";

export { parseHtml };

/** It changes the tree. A `raw` node is written as it is, and `data-meta` on a `pre` gives its fence's options. */
export function hastToMarkdown(tree: Root, options: HtmlOptions = {}): string {
  const notes = takeFootnotes(tree);
  rewriteAddresses({ type: "root", children: [...tree.children, ...notes] }, options);
  const definitions = notes.map(
    (note, at): FootnoteDefinition => ({
      type: "footnoteDefinition",
      identifier: String(at + 1),
      children: blocks(note.children),
    }),
  );
  return writeMarkdown({ type: "root", children: [...blocks(tree.children), ...definitions] });
}

export function htmlToMarkdown(html: string, options: HtmlOptions = {}): string {
  return hastToMarkdown(parseHtml(html, options), options);
}
