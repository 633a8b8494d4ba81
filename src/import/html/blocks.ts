import { slug } from "github-slugger";
import type { Element, RootContent } from "hast";
import type { BlockContent, Heading, ListItem, PhrasingContent } from "mdast";
import { hostedVideo } from "../../build/markdown/video-hosts.ts";
import {
  eachElement,
  element,
  isBlank,
  isElement,
  isHeading,
  onlyChild,
  text,
  textOf,
} from "../../common/hast.ts";
import { oneLine } from "../../common/text.ts";
import { fenceOf } from "./code.ts";
import { FOOTNOTE_MARK } from "./footnotes.ts";
import { anchorFor, dressed, html, phrasing, trimmed } from "./inline.ts";
import { simpleTable } from "./table.ts";
import { anchorOf, BLOCK_SHELLS, blockHtml, isBlock, KEPT_BLOCKS, tagsOf, WRAPPERS } from "./tags.ts";

const PLAYABLE = { video: /\.(mp4|m4v|webm|mov|ogv)$/i, audio: /\.(mp3|m4a|aac|ogg|oga|opus|wav|flac)$/i };

const isComment = (node: PhrasingContent | undefined): boolean =>
  node?.type === "html" && node.value.startsWith("<!--");

/** Two breaks part paragraphs. A comment that opens a line would make all of it HTML, so it stands apart. */
function paragraphs(content: PhrasingContent[]): BlockContent[] {
  const groups: PhrasingContent[][] = [[]];
  for (const node of trimmed(content)) {
    const group = groups.at(-1) ?? [];
    const isEmpty = node.type === "text" && !node.value.trim();
    if (node.type === "break" && group.at(-1)?.type === "break") groups.push([]);
    else if (isComment(node) && group.length === 0) groups.push([node], []);
    else if (group.length > 0 || !(isEmpty || node.type === "break")) group.push(node);
  }
  return groups.map(trimmed).flatMap((children): BlockContent[] => {
    const [first] = children;
    if (children.length === 1 && first?.type === "html") {
      return [
        first.data?.isDisplay
          ? { type: "code", lang: "math", value: first.data.tex ?? "" }
          : first.data?.tex
            ? { type: "paragraph", children }
            : first,
      ];
    }
    // Alone in its paragraph, a markdown image would show its tooltip as a caption.
    const holder = first?.type === "link" ? first.children : children;
    const [image] = holder;
    if (children.length === 1 && holder.length === 1 && image?.type === "image" && image.title) {
      holder[0] = html(
        tagsOf(element("img", { src: image.url, alt: image.alt ?? "", title: image.title }))[0],
      );
    }
    return first ? [{ type: "paragraph", children }] : [];
  });
}

function heading(node: Element): BlockContent[] {
  const only = onlyChild(node);
  const content = isElement(only, "p", "div") ? only.children : node.children;
  if (content.some(isBlock)) return [kept(node)];
  const id = anchorOf(node);
  // The build adds an anchor of its own.
  const words = content.filter(
    (child) =>
      !(isElement(child, "a") && child.properties.href === `#${id}` && /^[\s#¶§🔗]*$/u.test(textOf(child))),
  );
  const children = trimmed(phrasing(words));
  if (children.length === 0) return anchorFor(node);
  if (id && id !== slug(oneLine(textOf({ ...node, children: words })))) {
    children.push(
      ...(/^[\p{L}\p{N}_:.-]+$/u.test(id)
        ? [html(` {#${id.replace(/(?<![a-z\d])_|_(?![a-z\d])/gi, "\\_")}}`)]
        : anchorFor(node)),
    );
  }
  return [{ type: "heading", depth: Number(node.tagName[1]) as Heading["depth"], children }];
}

function list(node: Element): BlockContent[] {
  const { type = "1", reversed, start } = node.properties;
  const hasValues = node.children.some(
    (item) => isElement(item, "li") && item.properties.value !== undefined,
  );
  if (node.tagName === "ol" && (String(type) !== "1" || reversed || hasValues || Number(start) < 0))
    return [kept(node)];
  const items: ListItem[] = [];
  for (const child of node.children) {
    if (isBlank(child)) continue;
    const last = items.at(-1);
    // Old editors put a nested list beside its item.
    if (last && !isElement(child, "li")) {
      last.children = last.children.concat(blocks([child]));
      continue;
    }
    const content = isElement(child, "li") ? child.children : [child];
    const box = content.find((part) => !isBlank(part));
    const isTask = isElement(box, "input") && box.properties.type === "checkbox";
    const anchor = isElement(child, "li") && anchorOf(child) ? [element("a", { id: anchorOf(child) })] : [];
    const children = blocks([...anchor, ...content.filter((part) => !isTask || part !== box)]);
    items.push({ type: "listItem", checked: isTask ? Boolean(box.properties.checked) : null, children });
  }
  for (const item of items) {
    item.spread = item.children.some(
      (part, at, [first]) =>
        at > 0 &&
        !(
          at === 1 &&
          first?.type === "paragraph" &&
          part.type === "list" &&
          part.start === 1 &&
          part.children[0]?.children.length
        ),
    );
  }
  const spread = items.some((item) => item.spread);
  const ordered = node.tagName === "ol";
  return items.length > 0
    ? [{ type: "list", ordered, start: Number.isInteger(start) ? Number(start) : 1, spread, children: items }]
    : [];
}

/** In HTML that stays, a footnote's mark has to stay too. */
function kept(node: Element): BlockContent {
  const cited: string[] = [];
  eachElement(node, (inner) => {
    if (inner.tagName === FOOTNOTE_MARK) {
      cited.push(`[^${inner.properties.label}]`);
      Object.assign(inner, element("sup", {}, [text(String(inner.properties.label))]));
    }
  });
  // The build shows only the notes that markdown cites.
  return html([blockHtml(node), ...(cited.length > 0 ? [cited.join(" ")] : [])].join("\n\n"));
}

/** Its tags and its caption stay HTML, and the rest is markdown. */
function shell(node: Element): BlockContent[] {
  const [open, close] = tagsOf(element(node.tagName, { id: anchorOf(node), open: node.properties.open }));
  const inner = node.children.map((child) =>
    isElement(child, "summary", "figcaption")
      ? { type: "raw" as const, value: (kept({ ...child, properties: {} }) as { value: string }).value }
      : child,
  );
  const parts = inner.flatMap((child): RootContent[] =>
    child.type === "raw" ? [element("div", {}, [child])] : [child],
  );
  return [html(open), ...blocks(parts), html(close)];
}

function figure(node: Element): BlockContent[] {
  const caption = node.children.find((child) => isElement(child, "figcaption"));
  const content = node.children.filter((child) => child !== caption);
  if (!caption || !textOf(caption).trim()) return [...anchorFor(node), ...blocks(node.children)];
  let isPlain = true;
  eachElement(caption, (inner) => {
    isPlain &&= isElement(inner, "p", "span");
  });
  let isPicture = true;
  eachElement({ type: "root", children: content }, (inner) => {
    isPicture &&= isElement(inner, "a", "img", "div", "p", "span");
  });
  const [only, ...more] = isPlain && isPicture ? blocks(content) : [];
  const [first, ...others] = only?.type === "paragraph" ? only.children : [];
  const image = first?.type === "link" && first.children.length === 1 ? first.children[0] : first;
  if (!only || image?.type !== "image" || more.length + others.length > 0) return shell(node);
  image.title = oneLine(textOf(caption));
  return [...anchorFor(node), only];
}

/** A hosted video's frame, or a player with nothing but its file, in image syntax. */
function player(node: Element): BlockContent | undefined {
  const { src, title, poster, loop, autoPlay } = node.properties;
  const address = String(src ?? "");
  const isFile =
    isElement(node, "video", "audio") &&
    PLAYABLE[node.tagName].test(address) &&
    !poster &&
    !loop &&
    !autoPlay &&
    node.children.every(isBlank);
  const url = isFile ? address : node.tagName === "iframe" && hostedVideo(address)?.page;
  return url
    ? { type: "paragraph", children: [{ type: "image", url, alt: oneLine(String(title ?? "")) }] }
    : undefined;
}

function block(node: Element): BlockContent[] {
  const { tagName, properties } = node;
  const made = fenceOf(node) ?? player(node) ?? (tagName === "table" ? simpleTable(node) : undefined);
  if (made) return [...anchorFor(node), made];
  if (KEPT_BLOCKS.has(tagName) || tagName === "pre" || tagName === "table") return [kept(node)];
  if (isHeading(node)) return heading(node);
  if (tagName === "figure") return figure(node);
  if (BLOCK_SHELLS.has(tagName)) return shell(node);
  if (tagName === "hr") return [{ type: "thematicBreak" }];
  if (tagName === "ul" || tagName === "ol") {
    const parts = list(node);
    return parts[0]?.type === "html" ? parts : [...anchorFor(node), ...parts];
  }
  const inner = blocks((node as Element).children);
  if (tagName === "blockquote") return [...anchorFor(node), { type: "blockquote", children: inner }];
  if (tagName === "p" || WRAPPERS.has(tagName)) {
    if (properties.dir !== "rtl") return [...anchorFor(node), ...inner];
    return [...anchorFor(node), html('<div dir="rtl">'), ...inner, html("</div>")];
  }
  // An inline element round blocks: each of their lines takes on its meaning.
  let isAllText = true;
  const dress = (parts: readonly (BlockContent | ListItem["children"][number] | ListItem)[]): void => {
    for (const part of parts) {
      if (part.type === "paragraph" || part.type === "heading")
        part.children = trimmed(dressed(node, part.children));
      else if (part.type === "list" || part.type === "listItem" || part.type === "blockquote")
        dress(part.children);
      else isAllText = false;
    }
  };
  dress(inner);
  const [open, close] = tagsOf(node);
  if (inner.length === 0 && tagName.includes("-")) return [html(open + close)];
  return !isAllText && tagName === "a" && properties.href ? [kept(node)] : [...anchorFor(node), ...inner];
}

export function blocks(nodes: readonly RootContent[]): BlockContent[] {
  const groups: BlockContent[][] = [];
  let run: RootContent[] = [];
  for (const node of nodes) {
    if (node.type === "element" && isBlock(node)) {
      groups.push(paragraphs(phrasing(run)), block(node));
      run = [];
    } else run.push(node);
  }
  return [...groups, paragraphs(phrasing(run))].flat();
}
