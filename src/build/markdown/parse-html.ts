import type { Element, Root } from "hast";
import { VFile } from "vfile";
import { copyTree } from "../../common/hast.ts";

export async function parseFragment(markup: string): Promise<Root> {
  const { default: rehypeRaw } = await import("rehype-raw");
  return rehypeRaw()({ type: "root", children: [{ type: "raw", value: markup }] }, new VFile(""));
}

/** The first element of markup that a library made. It has no positions, since it is not in the author's file. */
export async function parseElement(markup: string): Promise<Element> {
  const found = (await parseFragment(markup)).children.find((node) => node.type === "element");
  if (!found) throw new Error("nothing was drawn");
  return copyTree(found);
}
