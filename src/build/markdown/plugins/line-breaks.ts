import { newlineToBreak } from "mdast-util-newline-to-break";
import type { RemarkStep } from "../context.ts";
import { contextOf } from "../context.ts";

/** A note is typed like a post on Mastodon, where each line break counts. */
export function remarkLineBreaks({ hardWraps }: { hardWraps: boolean }): RemarkStep {
  return (tree, file) => {
    if (hardWraps || contextOf(file).input.isNote) newlineToBreak(tree);
  };
}
