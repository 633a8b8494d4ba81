import type { ElementContent, Parents, Root } from "hast";
import type { Processor } from "unified";
import { shortHash } from "../../../common/hash.ts";
import { copyTree } from "../../../common/hast.ts";
import { baseOf, isExternal } from "../../../common/paths.ts";
import { contextOf, type RehypeStep, type RenderContext } from "../context.ts";
import { excerptOf, hasEndMark, markExcerpt } from "../excerpt.ts";
import { prefixIds } from "../ids.ts";
import { rewriteUrls } from "../urls.ts";

function dropComments(parent: Parents): void {
  parent.children = parent.children.filter(({ type }) => type !== "comment") as ElementContent[];
  for (const child of parent.children) if (child.type === "element") dropComments(child);
}

/** A copy that can stand on any page, beside other posts. */
function forListing(tree: Root, { input, siteUrl }: RenderContext): Root {
  const copy = copyTree(tree);
  dropComments(copy);
  const page = baseOf(siteUrl) + input.path;
  prefixIds(copy, `p${shortHash(input.source).slice(0, 8)}-`, page);
  rewriteUrls(copy, (url) => {
    const resolved = /^[/#]/.test(url) || isExternal(url) ? null : URL.parse(url, `http://site${page}`);
    return resolved ? resolved.pathname + resolved.search + resolved.hash : url;
  });
  return copy;
}

/** Writes what a list of posts shows of this one. */
export function rehypeExcerpt(this: Processor, { isWhole }: { isWhole: boolean }): RehypeStep {
  return (tree, file) => {
    const context = contextOf(file);
    const { input, result } = context;
    // A plugin that builds the tree anew loses the mark.
    if (context.hasExcerptEnd && !hasEndMark(tree)) markExcerpt(tree, input.body);
    const opening = isWhole || input.isNote ? undefined : excerptOf(tree);
    result.excerptHtml = String(this.stringify(forListing(opening ?? tree, context)));
    result.hasMore = opening !== undefined;
  };
}
