import type { Nodes, Root } from "mdast";

export type Range = { start: number; end: number };

const VERBATIM_TAG = /^<(\/?)(?:code|kbd|samp|tt|pre|math|script|style)[\s>]/i;

export const rangeOf = (node: Nodes | undefined): Range => ({
  start: node?.position?.start.offset ?? 0,
  end: node?.position?.end.offset ?? 0,
});

/** The blocks of prose that hold `sign`, and a flag for each character that is code, HTML or an address. */
export function surveyProse(
  tree: Root,
  source: string,
  sign: RegExp,
): { blocks: Range[]; verbatim: Uint8Array } {
  const blocks: Range[] = [];
  const verbatim = new Uint8Array(source.length);
  let openTag: number | undefined;
  function visit(node: Nodes): void {
    const { start, end } = rangeOf(node);
    if (node.type === "text") return;
    if (node.type === "paragraph" || node.type === "heading" || node.type === "tableCell") {
      if (!sign.test(source.slice(start, end))) return;
      blocks.push({ start, end });
      openTag = undefined;
    } else if (node.type === "table") {
      // A bar in a formula has cut such a row into too many cells.
      const width = node.children[0]?.children.length ?? 0;
      for (const row of node.children) if (row.children.length > width) blocks.push(rangeOf(row));
    } else if (node.type === "html") {
      const tag = VERBATIM_TAG.exec(node.value);
      if (tag?.[1]) verbatim.fill(1, openTag ?? start, end);
      if (tag) openTag = tag[1] ? undefined : start;
    } else if (node.type === "link" || node.type === "linkReference") {
      const hasLabel = node.type === "link" ? source[start] === "[" : node.referenceType === "full";
      verbatim.fill(1, (hasLabel && rangeOf(node.children.at(-1)).end) || start, end);
    }
    if ("children" in node) node.children.forEach(visit);
    else verbatim.fill(1, start, end);
  }
  visit(tree);
  return { blocks, verbatim };
}
