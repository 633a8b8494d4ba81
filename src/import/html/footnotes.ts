import type { Element, Parents, Root } from "hast";
import {
  become,
  classesOf,
  eachElement,
  element,
  isBlank,
  isElement,
  isHeading,
  textOf,
} from "../../common/hast.ts";
import { decodePath } from "../../common/paths.ts";

/** Stands where a note was cited. Its `label` names the note. */
export const FOOTNOTE_MARK = "postrider-footnote";

const isAboutNotes = (node: Element): boolean =>
  /footnote|doc-endnote/.test(`${classesOf(node)} ${node.properties.role} ${node.properties.id}`) ||
  "dataFootnotes" in node.properties;

function targetOf({ tagName, properties }: Element): string | undefined {
  const href = String(properties.href ?? "");
  return tagName === "a" && href.startsWith("#") ? decodePath(href.slice(1)) : undefined;
}

/** Removes what `isGone` names, and each list, rule and title of notes that is left with nothing to show. */
function prune(parent: Parents, isGone: (node: Element) => boolean): void {
  parent.children = parent.children.filter((node) => {
    if (node.type !== "element") return true;
    if (isGone(node)) return false;
    const before = node.children.length;
    prune(node, isGone);
    const isHusk = node.children.every(
      (child) => isBlank(child) || (isAboutNotes(node) && (isElement(child, "hr") || isHeading(child))),
    );
    return !(node.children.length < before && isHusk);
  });
}

/** Takes the notes of kramdown, Hugo, Zola, Pandoc, markdown-it, GitHub and WordPress out of the tree, in the order cited. */
export function takeFootnotes(tree: Root): Element[] {
  const byId = new Map<string, Element>();
  eachElement(tree, (node) => {
    if (!isAboutNotes(node)) return;
    if (node.properties.id && classesOf(node).includes("footnote-definition"))
      byId.set(String(node.properties.id), node);
    eachElement(node, (item) => {
      if (item.tagName === "li" && item.properties.id) byId.set(String(item.properties.id), item);
    });
  });
  if (byId.size === 0) return [];

  const labels = new Map<Element, number>();
  const marks = new Set<string | undefined>();
  eachElement(tree, (node, parent) => {
    const note = byId.get(targetOf(node) ?? "");
    if (!note || textOf({ ...node, properties: {} }).trim().length > 6) return;
    const mark =
      isElement(parent, "sup") && parent.children.filter((child) => !isBlank(child)).length === 1
        ? parent
        : node;
    for (const { properties } of [node, mark]) if (properties.id) marks.add(String(properties.id));
    labels.set(note, labels.get(note) ?? labels.size + 1);
    become(mark, element(FOOTNOTE_MARK, { label: String(labels.get(note)) }));
  });
  const isOrnament = (node: Element): boolean =>
    marks.has(targetOf(node)) ||
    /backref|reversefootnote|footnote-back|definition-label/.test(String(classesOf(node)));
  for (const note of labels.keys()) prune(note, isOrnament);
  prune(tree, (node) => labels.has(node));
  return [...labels.keys()];
}
