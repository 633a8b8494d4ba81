import type { Element, Parents, Root } from "hast";
import {
  classesOf,
  eachElement,
  element,
  isBlank,
  isElement,
  isHeading,
  text,
  textOf,
} from "../../../common/hast.ts";
import { oneLine } from "../../../common/text.ts";
import type { Say } from "../../../words/words.ts";
import { contextOf, type RehypeStep, type RenderContext } from "../context.ts";

function showAlert(quote: Element): void {
  if (classesOf(quote)[0] !== "alert") return;
  quote.tagName = "div";
  quote.properties.role = "note";
}

function linkFigureNumber(label: Element): void {
  if (!label.data?.figure) return;
  label.tagName = "a";
  label.properties.href = `#${label.data.figure}`;
}

/** Still a link, with no thumbnail: the host hears nothing until embed.js swaps in its player. */
function showEmbed(link: Element, { say, scripts }: RenderContext): void {
  const video = link.data?.video;
  if (!video) return;
  scripts.add("embed");
  Object.assign(link.properties, { className: ["embed"], dataEmbed: video.player });
  const action = element("span", {}, [text(say("playVideo", { host: video.host }))]);
  link.children = video.title ? [element("strong", {}, [text(video.title)]), text(" "), action] : [action];
}

/** READMEs align things with an attribute that HTML has dropped. */
function modernizeAlignment(node: Element): void {
  const { properties } = node;
  const side = String(properties.align).toLowerCase();
  if (!/^(left|center|right)$/.test(side)) return;
  properties.align = undefined;
  // A cell's alignment is content, so it must win over any theme's rule.
  if (isElement(node, "td", "th"))
    properties.style = [`text-align:${side}`, properties.style ?? []].flat().join(";");
  else properties.className = [...classesOf(node), `align-${side}`];
}

/** What scrolls sideways must be reachable by keyboard. A group, since every region is listed as a landmark. */
function scroller(node: Element, say: Say): Element {
  if (node.tagName === "math") return element("span", { className: ["math-scroll"], tabIndex: 0 }, [node]);
  const caption = node.children.find((child) => isElement(child, "caption"));
  const ariaLabel = caption ? oneLine(textOf(caption)) : say("table");
  return element("div", { className: ["table-scroll"], role: "group", ariaLabel, tabIndex: 0 }, [node]);
}

function addAnchor(heading: Element, parent: Parents, say: Say): void {
  const { id } = heading.properties;
  if (!id || id === "footnote-label" || isElement(parent, "a", "summary")) return;
  heading.children.push(
    element("a", { className: ["heading-anchor"], href: `#${id}`, ariaLabel: say("linkToSection") }),
  );
}

/** Adds what only our own pages can show, since it needs prose.css or embed.js. */
function addPageMarkup(tree: Root, context: RenderContext): void {
  const wide: [Element, Parents][] = [];
  eachElement(tree, (node, parent) => {
    if (node.tagName === "center") {
      node.tagName = "div";
      node.properties.align = "center";
    }
    if (node.properties.align) modernizeAlignment(node);
    switch (node.tagName) {
      case "a":
        return showEmbed(node, context);
      case "b":
        return linkFigureNumber(node);
      case "blockquote":
        return showAlert(node);
      case "th":
        // Markdown cannot leave out a header cell, but an empty one heads nothing.
        if (node.children.every(isBlank)) node.tagName = "td";
        return undefined;
      case "table":
        return wide.push([node, parent]);
      case "math":
        if (node.properties.display === "block") wide.push([node, parent]);
        return "skip";
      default:
        return isHeading(node) && addAnchor(node, parent, context.say);
    }
  });
  for (const [node, { children }] of wide) children[children.indexOf(node)] = scroller(node, context.say);
}

export function rehypePageMarkup(): RehypeStep {
  return (tree, file) => addPageMarkup(tree, contextOf(file));
}
