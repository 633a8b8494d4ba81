import { contextOf, type RehypeStep } from "../context.ts";
import { markExcerpt } from "../excerpt.ts";

/** Marks where the excerpt ends, before the tree gains markup that would move that place. */
export function rehypeExcerptEnd(): RehypeStep {
  return (tree, file) => {
    const context = contextOf(file);
    context.hasExcerptEnd = markExcerpt(tree, context.input.body);
  };
}
