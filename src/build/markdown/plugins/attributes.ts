import type { Element, Text } from "hast";
import { classesOf, eachElement, isElement, isHeading } from "../../../common/hast.ts";
import { BRACES, readAttributes } from "../attribute-list.ts";
import type { RehypeStep } from "../context.ts";
import { contextOf } from "../context.ts";
import { isVerbatim } from "../text-runs.ts";

const LEADING = new RegExp(`^${BRACES}`);
const TRAILING = new RegExp(`\\s*${BRACES}$`);
/** Others are prose, such as `{name=value}`, and an event handler would be a script. */
const KNOWN = /^(id|class|width|height|title|alt|target|rel|lang|dir|style|loading|align)$/;

function apply(node: Element, braces: string): boolean {
  const attributes = Object.entries(readAttributes(braces.trim()) ?? {});
  if (attributes.length === 0 || !attributes.every(([key, value]) => KNOWN.test(key) && value)) return false;
  const { properties } = node;
  for (const [key, value] of attributes) {
    const isSize = key === "width" || key === "height";
    if (key === "class") properties.className = [...classesOf(node), ...value.split(/\s+/)];
    else if (isSize && /^\d+(px)?$/.test(value)) properties[key] = Number.parseInt(value, 10);
    else if (isSize || key === "style")
      properties.style = [properties.style ?? [], isSize ? `${key}:${value}` : value].flat().join(";");
    else properties[key] = value;
  }
  return true;
}

function take(node: Element, holder: Text, pattern: RegExp): void {
  const [braces] = pattern.exec(holder.value) ?? [];
  if (braces && apply(node, braces)) holder.value = holder.value.replace(pattern, "");
}

/** `{#id .class width=50%}` right after a picture or a link, at the end of a heading, or on a paragraph's last line. */
export function rehypeAttributes(): RehypeStep {
  return (tree, file) => {
    if (!/\{:? ?([#.]|\w+=)/.test(contextOf(file).input.body)) return;
    eachElement(tree, (node, { children }) => {
      if (isVerbatim(node) && node.tagName !== "a") return "skip";
      const next = isElement(node, "img", "a") ? children[children.indexOf(node) + 1] : undefined;
      if (next?.type === "text") take(node, next, LEADING);
      const last = node.children.at(-1);
      const endsParagraph = node.tagName === "p" && last?.type === "text" && /\n\{[^\n]*$/.test(last.value);
      // A heading's lone id is left to the plugin for ids, which keeps them unique.
      if (
        last?.type === "text" &&
        (endsParagraph || (isHeading(node) && !/\{:? ?#\S+ ?\}$/.test(last.value)))
      )
        take(node, last, TRAILING);
      return undefined;
    });
  };
}
