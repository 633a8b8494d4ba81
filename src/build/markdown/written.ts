import type { Nodes, Root } from "mdast";
import { type Position, positionAt } from "../../common/diagnostic.ts";
import type { Document } from "../content/document.ts";
import { tagsIn } from "./tags.ts";

/** Stands in `prose` for each character of code, and of anything else that is not prose. */
export const CODE = "\ue000";
const OTHER = "\ue001";

/** A document as its author wrote it. All offsets count from the start of its body. */
export type Source = {
  body: string;
  /** The body at its full length, with code, HTML, escapes and working links blotted out. */
  prose: string;
  /** `alt=""` in HTML counts as alt text: it marks an image as decoration. */
  images: { offset: number; url: string; hasAlt: boolean }[];
  urls: { offset: number; url: string }[];
  at(offset: number): Position;
};

/** In document order, and with no recursion, since a text may be nested deeper than the stack. */
function visit(tree: Nodes, visitor: (node: Nodes, parent?: Nodes) => void): void {
  const waiting: [node: Nodes, parent?: Nodes][] = [[tree]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [node, parent] = next;
    visitor(node, parent);
    if ("children" in node) for (const child of node.children.toReversed()) waiting.push([child, node]);
  }
}

const CODE_NODES = new Set(["code", "inlineCode", "math", "inlineMath"]);
const WORKING_NODES = new Set([
  "html",
  "image",
  "imageReference",
  "linkReference",
  "definition",
  "footnoteReference",
]);
/** Display math, escapes, wiki links and inline math. */
const NOT_PROSE = /\$\$[^$]+\$\$|\\[!-/:-@[-`{-~]|\[\[[^\]\n]+\]\]|\$(?=\S)[^$\n]+(?<=\S)\$(?!\d)/g;

export function readSource({ body, linesAbove }: Pick<Document, "body" | "linesAbove">, tree: Root): Source {
  const prose = body.split("");
  const images: Source["images"] = [];
  const urls: Source["urls"] = [];
  const references = new Set<string>();
  const definitions = new Map<string, Source["urls"][number]>();
  let codeTagAt: number | undefined;

  visit(tree, (node, parent) => {
    const offset = (node.position ?? parent?.position)?.start.offset ?? 0;
    const end = node.position?.end.offset ?? offset;
    if (CODE_NODES.has(node.type)) prose.fill(CODE, offset, end);
    else if (WORKING_NODES.has(node.type)) prose.fill(OTHER, offset, end);
    // A bare address stays in the prose: it may be what a broken link left behind.
    else if (node.type === "link" && body[offset] === "[") prose.fill(OTHER, offset, end);
    else if (node.type === "footnoteDefinition") prose[offset] = OTHER;

    if (node.type === "link" || node.type === "image") urls.push({ offset, url: node.url });
    if (node.type === "linkReference" || node.type === "imageReference") references.add(node.identifier);
    if (node.type === "definition" && !definitions.has(node.identifier)) {
      definitions.set(node.identifier, { offset, url: node.url });
    }
    if (node.type === "image" || node.type === "imageReference") {
      const url = node.type === "image" ? node.url : node.identifier;
      images.push({ offset, url, hasAlt: Boolean(node.alt?.trim()) });
    }
    if (node.type !== "html") return;
    if (/^<(code|kbd|samp|tt)\b[^>]*>$/i.test(node.value)) codeTagAt = offset;
    else if (codeTagAt !== undefined && /^<\/(code|kbd|samp|tt)>$/i.test(node.value)) {
      prose.fill(CODE, codeTagAt, end);
      codeTagAt = undefined;
    }
    for (const { name, index, attributes } of tagsIn(node.value)) {
      const url = attributes.get(name === "a" ? "href" : "src");
      if (url === undefined) continue;
      urls.push({ offset: offset + index, url });
      if (name === "img") images.push({ offset: offset + index, url, hasAlt: attributes.has("alt") });
    }
  });
  for (const [identifier, definition] of definitions) if (references.has(identifier)) urls.push(definition);

  return {
    body,
    prose: prose.join("").replace(NOT_PROSE, (found) => OTHER.repeat(found.length)),
    images,
    urls,
    at(offset) {
      const { line, column } = positionAt(body, offset);
      return { line: line + linesAbove, column };
    },
  };
}
