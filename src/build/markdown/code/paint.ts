import type { Reporter } from "../../../common/diagnostic.ts";
import { messageOf } from "../../../common/errors.ts";
import { createAnsiPainter } from "./ansi.ts";
import type { Block } from "./block.ts";
import type { Highlighter } from "./highlighter.ts";
import type { Line, Token } from "./lines.ts";

type Code = Omit<Block, "fence" | "meta">;

/** Runs of lines that make sense to a grammar on their own. A later run has the last word on a line. */
function runsOf({ lines, language }: Code): Line[][] {
  const code = lines.filter((line) => !line.isOutput);
  if (language?.kind === "session" && code.length === lines.length && !lines.some((line) => line.prompt))
    return [];
  // A removed line and the one that replaces it may both open a string or a comment.
  const after = code.filter((line) => line.mark !== "del");
  return after.length === code.length ? [code] : [code.filter((line) => line.mark !== "ins"), after];
}

/** The tokens of each line that has colours. */
export async function paint(
  block: Code,
  { highlighter, report }: { highlighter: Highlighter; report: Reporter },
): Promise<Map<Line, Token[]>> {
  const painted = new Map<Line, Token[]>();
  const grammar = block.language?.grammar;
  try {
    for (const run of grammar ? runsOf(block) : []) {
      const tokens = await highlighter.tokens(
        run.map(({ text }) => text),
        grammar ?? "",
      );
      for (const [index, line] of run.entries()) painted.set(line, tokens[index] ?? []);
    }
  } catch (error) {
    const cause = `the grammar "${grammar}" failed on this code: ${messageOf(error)}`;
    report.error(block.position, cause, 'correct the grammar, or mark the code as "text"');
  }
  if (block.lines.some((line) => line.escaped)) {
    const paintAnsi = createAnsiPainter((await highlighter.surface()).backdrop);
    for (const line of block.lines) {
      const tokens = paintAnsi(line.escaped ?? line.text);
      const isWhole = tokens.map(({ text }) => text).join("") === line.text;
      if (isWhole && !painted.has(line)) painted.set(line, tokens);
    }
  }
  return painted;
}
