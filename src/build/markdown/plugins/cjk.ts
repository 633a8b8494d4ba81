// CommonMark tells words by the spaces between them, which Chinese and Japanese lack, and Korean before its particles.

import type { Processor } from "unified";
import type { RemarkStep } from "../context.ts";
import type { Edit } from "../reparse.ts";
import { codeIn, eachNode, PAD, parserOf, reparse } from "../reparse.ts";
import { rangeOf } from "../verbatim.ts";
import { parseWithMath } from "./dollar-math.ts";

const CJK = /[\u1100-\u11ff\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\uff00-\uffef]/;
const PUNCTUATION = /[\p{P}\p{S}]/u;
const EMPHASIS = /(?<![*\\])(\*{1,3}|~~)(?![\s*])((?:(?!\1).){1,1000}?)(?<![\s*\\])\1(?!\*)/g;
/** A bare address, up to punctuation that no address has. */
const ADDRESS =
  /(?<![(<"'=\w/[])(?:https?:\/\/|www\.)[^\s<>[\]*\u3000-\u303f\uff00-\uff65“”‘’…—]+(?=\*{0,3}[\u3000-\u303f\uff00-\uff65“”‘’…—])/g;

/** Lets emphasis end at punctuation, as in `**小心：**水很烫`, and a bare address at a full-width stop. */
export function remarkCjk(this: Processor): RemarkStep {
  return (tree, file) => {
    const source = String(file);
    if (!CJK.test(source)) return tree;
    const withMath = parseWithMath(source, tree, parserOf(this, file), true) ?? tree;
    const isCode = codeIn(withMath, source);
    const edits: Edit[] = [];
    function pad(at: number, inner = "", outer = ""): void {
      if (PUNCTUATION.test(inner) && /[\p{L}\p{N}]/u.test(outer) && CJK.test(inner + outer))
        edits.push({ start: at, end: at, text: PAD });
    }
    // Marks in code pair with none outside it.
    const prose = source.replace(/[*~]/g, (mark, at: number) => (isCode[at] ? "x" : mark));
    for (const { 0: whole, 1: marks = "", 2: inner = "", index } of prose.matchAll(EMPHASIS)) {
      pad(index + marks.length, inner[0], source[index - 1]);
      pad(index + whole.length - marks.length, inner.at(-1), source[index + whole.length]);
    }
    /** Text that is in no link, picture or tag. */
    const bare = new Uint8Array(source.length);
    eachNode(withMath, (node) => {
      const { start, end } = rangeOf(node);
      if (node.type === "paragraph" || node.type === "heading" || node.type === "tableCell")
        bare.fill(1, start, end);
      else if (/^[[<!]/.test(source[start] ?? "") && /^(html|link|image)/.test(node.type))
        bare.fill(0, start, end);
    });
    for (const { 0: address, index } of source.matchAll(ADDRESS)) {
      if (bare[index] && !isCode[index])
        edits.push({
          start: index,
          end: index + address.length,
          text: `[${address.replace(/[_~]/g, "\\$&")}](<${address.replace(/^www/, "http://www")}>)`,
        });
    }
    return reparse(this, file, tree, edits);
  };
}
