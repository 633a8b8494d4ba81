// The excerpt's end is marked once, by an empty text node, so that every copy of the tree ends it at one place.
import type { ElementContent, Nodes, Parents, Root, Text } from "hast";
import { isBlank, isElement, isHeading, textOf } from "../../common/hast.ts";
import { hasFolded, isFolded, unfoldedPart } from "./folded.ts";

declare module "hast" {
  interface TextData {
    endsExcerpt?: true;
  }
  interface ElementData {
    /** An excerpt has all of it or none. */
    isWhole?: true;
  }
}

/** Characters of prose that make an excerpt; that do, if something else comes next; and of any text. */
const ENOUGH_PROSE = 120;
const SOME_PROSE = 40;
const ENOUGH_TEXT = 600;

const endMark = (): Text => ({ type: "text", value: "", data: { endsExcerpt: true } });
const isFootnotes = (node: Nodes): boolean => node.type === "element" && "dataFootnotes" in node.properties;

function markWrittenEnd(parent: Parents): boolean {
  return parent.children.some((child, index) => {
    if (child.type === "element") return !isFootnotes(child) && markWrittenEnd(child);
    if (child.type !== "comment" || child.value.trim().toLowerCase() !== "more") return false;
    parent.children[index] = endMark();
    return true;
  });
}

function markEndOfOpening(tree: Root): boolean {
  let prose = 0;
  let all = 0;
  const visit = (parent: Parents): boolean =>
    parent.children.some((child, index) => {
      if (child.type !== "element" || isFolded(child)) return false;
      const isProse = isElement(child, "p", "li");
      const isContainer =
        !child.data?.isWhole && isElement(child, "blockquote", "ul", "ol", "div", "section", "article");
      if (prose >= (isProse || isContainer ? ENOUGH_PROSE : SOME_PROSE) || all >= ENOUGH_TEXT) {
        const holdsBlocks =
          parent.type === "root" || !parent.children.some((node) => node.type === "text" && !isBlank(node));
        if (holdsBlocks) parent.children.splice(index, 0, endMark());
        return holdsBlocks;
      }
      if (isContainer) return !isFootnotes(child) && visit(child);
      const { length } = textOf(child).trim();
      all += length;
      if (isProse) prose += length;
      return false;
    });
  return visit(tree);
}

export function hasEndMark(node: Nodes): boolean {
  return node.type === "text"
    ? !!node.data?.endsExcerpt
    : "children" in node && node.children.some(hasEndMark);
}

/** Marks `<!--more-->`, else the end of the opening paragraphs. False for a text too short to have one. */
export function markExcerpt(tree: Root, body: string): boolean {
  return (body.includes("<!--") && markWrittenEnd(tree)) || markEndOfOpening(tree);
}

/** The tree up to the mark, sharing its nodes; nothing if that is all there is to read. */
function openingOf(tree: Root): Root | undefined {
  let hasMore = false;
  function cut<Parent extends Parents>(parent: Parent): Parent | undefined {
    for (const [index, child] of parent.children.entries()) {
      const part = child.type === "element" ? cut(child) : undefined;
      if (!part && !(child.type === "text" && child.data?.endsExcerpt)) continue;
      hasMore ||= parent.children.slice(index + 1).some((node) => !isBlank(node) && !isFootnotes(node));
      const children = parent.children.slice(0, index) as ElementContent[];
      if (part && !part.children.every(isBlank)) children.push(part);
      return { ...parent, children };
    }
    return undefined;
  }
  const opening = cut(tree);
  if (!opening || !hasMore) return undefined;
  // A heading with nothing under it belongs to the rest.
  const last = opening.children.findLastIndex((node) => !isBlank(node));
  if (isHeading(opening.children[last])) opening.children.length = last;
  return opening;
}

/** What a list shows of a post, and what sums it up. Nothing if that is the whole post. */
export function excerptOf(tree: Root): Root | undefined {
  const opening = openingOf(tree) ?? (hasFolded(tree) ? tree : undefined);
  return opening && unfoldedPart(opening);
}
