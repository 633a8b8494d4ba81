import type { Processor } from "unified";
import type { RemarkStep } from "../context.ts";
import type { Edit } from "../reparse.ts";
import { closingBracket, codeIn, parserOf, reparse } from "../reparse.ts";
import { parseWithMath } from "./dollar-math.ts";

/** Pandoc's and Obsidian's `^[an inline note]`. Outside a vault it needs two words, which a pattern such as `^[a-z]` lacks. */
export function remarkInlineNotes(this: Processor, { obsidian }: { obsidian: boolean }): RemarkStep {
  return (tree, file) => {
    const source = String(file);
    if (!source.includes("^[")) return tree;
    const isCode = codeIn(parseWithMath(source, tree, parserOf(this, file), true) ?? tree, source);
    const edits: Edit[] = [];
    let notes = "";
    for (const { index: start } of source.matchAll(/(?<![\\[])\^\[/g)) {
      const last =
        isCode[start] || start < (edits.at(-1)?.end ?? 0)
          ? undefined
          : closingBracket(source, start + 1, isCode);
      const note = source.slice(start + 2, last ?? 0);
      if (
        last === undefined ||
        /[([]/.test(source[last + 1] ?? "") ||
        !(obsidian ? note.trim() : /\S\s+\S|[\p{sc=Han}]/u.test(note))
      )
        continue;
      const label = `[^inline-${edits.length + 1}]`;
      // The lines of the note move to the end, so the text after it joins its first.
      edits.push({ start, end: last + 1, text: label });
      notes += `\n\n${label}: ${note.replace(/\n[ \t>]*/g, " ")}`;
    }
    return reparse(
      this,
      file,
      tree,
      notes ? [...edits, { start: source.length, end: source.length, text: notes }] : [],
    );
  };
}
