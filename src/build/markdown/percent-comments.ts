// Obsidian hides what stands between %% and %%, so authors keep private remarks there. They are cut from the
// source, since one can run across blocks, and hold headings and footnotes.
import type { Root } from "mdast";
import { type Position, positionAt } from "../../common/diagnostic.ts";
import { surveyProse } from "./verbatim.ts";

export type Comment = Position & { isClosed: boolean; isCut: boolean };

export const mayHaveComments = (source: string): boolean => source.includes("%%");

/** `tree` is the source's. Every line keeps its number. */
export function cutComments(source: string, tree: Root): { source: string; comments: Comment[] } {
  const { verbatim } = surveyProse(tree, source, "%%");
  const marks = [...source.matchAll(/(?<!\\)%%/g)].map(({ index }) => index).filter((at) => !verbatim[at]);
  const comments: Comment[] = [];
  let kept = "";
  let from = 0;
  for (let index = 0; index < marks.length; index += 2) {
    const [start = 0, end] = marks.slice(index, index + 2);
    // One that is never closed hides the rest, but `100%%` opens nothing.
    const isCut = end !== undefined || /^\s?$/.test(source[start - 1] ?? "");
    comments.push({ ...positionAt(source, start), isClosed: end !== undefined, isCut });
    if (!isCut) break;
    const to = end === undefined ? source.length : end + 2;
    kept += source.slice(from, start) + source.slice(start, to).replace(/[^\n]+/g, "");
    from = to;
  }
  return { source: kept + source.slice(from), comments };
}
