import { runInNewContext } from "node:vm";
import type { RenderContext } from "../context.ts";
import type { Block } from "./block.ts";
import type { Mark, MarkedWord } from "./fence.ts";
import type { Line } from "./lines.ts";

/** A sound pattern needs a thousandth of this. One that backtracks would hang the build. */
const PATTERN_TIME_LIMIT_MS = 3000;

/** The mark on each character of a line. */
export type WordMarks = (Mark | undefined)[];

function regexOf({ pattern, isRegex }: MarkedWord): RegExp {
  try {
    if (isRegex) return new RegExp(pattern, "dg");
  } catch {
    // To rehype-pretty-code, /main(/ is plain text.
  }
  return new RegExp(RegExp.escape(pattern), "dg");
}

/** Finds the marked words. Of a pattern with groups, only what they capture is marked. */
export function findWords(
  { fence, lines, position }: Block,
  { report }: RenderContext,
): Map<Line, WordMarks> {
  const found = new Map<Line, WordMarks>();
  function search(): void {
    for (const word of fence.words) {
      const regex = regexOf(word);
      for (const line of lines) {
        for (const { indices = [] } of line.text.matchAll(regex)) {
          const marks = found.get(line) ?? Array(line.text.length).fill(undefined);
          found.set(line, marks);
          const groups = indices.slice(1).filter(Boolean);
          for (const span of groups.length > 0 ? groups : indices) if (span) marks.fill(word.mark, ...span);
        }
      }
    }
  }
  try {
    if (fence.words.some(({ isRegex }) => isRegex))
      runInNewContext("search()", { search }, { timeout: PATTERN_TIME_LIMIT_MS });
    else search();
  } catch {
    report.error(
      position,
      "a pattern for marked words takes too long",
      "remove repeats within repeats, such as (a+)+",
    );
  }
  return found;
}
