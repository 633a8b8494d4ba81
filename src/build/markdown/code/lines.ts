import type { Mark } from "./fence.ts";

/** A run of text with its inline CSS. Text in the default colour has none. */
export type Token = { text: string; style?: string };

export type Line = {
  /** With no prompt, diff sign or escape sequence. */
  text: string;
  prompt?: string;
  /** Shown, but neither coloured by the grammar nor copied. */
  isOutput?: boolean;
  /** The text with its ANSI escapes, if it had any. */
  escaped?: string;
  mark?: Mark;
  /** The comment, such as `// [!code focus]`, that was taken off, for Shiki's transformers to read. */
  notation?: string;
  isFolded?: boolean;
  number?: number;
};

const indentOf = (text: string): number => text.search(/[^ \t]|$/);

/** Takes off the indentation that all lines share. */
export function dedent(lines: readonly Line[]): void {
  const shared = lines.reduce(
    (least, { text }) => (text.trim() ? Math.min(least, indentOf(text)) : least),
    Infinity,
  );
  for (const line of lines) line.text = line.text.slice(shared);
}

const PATCH_HEADER = /^(@@ |diff -|index \w+\.\.|(\+\+\+|---) |\\ No newline)/;

/** Turns a leading + or - into a mark. */
export function takeDiffSigns(all: readonly Line[]): void {
  const isPatch = all.some(({ text }) => text.startsWith("@@ "));
  for (const line of all) if (isPatch && PATCH_HEADER.test(line.text)) line.isOutput = true;
  const lines = all.filter((line) => !line.isOutput);
  const hasSignColumn = lines.every(({ text }) => /^([-+ ]|$)/.test(text));
  const signed = lines.filter(({ text }) => /^[-+]/.test(text));
  // Code is seldom indented by an odd number of spaces, so then the first belongs to the sign.
  const hasGap = signed.every(({ text }) => text.length === 1 || indentOf(text.slice(1)) % 2 === 1);
  for (const line of signed) {
    line.mark = line.text.startsWith("+") ? "ins" : "del";
    line.text = hasSignColumn
      ? ` ${line.text.slice(1)}`
      : line.text.slice(hasGap && line.text[1] === " " ? 2 : 1);
  }
  if (hasSignColumn) dedent(lines);
}

const SHIKI_MARK =
  /(?:\/\/|#|--|;|\/\*|<!--) ?\[!code (\+\+|--|highlight|hl|focus|error|warning)(?::(\d+))?\] ?(?:\*\/|-->)?$/;
const DOCUSAURUS_MARK = /^(?:\/\/|#|--|\{?\/\*|<!--) ?highlight-(next-line|start|end) ?(?:\*\/\}?|-->)?$/;

/** Turns comments such as `// [!code ++]` and `// highlight-next-line` into marks, and removes them. */
export function takeCommentMarks(lines: readonly Line[]): Line[] {
  let mark: Mark = "mark";
  let left = 0;
  let taken: string | undefined;
  return lines.filter((line) => {
    const directive = DOCUSAURUS_MARK.exec(line.text.trim())?.[1];
    if (directive) {
      mark = "mark";
      left = { "next-line": 1, start: Infinity }[directive] ?? 0;
      return false;
    }
    const notation = line.text.includes("[!code ") && SHIKI_MARK.exec(line.text.trimEnd());
    if (notation) {
      mark = notation[1] === "++" ? "ins" : notation[1] === "--" ? "del" : "mark";
      left = Number(notation[2] ?? 1);
      taken = notation[0];
      line.text = line.text.slice(0, notation.index).trimEnd();
      if (!line.text) return false;
    }
    if (left-- > 0) line.mark = mark;
    [line.notation, taken] = [taken, undefined];
    return true;
  });
}

/** For feeds and the fediverse, where only a sign can show that a line was added or removed. */
export function plainText(lines: readonly Line[]): string {
  const isDiff = lines.some(({ mark }) => mark === "ins" || mark === "del");
  const signOf = ({ mark }: Line): string => (mark === "ins" ? "+" : mark === "del" ? "-" : " ");
  return lines.map((line) => `${isDiff ? signOf(line) : ""}${line.prompt ?? ""}${line.text}\n`).join("");
}
