import type { Root } from "hast";
import { fromParse5 } from "hast-util-from-parse5";
import { toMdast } from "hast-util-to-mdast";
import { gfmToMarkdown } from "mdast-util-gfm";
import { toMarkdown } from "mdast-util-to-markdown";
import { parseFragment } from "parse5";
import { visit } from "unist-util-visit";
import type { HtmlOptions } from "./options.ts";

export function parseHtml(html: string): Root {
  return fromParse5(parseFragment(html)) as Root;
}

export function hastToMarkdown(tree: Root, options: HtmlOptions = {}): string {
  visit(tree, "element", ({ properties, position }) => {
    for (const name of ["href", "src"]) {
      const at = { line: position?.start.line ?? 1, isMedia: name === "src" };
      if (properties[name] && options.rewriteUrl)
        properties[name] = options.rewriteUrl(String(properties[name]), at);
    }
  });
  return toMarkdown(toMdast(tree), { bullet: "-", extensions: [gfmToMarkdown()] });
}

export function htmlToMarkdown(html: string, options: HtmlOptions = {}): string {
  return hastToMarkdown(parseHtml(html), options);
}
