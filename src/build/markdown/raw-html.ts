import type { Element, Nodes, Parents, Root, RootContent } from "hast";
import { eachElement, element, text } from "./tree.ts";

const BLOCKS = new Set("p h1 h2 h3 h4 h5 h6 ul ol pre blockquote".split(" "));
const PLAIN = new Set([...BLOCKS, ..."li a code em strong del img br hr".split(" ")]);
const STAND_IN = "dataPostriderStandIn";

function hasRaw(node: Nodes): boolean {
  return node.type === "raw" || ("children" in node && node.children.some(hasRaw));
}

/** Whether an HTML parser would give the node back as it is. It would part a link within a link. */
function isPlain(node: RootContent, inLink = false): boolean {
  if (node.type !== "element") return node.type === "text";
  const isLink = node.tagName === "a";
  if (!PLAIN.has(node.tagName) || (isLink && (inLink || "dataFootnoteRef" in node.properties))) return false;
  return (
    !("dataFootnoteBackref" in node.properties) &&
    node.children.every((child) => isPlain(child, inLink || isLink))
  );
}

/** A copy in which each block of plain markdown is moved to `blocks`, and a tiny one of its kind stands in. */
function withStandIns<Parent extends Parents>(parent: Parent, blocks: Element[]): Parent {
  const children = parent.children.map((child) => {
    if (child.type !== "element") return child;
    if (!BLOCKS.has(child.tagName) || !isPlain(child)) return withStandIns(child, blocks);
    return element(child.tagName, { [STAND_IN]: String(blocks.push(child) - 1) }, [text("x")]);
  });
  return { ...parent, children };
}

/** False if the author's HTML reaches into a block, as an unclosed `<b>` or a link round it does. */
function putBack(tree: Root, blocks: readonly Element[]): boolean {
  let count = 0;
  eachElement(tree, (node) => {
    if (!(STAND_IN in node.properties)) return node.tagName === "a" && "skip";
    const [only, more] = node.children;
    if (only?.type === "text" && only.value === "x" && !more) {
      Object.assign(node, blocks[Number(node.properties[STAND_IN])]);
      count++;
    }
    return "skip";
  });
  return count === blocks.length;
}

/** Most posts have no HTML but `<!-- more -->`, which is not worth loading a parser for. */
function withComments(tree: Root): Root | undefined {
  const children = tree.children.map((child): RootContent => {
    const value = child.type === "raw" ? /^<!--([\w ]*)-->$/.exec(child.value)?.[1] : undefined;
    return value === undefined ? child : { type: "comment", value, position: child.position };
  });
  return children.every((child) => child.type === "comment" || isPlain(child))
    ? { ...tree, children }
    : undefined;
}

/** Parses the HTML that an author wrote. That is slow, so the markdown round it is left out where that is safe. */
export async function parseRawHtml(tree: Root, source: string): Promise<Root> {
  const simple = hasRaw(tree) ? withComments(tree) : tree;
  if (simple) return simple;
  const [{ default: rehypeRaw }, { VFile }] = await Promise.all([import("rehype-raw"), import("vfile")]);
  const parse = (root: Root): Root => rehypeRaw()(root, new VFile(source));
  const blocks: Element[] = [];
  const parsed = parse(withStandIns(tree, blocks));
  return putBack(parsed, blocks) ? parsed : parse(tree);
}
