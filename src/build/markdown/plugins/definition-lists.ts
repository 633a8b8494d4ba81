import type { Nodes, Paragraph, Parents, PhrasingContent } from "mdast";
import type { RemarkStep } from "../context.ts";

const MARK = /^:[ \t]+(?=\S|$)/;

/** mdast has no such nodes, so quotes and paragraphs stand in, under other tags. */
const tagged = (hName: string, children: PhrasingContent[]): Paragraph => ({
  type: "paragraph",
  children,
  data: { hName },
  position: children[0]?.position,
});

function linesOf({ children }: Paragraph): PhrasingContent[][] {
  const lines: PhrasingContent[][] = [[]];
  for (const child of children) {
    if (child.type !== "text") lines.at(-1)?.push(child);
    else
      for (const [index, value] of child.value.split("\n").entries()) {
        if (index > 0) lines.push([]);
        if (value) lines.at(-1)?.push({ ...child, value });
      }
  }
  return lines;
}

const opensDefinition = ([first]: readonly PhrasingContent[]): boolean =>
  first?.type === "text" && MARK.test(first.value);

function itemsOf(lines: readonly PhrasingContent[][]): Paragraph[] {
  const items: Paragraph[] = [];
  for (const line of lines) {
    const [first, ...rest] = line;
    const last = items.at(-1);
    if (first?.type === "text" && opensDefinition(line))
      items.push(tagged("dd", [{ ...first, value: first.value.replace(MARK, "") }, ...rest]));
    else if (last?.data?.hName === "dd") last.children.push({ type: "text", value: "\n" }, ...line);
    else items.push(tagged("dt", line));
  }
  return items;
}

function gather(parent: Parents, source: string): void {
  const done: Nodes[] = [];
  for (const node of parent.children) {
    const written =
      node.type === "paragraph" ? source.slice(node.position?.start.offset, node.position?.end.offset) : "";
    const lines = node.type === "paragraph" && /^[ \t>]*:[ \t]/m.test(written) ? linesOf(node) : [];
    const before = done.at(-1);
    const hasTerm =
      !opensDefinition(lines[0] ?? []) || before?.type === "paragraph" || before?.data?.hName === "dl";
    if (!lines.some(opensDefinition) || !hasTerm) {
      if ("children" in node && node.type !== "paragraph") gather(node, source);
      done.push(node);
      continue;
    }
    // An empty line may stand between a term and its definition.
    const terms =
      opensDefinition(lines[0] ?? []) && before?.type === "paragraph" ? linesOf(done.pop() as Paragraph) : [];
    const [items, list] = [itemsOf([...terms, ...lines]), done.at(-1)];
    if (list?.type === "blockquote" && list.data?.hName === "dl") list.children.push(...items);
    else done.push({ type: "blockquote", children: items, data: { hName: "dl" }, position: node.position });
  }
  parent.children = done as Parents["children"];
}

/** A term, and under it a line that starts with a colon, as in Hugo, kramdown and Pandoc. */
export function remarkDefinitionLists(): RemarkStep {
  return (tree, file) => {
    const source = String(file);
    if (/^[ \t>]*:[ \t]/m.test(source)) gather(tree, source);
  };
}
