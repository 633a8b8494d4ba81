import type { Element, Root as HastRoot } from "hast";
import type { Nodes, Root, RootContent } from "mdast";
import remarkRehype, { defaultHandlers, type Options } from "remark-rehype";
import type { VFile } from "vfile";

/** Carries what follows a fence's language in an attribute, since `data` does not survive the parsing of raw HTML. */
function prepare(node: Nodes, definitions: RootContent[]): void {
  if (node.type === "code" && node.meta)
    node.data = { ...node.data, hProperties: { ...node.data?.hProperties, dataMeta: node.meta } };
  if (node.type === "definition" || node.type === "footnoteDefinition") definitions.push(node);
  if ("children" in node) for (const child of node.children) prepare(child, definitions);
}

/** remark-rehype spends half its time in searching for definitions, so it is given just those to search. */
export function remarkToHtmlTree(): (tree: Root, file: VFile) => HastRoot {
  return (tree, file) => {
    const definitions: RootContent[] = [];
    prepare(tree, definitions);
    const options: Options = {
      allowDangerousHtml: true,
      clobberPrefix: "",
      handlers: {
        root: (state, node: Root) =>
          defaultHandlers.root(state, node.children === definitions ? tree : node) as Element,
      },
    };
    const convert = remarkRehype(options) as (tree: Root, file: VFile) => HastRoot;
    return convert({ type: "root", children: definitions }, file);
  };
}
