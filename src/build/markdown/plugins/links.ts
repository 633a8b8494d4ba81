import type { Root } from "hast";
import { baseOf, decodePath } from "../../../common/paths.ts";
import { shorten } from "../../../common/text.ts";
import { isMarkdown } from "../../content/document.ts";
import { contextOf, type InternalLink, type RehypeStep, type RenderContext } from "../context.ts";
import { resolveLink } from "../resolve-link.ts";
import { rewriteUrls } from "../urls.ts";

/** Resolves the tree's links, and lists those that point into the site. */
function resolveLinks(
  tree: Root,
  { input, siteUrl, lookups, at, report }: RenderContext,
  obsidian: boolean,
): InternalLink[] {
  const base = baseOf(siteUrl);
  const links: InternalLink[] = [];
  const byName = (name: string): string | undefined =>
    isMarkdown(name) ? lookups.pathOfName(name, input.lang) : lookups.pathOfFile(name, input.source);
  rewriteUrls(tree, (written, node) => {
    const { href, path = written.startsWith("#") ? input.path : undefined } = resolveLink(
      written,
      input,
      base,
      lookups,
      obsidian ? byName : undefined,
    );
    if (/^(file:|[a-z]:(\/|\\|%5C))/i.test(written))
      report.warning(
        at(node),
        `"${shorten(decodePath(written), 80)}" is a file on your own computer, which readers cannot open`,
        "put the file beside this one or in public/, and give its path from there",
      );
    const isFootnoteLink = "dataFootnoteRef" in node.properties || "dataFootnoteBackref" in node.properties;
    if (path && !isFootnoteLink) {
      const link: InternalLink = {
        ...at(node),
        kind: node.tagName === "img" ? "image" : "link",
        written,
        path,
      };
      const fragment = /#(.+)/s.exec(href)?.[1];
      links.push(fragment ? { ...link, fragment } : link);
    }
    return href;
  });
  return links;
}

export function rehypeLinks({ obsidian }: { obsidian: boolean }): RehypeStep {
  return (tree, file) => {
    const context = contextOf(file);
    context.result.links = resolveLinks(tree, context, obsidian);
  };
}
