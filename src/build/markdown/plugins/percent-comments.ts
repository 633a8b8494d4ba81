// Obsidian hides what stands between %% and %%, so authors keep private remarks there. They are cut from the
// source, since one can run across blocks, and hold headings and footnotes.

import type { Root } from "mdast";
import type { Processor } from "unified";
import { type Position, positionAt } from "../../../common/diagnostic.ts";
import { contextOf, type RemarkStep } from "../context.ts";
import { parserOf } from "../reparse.ts";
import { surveyProse } from "../verbatim.ts";
import { parseWithMath } from "./dollar-math.ts";

type Comment = Position & { isClosed: boolean; isCut: boolean };

/** `tree` is the source's. Every line keeps its number. */
function cutComments(source: string, tree: Root): { source: string; comments: Comment[] } {
  const { verbatim } = surveyProse(tree, source, /%%/);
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

/** Leaves out each comment, with a warning unless the blog is a vault. With `dollarMath`, a `%%` in a formula is TeX's own. */
export function remarkPercentComments(
  this: Processor,
  { dollarMath, obsidian }: { dollarMath: boolean; obsidian: boolean },
): RemarkStep {
  return (tree, file) => {
    const written = String(file);
    if (!written.includes("%%")) return tree;
    const parse = parserOf(this, file);
    const { source, comments } = cutComments(
      written,
      parseWithMath(written, tree, parse, dollarMath) ?? tree,
    );
    const { report, at } = contextOf(file);
    for (const { isClosed, isCut, ...start } of comments) {
      if (obsidian && isClosed) continue;
      report.warning(
        at({ type: "comment", position: { start, end: start } }),
        isClosed
          ? "the text between %% and %% is a comment, and is left out"
          : `this %% is never closed, so the text after it is ${isCut ? "left out" : "published"}`,
        "if it is no comment, write \\%% or put it in backticks",
      );
    }
    file.value = source;
    return source === written ? tree : parse(source);
  };
}
