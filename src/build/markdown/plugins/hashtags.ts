import type { ElementContent } from "hast";
import { eachElement, element, text } from "../../../common/hast.ts";
import { baseOf, tagPath } from "../../../common/paths.ts";
import type { RehypeStep } from "../context.ts";
import { contextOf } from "../context.ts";
import { SILENT } from "./mentions.ts";

/** As on Mastodon, it needs a letter, so that `#12` stays a number. */
const HASHTAG =
  /(?<![\p{L}\p{N}_/&#=)])#((?=[\p{M}\p{N}_]*\p{L})[\p{L}\p{M}\p{N}_]{1,100})(?![\p{L}\p{M}\p{N}_])/u;

/** Links each `#word` of a note to the page of that tag. */
export function rehypeHashtags(): RehypeStep {
  return (tree, file) => {
    const { input, siteUrl, result } = contextOf(file);
    if (!input.isNote) return;
    const names = new Set<string>();
    function link(name: string): ElementContent {
      names.add(name);
      const properties = {
        href: baseOf(siteUrl) + tagPath(name),
        className: ["mention", "hashtag"],
        rel: ["tag"],
      };
      return element("a", properties, [text("#"), element("span", {}, [text(name)])]);
    }
    eachElement(tree, (node) => {
      if (SILENT.includes(node.tagName)) return "skip";
      node.children = node.children.flatMap((child) =>
        child.type === "text" && child.value.includes("#")
          ? child.value.split(HASHTAG).map((part, index) => (index % 2 ? link(part) : text(part)))
          : child,
      );
      return undefined;
    });
    if (names.size > 0) result.hashtags = [...names];
  };
}
