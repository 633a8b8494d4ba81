import type { Nodes } from "mdast";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import { destination } from "../markup.ts";
import type { PlacedPage } from "./pages.ts";

const parser = unified().use(remarkParse);

/** By its file, so that the link outlasts a change of URL. */
export const linkTo = ({ file, path }: PlacedPage): string => (file ? destination(`@/${file}`) : path);

export type Edit = { start: number; end: number; text: string };

/** Changes the markdown where `editOf` says, and leaves every other character as it was typed. */
export function editMarkdown(
  body: string,
  editOf: (node: Nodes, start: number, end: number) => Edit | undefined,
): string {
  const edits: Edit[] = [];
  visit(parser.parse(body), (node) => {
    const edit = editOf(node, node.position?.start.offset ?? 0, node.position?.end.offset ?? 0);
    if (edit) edits.push(edit);
  });
  edits.sort((a, b) => a.start - b.start);
  const parts = edits.map(({ start, text }, index) => body.slice(edits[index - 1]?.end ?? 0, start) + text);
  return parts.join("") + body.slice(edits.at(-1)?.end ?? 0);
}

/** Gives `replace` each address outside code that names a markdown file or starts with `@/`. */
export function rewriteFileLinks(body: string, replace: (target: string) => string | undefined): string {
  if (!/(\]\(|\]:)\s*<?(@\/|[^\s:)]*\.md\b)/.test(body)) return body;
  return editMarkdown(body, (node, from, to) => {
    const target = "url" in node && /^(@\/[^#]*|[^:#]*\.md)(?=#|$)/.exec(node.url)?.[0];
    const index = target ? body.slice(from, to).lastIndexOf(target) : -1;
    const text = target && index >= 0 && replace(target);
    return text ? { start: from + index, end: from + index + target.length, text } : undefined;
  });
}
