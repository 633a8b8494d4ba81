import type { Root } from "hast";
import { baseOf } from "../../../common/paths.ts";
import { contextOf, type InternalLink, type RehypeStep, type RenderContext } from "../context.ts";
import { resolveLink } from "../resolve-link.ts";
import { rewriteUrls } from "../urls.ts";

/** Resolves the tree's links, and lists those that point into the site. */
function resolveLinks(tree: Root, { input, siteUrl, lookups, at }: RenderContext): InternalLink[] {
  const base = baseOf(siteUrl);
  const links: InternalLink[] = [];
  rewriteUrls(tree, (written, node) => {
    const { href, path = written.startsWith("#") ? input.path : undefined } = resolveLink(
      written,
      input,
      base,
      lookups,
    );
    const isFootnoteLink = "dataFootnoteRef" in node.properties || "dataFootnoteBackref" in node.properties;
    if (path && !isFootnoteLink) {
      const link: InternalLink = {
        ...at(node),
        kind: node.tagName === "img" ? "image" : "link",
        written,
        path,
      };
      const fragment = /#(.+)/s.exec(written)?.[1];
      links.push(fragment ? { ...link, fragment } : link);
    }
    return href;
  });
  return links;
}

export function rehypeLinks(): RehypeStep {
  return (tree, file) => {
    const context = contextOf(file);
    context.result.links = resolveLinks(tree, context);
  };
}
