// An Org post enters the pipeline as markdown's tree, so that its code, links and footnotes are treated alike.
import type { Element, RootContent as HastNode } from "hast";
import type { Root, RootContent } from "mdast";
import { classesOf, isElement, textOf } from "../../../common/hast.ts";
import type { RenderContext } from "../context.ts";
import { readOrg } from "./read.ts";
import { orgToHast } from "./to-hast.ts";
import type { Tell } from "./unexported.ts";

const noteIn = (name: unknown): string | undefined => /^#?fn\.(\d+)$/.exec(String(name))?.[1];

/** The wrappers around a footnote's text would leave its way back on a line of its own. */
const unwrapped = (nodes: HastNode[]): HastNode[] =>
  nodes.flatMap((node) => (isElement(node, "div") ? unwrapped(node.children) : node));

function fromElement(node: Element): object | object[] {
  const { tagName, properties, children, position } = node;
  const [first] = children;
  const mark = tagName === "sup" && isElement(first, "a") && noteIn(first.properties.href);
  if (mark) return { type: "footnoteReference", identifier: mark, label: mark };
  if (tagName === "ol" && classesOf(node).includes("footnotes")) {
    return children.flatMap((item) => {
      if (item.type !== "element") return [];
      const identifier = noteIn(item.properties.id);
      return { type: "footnoteDefinition", identifier, children: fromHast(unwrapped(item.children)) };
    });
  }
  if (tagName === "pre") {
    const { dataLang, dataMeta, id } = properties;
    const code = { lang: dataLang || (dataMeta ? "text" : null), meta: dataMeta || null };
    const target = id
      ? [fromElement({ type: "element", tagName: "a", properties: { id }, children: [] })]
      : [];
    return [...target, { type: "code", ...code, value: textOf(node).replace(/\n$/, ""), position }];
  }
  const isEmpty = children.every((child) => child.type === "text" && !child.value.trim());
  if (isEmpty && (tagName === "p" || tagName === "figcaption")) return [];
  if (tagName === "img") return { type: "image", url: properties.src, alt: properties.alt, position };
  const type = { p: "paragraph", a: properties.href && "link" }[tagName] || "orgElement";
  return {
    type,
    ...(type === "link" && { url: properties.href }),
    data: { hName: tagName, hProperties: properties },
    children: fromHast(children),
    position,
  };
}

function fromHast(nodes: readonly HastNode[]): RootContent[] {
  return nodes.flatMap((node) => {
    if (node.type === "element") return fromElement(node);
    if (node.type === "raw") return { type: "html", value: node.value };
    return node.type === "text" ? node : [];
  }) as RootContent[];
}

export function parseOrgPost(source: string, { report, input }: RenderContext): Root {
  const tell: Tell = (line, cause, fix) =>
    report.warning({ line: line + input.linesAbove, column: 1 }, cause, fix);
  const tree = readOrg(source, { report: tell, include: (included) => ({ value: "", included }) });
  return { type: "root", children: fromHast(orgToHast(tree, tell).children) };
}
