// What a reader sees only after a click, or never. It must not show where a post is only summed up.
import type { Element, Nodes, Parents } from "hast";
import { classesOf, textOf } from "../../common/hast.ts";

/** Obsidian's callout with a minus. */
const FOLDED_CALLOUT = /^\s*\[![\w-]+\]-/;

export function isHidden({ tagName, properties }: Element): boolean {
  return (
    tagName === "template" ||
    (properties.hidden !== undefined && properties.hidden !== false) ||
    /display\s*:\s*none|visibility\s*:\s*hidden/i.test(String(properties.style ?? ""))
  );
}

export function isFolded(node: Element): boolean {
  const { tagName, properties } = node;
  // An empty one, such as our copy button before its script shows it, hides nothing.
  if (tagName === "button" && node.children.length === 0) return false;
  return (
    isHidden(node) ||
    ((tagName === "details" || tagName === "dialog") && !properties.open) ||
    properties.popover !== undefined ||
    (tagName === "blockquote" && FOLDED_CALLOUT.test(textOf(node))) ||
    classesOf(node).some((name) => /spoiler/i.test(name))
  );
}

export function hasFolded(node: Nodes): boolean {
  return (node.type === "element" && isFolded(node)) || ("children" in node && node.children.some(hasFolded));
}

/** The tree without comments and folded elements, and without the footnotes that these may have. It shares its text. */
export function unfoldedPart<Parent extends Parents>(parent: Parent): Parent {
  const children = parent.children.flatMap((child): Nodes[] => {
    if (child.type !== "element") return child.type === "comment" ? [] : [child];
    return isFolded(child) || "dataFootnotes" in child.properties ? [] : [unfoldedPart(child)];
  });
  return { ...parent, children };
}
