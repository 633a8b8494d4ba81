// MDX's own nodes as plain markdown: HTML, calls of components and values. No JavaScript is run, and none is shown.

import type { Node, Parent } from "unist";
import { escapeHtml } from "../../common/escape.ts";
import { oneLine, shorten } from "../../common/text.ts";
import type { Config } from "../../config/schema.ts";
import { findComponent, markCall } from "./calls.ts";
import type { RenderContext } from "./context.ts";
import type { Scope } from "./mdx-values.ts";
import { declare, evaluate } from "./mdx-values.ts";

type Attribute = { name?: string; value?: string | { value: string } | null };
type MdxNode = Node &
  Partial<Pick<Parent, "children">> & { name?: string | null; value?: string; attributes?: Attribute[] };

const VOID = /^(area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const HTML_NAMES: Record<string, string> = { className: "class", htmlFor: "for" };
const IMAGE_ATTRIBUTES = ["src", "alt", "title", "width", "height", "class"];

const isTag = ({ type }: Node): boolean => type.startsWith("mdxJsx");
const htmlNode = (value: string, { position }: Node): MdxNode => ({ type: "html", value, position });

function cssOf(style: object): string {
  const hyphenated = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const withUnit = (name: string, value: unknown): string =>
    typeof value === "number" &&
    /width|height|margin|padding|size|radius|gap|top|left/i.test(name) &&
    name !== "lineHeight"
      ? `${value}px`
      : String(value);
  return Object.entries(style)
    .map(([name, value]) => `${hyphenated(name)}:${withUnit(name, value)}`)
    .join(";");
}

export function resolveMdx(
  tree: Parent,
  source: string,
  context: RenderContext,
  components: Config["components"],
): void {
  const { report, at, input } = context;
  const scope: Scope = new Map([["frontmatter", input.matter]]);
  for (const node of tree.children as MdxNode[])
    if (node.type === "mdxjsEsm") declare(node.value ?? "", scope);

  function valueAt(node: Node, code: string, what: string): unknown {
    try {
      return evaluate(code, scope);
    } catch {
      report.warning(
        at(node),
        `${what}{${shorten(oneLine(code), 60)}} needs JavaScript, and is left out`,
        "write out its value, or move it into a component in the config",
      );
      return undefined;
    }
  }

  function attributesOf(node: MdxNode): Record<string, string> {
    const pairs = (node.attributes ?? []).flatMap(({ name, value }) => {
      // Astro's hints for the browser mean nothing here.
      if (name?.startsWith("client:")) return [];
      const isCode = !name || (typeof value === "object" && value !== null);
      const found = isCode
        ? valueAt(node, String(typeof value === "object" ? value?.value : value), name ? `${name}=` : "")
        : (value ?? "");
      if (!name || found === undefined || found === null || found === false) return [];
      return [
        [
          name,
          typeof found !== "object" ? String(found) : name === "style" ? cssOf(found) : JSON.stringify(found),
        ],
      ];
    });
    return Object.fromEntries(pairs);
  }

  function asHtml(node: MdxNode, name: string, attributes: [string, string][], children: Node[]): Node[] {
    const written = attributes
      .map(([key, value]) => ` ${HTML_NAMES[key] ?? key}="${escapeHtml(value)}"`)
      .join("");
    const opening = htmlNode(`<${name}${written}>`, node);
    // In these, MDX's paragraphs would nest where HTML allows none.
    const [only, ...others] = children as MdxNode[];
    const inner =
      /^(p|a|span|h\d|summary|figcaption|li|t[dh]|d[dt]|strong|em|small|button)$/.test(name) &&
      only?.type === "paragraph" &&
      others.length === 0
        ? (only.children ?? [])
        : children;
    return VOID.test(name) ? [opening] : [opening, ...inner, htmlNode(`</${name}>`, node)];
  }

  function resolveTag(node: MdxNode): Node[] {
    const { name, position, children: written = [] } = node;
    const inner = source.slice(
      written[0]?.position?.start.offset ?? 0,
      written.at(-1)?.position?.end.offset ?? 0,
    );
    const children = resolveAll(written);
    if (!name || name === "Fragment") return children;
    const attributes = attributesOf(node);
    if (/^[a-z][^.]*$/.test(name)) return asHtml(node, name, Object.entries(attributes), children);
    if (findComponent(components, name)) {
      const [opening, closing] = markCall(context, { name, attributes, source: inner, position });
      return [htmlNode(opening, node), ...children, htmlNode(closing, node)];
    }
    if (/^(Image|Picture|Img)$/.test(name) && attributes.src)
      return asHtml(
        node,
        "img",
        Object.entries(attributes).filter(([key]) => IMAGE_ATTRIBUTES.includes(key)),
        [],
      );
    report.warning(
      at(node),
      `there is no component "${name}", so ${children.length > 0 ? "only its content is shown" : "it is left out"}`,
      `add ${name} to components in the config`,
    );
    return children;
  }

  function resolveAll(nodes: readonly MdxNode[]): Node[] {
    return nodes.flatMap((node): Node[] => {
      if (node.type === "mdxjsEsm") return [];
      if (isTag(node)) return resolveTag(node);
      if (node.type.startsWith("mdx")) {
        const value = valueAt(node, node.value ?? "", "");
        return typeof value === "string" || typeof value === "number"
          ? [{ type: "text", value: String(value), position: node.position } as Node]
          : [];
      }
      if (!node.children) return [node];
      // As in MDX, a paragraph of nothing but tags is none.
      const isBare =
        node.type === "paragraph" &&
        (node.children as MdxNode[]).every(
          (child) => child.type.startsWith("mdx") || (child.type === "text" && !child.value?.trim()),
        );
      const children = resolveAll(node.children);
      return isBare ? children : [{ ...node, children } as Parent];
    });
  }
  tree.children = resolveAll(tree.children);
}
