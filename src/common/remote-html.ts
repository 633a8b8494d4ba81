import type { ElementContent, Properties, Root } from "hast";
import type { DefaultTreeAdapterMap, DefaultTreeAdapterTypes, TreeAdapter } from "parse5";
import type { Options } from "rehype-sanitize";
import { onDemand } from "./on-demand.ts";

const parse5 = onDemand<typeof import("parse5")>("parse5");
const sanitizer = onDemand<typeof import("rehype-sanitize")>("rehype-sanitize");
const visitor = onDemand<typeof import("unist-util-visit")>("unist-util-visit");
const writer = onDemand<typeof import("hast-util-to-html")>("hast-util-to-html");

/** A few kilobytes of unclosed tags can make a parser build millions of elements. */
const MAX_ELEMENTS = 3000;
const MAX_DEPTH = 64;
const MAX_PASSES = 4;

const HEADING = /^h[1-6]$/;

/** What Mastodon, GoToSocial and Misskey write. No microformat class, which would pass for the post's own. */
const ALLOWED: Options = {
  tagNames: "p br span a del s pre blockquote code b strong u i em ul ol li ruby rt rp sub sup".split(" "),
  attributes: {
    a: [["href", /^https?:\/\//i], "rel", ["className", "mention", "hashtag"]],
    span: [["className", "invisible", "ellipsis"]],
    ol: ["start"],
    li: ["value"],
    "*": ["lang"],
  },
  ancestors: { li: ["ol", "ul"] },
  strip: ["script", "style", "template", "noscript", "iframe", "svg", "annotation"],
};

function toHast(node: DefaultTreeAdapterTypes.ChildNode): ElementContent[] {
  const { defaultTreeAdapter } = parse5();
  if (defaultTreeAdapter.isTextNode(node)) return [{ type: "text", value: node.value }];
  if (!defaultTreeAdapter.isElementNode(node)) return [];
  const { class: classes, ...attributes } = Object.fromEntries(
    node.attrs.map(({ name, value }) => [name, value]),
  );
  const rel = ["nofollow", "noopener", "noreferrer", "ugc"];
  const properties: Properties = { ...attributes, rel, className: classes?.split(/\s+/) };
  const element = {
    type: "element",
    tagName: node.tagName,
    properties,
    children: node.childNodes.flatMap(toHast),
  } as const;
  return HEADING.test(node.tagName)
    ? [{ ...element, tagName: "p", children: [{ ...element, tagName: "strong" }] }]
    : [element];
}

function parse(html: string): Root {
  let elements = 0;
  let depth = 0;
  const treeAdapter: TreeAdapter<DefaultTreeAdapterMap> = {
    ...parse5().defaultTreeAdapter,
    onItemPush() {
      if (++depth > MAX_DEPTH || ++elements > MAX_ELEMENTS) throw new RangeError("too much markup");
    },
    onItemPop() {
      depth--;
    },
  };
  return { type: "root", children: parse5().parseFragment(html, { treeAdapter }).childNodes.flatMap(toHast) };
}

function cleanOnce(html: string): string {
  const clean = sanitizer().default(ALLOWED)(parse(html));
  visitor().visit(clean, "element", (node) => {
    // What is left of a link whose address was refused.
    if (node.tagName === "a" && !node.properties.href)
      Object.assign(node, { tagName: "span", properties: {} });
    const { properties } = node;
    if (String(properties.className) === "") properties.className = undefined;
  });
  // Each parse would drop one of these line breaks.
  return writer()
    .toHtml(clean, { characterReferences: { useNamedReferences: true } })
    .replace(/(<pre\b[^>]*>)\n+/g, "$1");
}

function textOnly(html: string): string {
  return cleanOnce(`<p>${html.replace(/<[^<>]*>/g, " ").replaceAll("<", "&lt;")}</p>`);
}

/** HTML from another server, cut down to an allow-list. It is safe to run twice. */
export function sanitizeRemoteHtml(html: string): string {
  try {
    // Taking an element away can leave a nesting that a browser would read otherwise, so this repeats.
    let before = html;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const after = cleanOnce(before);
      if (after === before) return after;
      before = after;
    }
    return textOnly(before);
  } catch (error) {
    if (error instanceof RangeError) return textOnly(html);
    throw error;
  }
}
