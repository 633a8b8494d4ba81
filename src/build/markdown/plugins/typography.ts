import type { Root } from "hast";
import { contextOf, type RehypeStep } from "../context.ts";
import { mayHoldEmoji, withEmoji } from "../emoji.ts";
import { punctuate, quotesOf } from "../punctuation.ts";
import { textRuns } from "../text-runs.ts";

/** Replaces emoji codes in prose and, if asked, its typewriter punctuation. */
async function typeset(tree: Root, language: string, smartPunctuation: boolean): Promise<void> {
  const quotes = quotesOf(language);
  for (const run of textRuns(tree)) {
    for (const part of run) {
      if (typeof part !== "string" && part.value.includes(":") && mayHoldEmoji(part.value))
        part.value = await withEmoji(part.value);
    }
    if (smartPunctuation) punctuate(run, quotes);
  }
}

export function rehypeTypography({ smartPunctuation }: { smartPunctuation: boolean }): RehypeStep {
  return (tree, file) => typeset(tree, contextOf(file).input.lang, smartPunctuation);
}
