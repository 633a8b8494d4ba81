import { posix } from "node:path";
import type { Position } from "../../../common/diagnostic.ts";
import type { RenderContext } from "../context.ts";
import { ESC, stripEscapes, unspellEscapes } from "./ansi.ts";
import { type Fence, parseFence } from "./fence.ts";
import { includeLines } from "./include.ts";
import type { Language, Languages } from "./languages.ts";
import { type Line, takeCommentMarks, takeDiffSigns } from "./lines.ts";
import { within } from "./ranges.ts";
import { opensWithPrompt, splitSession } from "./session.ts";

/** A code block, read and not yet coloured. */
export type Block = {
  fence: Fence;
  /** All that follows the language, as written. */
  meta: string;
  /** Missing if the fence names one that we do not know. */
  language?: Language;
  lines: Line[];
  position: Position;
};

/** In these, a comment that would mark a line is more likely an example of one. */
const QUOTES_CODE = new Set(["markdown", "mdx"]);

function takeEscapes(lines: readonly Line[], { kind }: Language): void {
  for (const line of lines) {
    const written = kind === "ansi" ? unspellEscapes(line.text) : line.text;
    if (!written.includes(ESC)) continue;
    if (kind === "code") line.text = written.replaceAll(ESC, "␛");
    else [line.escaped, line.text] = [written, stripEscapes(written)];
  }
}

function applyLineOptions({ fence, lines, position }: Block, { report }: RenderContext): Line[] {
  for (const written of fence.unreadable) {
    report.warning(
      position,
      `the code option "${written}" is not understood`,
      "give lines as numbers, such as {1,3-5}",
    );
  }
  const stray = Object.values(fence.lines)
    .flat()
    .find(([first, last]) => first > lines.length || first > last || last < 1);
  if (stray && lines.length > 0) {
    report.warning(
      position,
      `the code block has no line ${stray[0] === stray[1] ? stray[0] : stray.join("-")}`,
      `give lines from 1 to ${lines.length}, counted from the top of the block, the lower number first`,
    );
  }
  for (const mark of ["mark", "ins", "del"] as const) {
    for (const line of within(lines, fence.lines[mark])) line.mark = mark;
  }
  for (const line of within(lines, fence.lines.fold)) line.isFolded = true;
  for (const [index, line] of lines.entries()) {
    line.number = fence.firstNumber === undefined ? (line.number ?? index + 1) : fence.firstNumber + index;
  }
  const hidden = new Set(within(lines, fence.lines.hide));
  return lines.filter((line) => !hidden.has(line));
}

export async function readBlock(
  { info, code, position }: { info: string; code: string; position: Position },
  languages: Languages,
  context: RenderContext,
): Promise<Block> {
  const fence = parseFence(info);
  let lines: Line[] = code
    .replace(/\r?\n$/, "")
    .split(/\r\n?|\n/)
    .map((text) => ({ text }));
  // With code of its own, the block only says where that code is from.
  if (fence.file && code.trim()) fence.title ??= fence.file;
  else if (fence.file) {
    lines = await includeLines(fence.file, fence.part, position, context);
    const ending = posix.basename(fence.file).replace(/#.*/, "").split(".").at(-1)?.toLowerCase() ?? "";
    if (languages.find(ending)) fence.language ??= ending;
  }

  let language = languages.find(fence.language ?? "text");
  if (language?.grammar === "shellscript" && opensWithPrompt(lines))
    language = { ...language, kind: "session" };
  takeEscapes(lines, language ?? { kind: "plain" });
  if (fence.isDiff) takeDiffSigns(lines);
  if (language?.kind === "session") splitSession(lines, language.grammar ?? "");
  if (language?.kind === "code" && !QUOTES_CODE.has(language.grammar ?? "")) lines = takeCommentMarks(lines);
  const block = { fence, meta: info.replace(/^\S*\s*/, ""), language, lines, position };
  return { ...block, lines: applyLineOptions(block, context) };
}
