import type { Element, RootContent } from "hast";
import type { PhrasingContent } from "mdast";
import { escapeHtml } from "../../common/escape.ts";
import { classesOf, codeOfLanguage, textOf } from "../../common/hast.ts";
import { oneLine } from "../../common/text.ts";
import { FOOTNOTE_MARK } from "./footnotes.ts";
import { anchorOf, KEPT_SPANS, PLAIN_SPANS, spanHtml, tagsOf } from "./tags.ts";

type Style = "emphasis" | "strong" | "delete";

const STYLES: [Style, tags: RegExp, css: RegExp][] = [
  ["emphasis", /^(em|i)$/, /font-style:\s*italic/],
  ["strong", /^(strong|b)$/, /font-weight:\s*(bold|[6-9]00)/],
  ["delete", /^(del|s|strike)$/, /line-through/],
];

export const html = (value: string): { type: "html"; value: string } => ({ type: "html", value });
const isGap = (node: PhrasingContent | undefined): boolean =>
  node?.type === "break" || (node?.type === "text" && node.value === " ");

export function anchorFor(node: Element): { type: "html"; value: string }[] {
  const id = anchorOf(node);
  return id ? [html(`<a id="${escapeHtml(id)}"></a>`)] : [];
}

/** Joins neighbours of a kind, and leaves one space where HTML shows one. */
function joined(nodes: PhrasingContent[]): PhrasingContent[] {
  const result: PhrasingContent[] = [];
  let endsInSpace = false;
  for (const node of nodes) {
    const last = result.at(-1);
    if (node.type === "text") {
      const value: string = endsInSpace || last?.type === "break" ? node.value.replace(/^ /, "") : node.value;
      if (!value) continue;
      endsInSpace = value.endsWith(" ");
      if (last?.type === "text") last.value += value;
      else result.push({ type: "text", value });
      continue;
    }
    if (node.type === "break" && last?.type === "text" && endsInSpace) {
      last.value = last.value.slice(0, -1);
      if (!last.value) result.pop();
    }
    endsInSpace = false;
    if (node.type === "inlineCode" && last?.type === "inlineCode") last.value += node.value;
    else if (last?.type === node.type && node.type !== "link" && "children" in node && "children" in last) {
      for (const child of node.children) last.children.push(child);
    } else result.push(node);
  }
  for (const node of result) if ("children" in node) node.children = joined(node.children);
  return result;
}

/** The spaces and breaks before, the content, and those after. */
function edgesOf(given: PhrasingContent[]): [PhrasingContent[], PhrasingContent[], PhrasingContent[]] {
  const nodes = given.flatMap((node): PhrasingContent[] =>
    node.type === "text"
      ? node.value
          .split(/(^ | $)/)
          .filter(Boolean)
          .map((value) => ({ type: "text", value }))
      : [node],
  );
  const start = nodes.findIndex((node) => !isGap(node));
  if (start === -1) return [nodes, [], []];
  const end = nodes.findLastIndex((node) => !isGap(node)) + 1;
  return [nodes.slice(0, start), nodes.slice(start, end), nodes.slice(end)];
}

export const trimmed = (nodes: PhrasingContent[]): PhrasingContent[] => joined(edgesOf(nodes)[1]);

function wrapped(
  nodes: PhrasingContent[],
  wrap: (children: PhrasingContent[]) => PhrasingContent,
): PhrasingContent[] {
  const [before, content, after] = edgesOf(nodes);
  return content.length > 0 ? [...before, wrap(content), ...after] : before;
}

function without(type: Style | "link", nodes: PhrasingContent[]): PhrasingContent[] {
  return nodes.flatMap((node) => {
    if (!("children" in node)) return [node];
    const children = without(type, node.children);
    return node.type === type ? children : [{ ...node, children }];
  });
}

/** Gives content the meaning of the inline element round it. */
export function dressed(node: Element, content: PhrasingContent[]): PhrasingContent[] {
  const { tagName, properties } = node;
  if (tagName === "a") {
    if (properties.href === undefined) return content;
    const title = oneLine(String(properties.title ?? "")) || undefined;
    return wrapped(without("link", content), (children) => ({
      type: "link",
      url: String(properties.href).trim(),
      title,
      children,
    }));
  }
  const css = String(properties.style ?? "");
  const isPlain = PLAIN_SPANS.has(tagName) || tagName.includes(":");
  const styles = STYLES.filter(([, tags, rule]) => tags.test(tagName) || (isPlain && rule.test(css)));
  if (styles.length > 0 || (isPlain && !properties.lang && !properties.dir && !properties.title)) {
    return styles.reduce(
      (nodes, [type]) => wrapped(without(type, nodes), (children) => ({ type, children })),
      content,
    );
  }
  const [open, close] = tagsOf({
    ...node,
    properties: { ...properties, id: undefined, className: undefined, style: undefined },
  });
  return [html(open), ...content, ...(close ? [html(close)] : [])];
}

function fromElement(node: Element): PhrasingContent[] {
  const { tagName, properties } = node;
  if (tagName === "br") return [{ type: "break" }];
  if (tagName === FOOTNOTE_MARK) return [{ type: "footnoteReference", identifier: String(properties.label) }];
  if (tagName === "img") {
    const [url = "", alt, title] = [properties.src, properties.alt, properties.title].map((value) =>
      oneLine(String(value ?? "")),
    );
    return [{ type: "image", url, alt: alt || title, title: alt && title !== alt ? title : undefined }];
  }
  if (codeOfLanguage(node, "math")) {
    return [
      {
        ...html(spanHtml(node)),
        data: { tex: oneLine(textOf(node)), isDisplay: classesOf(node).includes("math-display") },
      },
    ];
  }
  if (tagName === "code" || tagName === "tt") {
    const isText = (child: RootContent): boolean =>
      child.type !== "element" || (PLAIN_SPANS.has(child.tagName) && child.children.every(isText));
    const value = textOf(node).replace(/\n\s*/g, " ");
    if (!node.children.every(isText) || /\\\||\{:[\w-]+\}$/.test(value)) return [html(spanHtml(node))];
    return value.trim() ? [{ type: "inlineCode", value }] : [{ type: "text", value: value && " " }];
  }
  return KEPT_SPANS.has(tagName) ? [html(spanHtml(node))] : dressed(node, phrasing(node.children));
}

export function phrasing(nodes: readonly RootContent[]): PhrasingContent[] {
  return nodes.flatMap((node): PhrasingContent[] => {
    if (node.type === "element")
      return [...(KEPT_SPANS.has(node.tagName) ? [] : anchorFor(node)), ...fromElement(node)];
    if (node.type === "text") return [{ type: "text", value: node.value.replace(/[ \t\r\n\f]+/g, " ") }];
    if (node.type === "comment") {
      if (/^\s*more\b/i.test(node.value)) return [html("<!--more-->")];
      return /^\s*(\/?wp:|$)/.test(node.value) ? [] : [html(`<!--${node.value.replace(/\n\s*/g, " ")}-->`)];
    }
    return "value" in node ? [html(node.value)] : [];
  });
}

declare module "mdast" {
  interface HtmlData {
    /** On a formula, whose `value` is for places where dollars would not be read. */
    tex?: string;
    isDisplay?: boolean;
  }
}
