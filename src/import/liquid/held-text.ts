// Parts of a text are swapped for marks, so that changes to the prose cannot reach them.
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { visit } from "unist-util-visit";

const parser = unified().use(remarkParse).use(remarkGfm).freeze();

// Noncharacters, which no text holds.
const CODE = "\uFDD0";
const BLOCK = "\uFDD1";
const INLINE = "\uFDD2";

/** Runs `change` on markdown without its code. */
export function outsideCode(markdown: string, change: (prose: string) => string): string {
  const held: string[] = [];
  const hold = (code: string): string => `${CODE}${held.push(code) - 1}${CODE}`;
  const parts: string[] = [];
  let done = 0;
  visit(parser.parse(markdown), ({ type, position }) => {
    const [start = 0, end = 0] = [position?.start.offset, position?.end.offset];
    const written = markdown.slice(start, end);
    if (
      type !== "code" &&
      type !== "inlineCode" &&
      !(type === "html" && /^\s*<(pre|script|style)\b/i.test(written))
    )
      return;
    parts.push(markdown.slice(done, start), hold(written));
    done = end;
  });
  return change(parts.join("") + markdown.slice(done)).replace(
    /\uFDD0(\d+)\uFDD0/g,
    (mark, index: string) => held[Number(index)] ?? mark,
  );
}

function indented(block: string, indent: string): string {
  const [first, ...others] = block.split("\n");
  // Code in a list may be indented like its tag already.
  const code = others.slice(0, -1);
  const isIndented = code.every((line) => !line.trim() || line.startsWith(indent));
  return [
    first,
    ...others.map((line, index) => (isIndented && index < code.length ? line : line && indent + line)),
  ].join("\n");
}

/** Puts the marks of one line on lines of their own, with blank lines around. */
function placeInLine(line: string, blocks: readonly string[]): string {
  const [lead = ""] = /^[\s>]*(?:(?:[-*+]|\d+[.)])\s+)?/.exec(line) ?? [];
  const indent = lead.replace(/[^\s>]/g, " ");
  const pieces = line
    .slice(lead.length)
    .split(BLOCK)
    .map((piece, index) => (index % 2 ? indented(blocks[Number(piece)] ?? "", indent) : piece.trim()));
  return lead + pieces.filter(Boolean).join(`\n${indent.trimEnd()}\n${indent}`);
}

/** Holds blocks of markdown while the text around them is converted. */
export function blockHolder(): {
  hold(block: string, isInline?: boolean): string;
  place(markdown: string): string;
} {
  const blocks: string[] = [];
  return {
    hold: (block, isInline) => ["", blocks.push(block) - 1, ""].join(isInline ? INLINE : BLOCK),
    place: (markdown) =>
      markdown
        .replace(/\uFDD2(\d+)\uFDD2/g, (_, index: string) => blocks[Number(index)] ?? "")
        .split("\n")
        .map((line, index, lines) => {
          if (!line.includes(BLOCK)) return line;
          const gap = /^[\s>]*/.exec(line)?.[0].trimEnd();
          const hasText = (other = ""): boolean => /[^\s>]/.test(other);
          const above = hasText(lines[index - 1]) && !lines[index - 1]?.includes(BLOCK) ? `${gap}\n` : "";
          return above + placeInLine(line, blocks) + (hasText(lines[index + 1]) ? `\n${gap}` : "");
        })
        .join("\n"),
  };
}
