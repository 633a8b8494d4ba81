import type { Root } from "hast";
import { mayHoldEmoji, withEmoji } from "./emoji.ts";
import { punctuate, quotesOf } from "./punctuation.ts";
import { textRuns } from "./text-runs.ts";

/** Replaces emoji codes in prose and, if asked, its typewriter punctuation. */
export async function typeset(tree: Root, language: string, smartPunctuation: boolean): Promise<void> {
  const quotes = quotesOf(language);
  for (const run of textRuns(tree)) {
    for (const part of run) {
      if (typeof part !== "string" && part.value.includes(":") && mayHoldEmoji(part.value))
        part.value = await withEmoji(part.value);
    }
    if (smartPunctuation) punctuate(run, quotes);
  }
}
