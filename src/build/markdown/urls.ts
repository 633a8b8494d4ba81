import type { Element, Properties, Root } from "hast";
import { eachElement } from "../../common/hast.ts";

const URL_PROPERTIES = new Set(["href", "src", "poster", "cite", "action", "data", "xLinkHref"]);

/** In a `srcset`, a URL runs to the next space, commas inside it included; its descriptor runs to the next comma. */
const CANDIDATE = /([^\s,](?:\S*[^\s,])?)(\s[^,]*)?/g;

/** Replaces every URL in the tree's attributes, each one of a `srcset` too. Gives a function that undoes it. */
export function rewriteUrls(tree: Root, rewrite: (url: string, node: Element) => string): () => void {
  const changed: [properties: Properties, name: string, before: Properties[string]][] = [];
  eachElement(tree, (node) => {
    const { properties } = node;
    for (const name in properties) {
      const before = properties[name];
      if (typeof before === "string" && URL_PROPERTIES.has(name))
        properties[name] = rewrite(before.trim(), node);
      else if (name === "srcSet" && before) {
        properties.srcSet = [before]
          .flat()
          .join(", ")
          .replace(CANDIDATE, (_, url: string, size = "") => rewrite(url, node) + size);
      }
      if (properties[name] !== before) changed.push([properties, name, before]);
    }
  });
  return () => {
    // Backwards, since a plugin may have put one node in two places.
    for (const [properties, name, before] of changed.reverse()) properties[name] = before;
  };
}

export function absoluteUrl(url: string, pageUrl: string): string {
  return /^[a-z][a-z\d+.-]*:/i.test(url) ? url : (URL.parse(url, pageUrl)?.href ?? url);
}
