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

const REL = ["nofollow", "noopener", "noreferrer", "ugc"];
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

/** Is offered each `<img>`, and says whether it will show that in some other way. */
type TakeImage = (image: { url: string; description: string }) => boolean;

/** A custom emoji goes back to its code. Any other picture that nobody takes becomes a link. */
function inPlaceOfImage(
  { src = "", alt = "", title = "" }: Record<string, string>,
  take?: TakeImage,
): ElementContent[] {
  const description = alt || title;
  if (/^:[\w+-]+:$/.test(description) || !/^https?:\/\/\S+$/i.test(src))
    return [{ type: "text", value: description }];
  if (take?.({ url: src, description })) return [];
  return [
    {
      type: "element",
      tagName: "a",
      properties: { href: src, rel: REL },
      children: [{ type: "text", value: description || src }],
    },
  ];
}

function toHast(node: DefaultTreeAdapterTypes.ChildNode, take?: TakeImage): ElementContent[] {
  const { defaultTreeAdapter } = parse5();
  if (defaultTreeAdapter.isTextNode(node)) return [{ type: "text", value: node.value }];
  if (!defaultTreeAdapter.isElementNode(node)) return [];
  const { class: classes, ...attributes } = Object.fromEntries(
    node.attrs.map(({ name, value }) => [name, value]),
  );
  if (node.tagName === "img") return inPlaceOfImage(attributes, take);
  const properties: Properties = { ...attributes, rel: REL, className: classes?.split(/\s+/) };
  const element = {
    type: "element",
    tagName: node.tagName,
    properties,
    children: node.childNodes.flatMap((child) => toHast(child, take)),
  } as const;
  return HEADING.test(node.tagName)
    ? [{ ...element, tagName: "p", children: [{ ...element, tagName: "strong" }] }]
    : [element];
}

function parse(html: string, take?: TakeImage): Root {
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
  return {
    type: "root",
    children: parse5()
      .parseFragment(html, { treeAdapter })
      .childNodes.flatMap((child) => toHast(child, take)),
  };
}

function cleanOnce(html: string, take?: TakeImage): string {
  const clean = sanitizer().default(ALLOWED)(parse(html, take));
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
export function sanitizeRemoteHtml(html: string, take?: TakeImage): string {
  try {
    // Taking an element away can leave a nesting that a browser would read otherwise, so this repeats.
    let before = html;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const after = cleanOnce(before, take);
      if (after === before) return after;
      before = after;
    }
    return textOnly(before);
  } catch (error) {
    if (error instanceof RangeError) return textOnly(html);
    throw error;
  }
}
