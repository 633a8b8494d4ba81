import type { Element, Parents, Root } from "hast";
import { classesOf, eachElement, isElement } from "../../../common/hast.ts";

const PREFIX = "language-";

/** `pre` is missing for inline code. `parent` holds whichever is outermost. */
export type Found = { code: Element; pre?: Element; parent: Parents };

export function findCode(tree: Root, onOtherPre?: (pre: Element) => void): Found[] {
  const found: Found[] = [];
  eachElement(tree, (node, parent) => {
    const [first] = node.children;
    if (node.tagName === "code") found.push({ code: node, parent });
    else if (node.tagName !== "pre") return undefined;
    else if (isElement(first, "code") && node.children.length === 1)
      found.push({ code: first, pre: node, parent });
    else onOtherPre?.(node);
    return "skip";
  });
  return found;
}

export const languageOf = (code: Element): string =>
  classesOf(code)
    .find((name) => name.startsWith(PREFIX))
    ?.slice(PREFIX.length) ?? "";

export function setLanguage(code: Element, language: string | undefined): void {
  const names = classesOf(code).filter((name) => !name.startsWith(PREFIX));
  if (language) names.push(PREFIX + language);
  code.properties.className = names.length > 0 ? names : undefined;
}
