import { type DefaultTreeAdapterTypes, defaultTreeAdapter, parseFragment } from "parse5";

const LINE_ENDING = new Set(["br", "p", "li", "pre", "blockquote"]);

function textOf(node: DefaultTreeAdapterTypes.ChildNode): string {
  if (defaultTreeAdapter.isTextNode(node)) return node.value;
  if (!defaultTreeAdapter.isElementNode(node)) return "";
  const text = node.childNodes.map(textOf).join("");
  const href = node.attrs.find(({ name }) => name === "href")?.value;
  // Where a link leads is often all that tells spam from a reply.
  const hidesTarget = href && href !== text && !/^[@#]/.test(text);
  return `${text}${hidesTarget ? ` <${href}>` : ""}${LINE_ENDING.has(node.tagName) ? "\n" : ""}`;
}

/** For HTML that has passed the allow-list, which limits its depth. */
export function plainText(html: string): string {
  return parseFragment(html).childNodes.map(textOf).join("").trim();
}
