import type { Element, Root } from "hast";
import { eachElement } from "./tree.ts";

const URL_PROPERTIES = ["href", "src", "poster", "cite", "action", "data", "xLinkHref"];

/** Replaces every URL in the tree's attributes, each one of a `srcset` too. */
export function rewriteUrls(tree: Root, rewrite: (url: string, node: Element) => string): void {
  eachElement(tree, (node) => {
    const { properties } = node;
    for (const name of URL_PROPERTIES) {
      const url = properties[name];
      if (typeof url === "string") properties[name] = rewrite(url.trim(), node);
    }
    if (properties.srcSet) {
      // A URL runs to the next space, commas inside it included; its descriptor runs to the next comma.
      properties.srcSet = [properties.srcSet]
        .flat()
        .join(", ")
        .replace(
          /([^\s,](?:\S*[^\s,])?)(\s[^,]*)?/g,
          (_, url: string, size = "") => rewrite(url, node) + size,
        );
    }
  });
}

export function absoluteUrl(url: string, pageUrl: string): string {
  return /^[a-z][a-z\d+.-]*:/i.test(url) ? url : (URL.parse(url, pageUrl)?.href ?? url);
}
