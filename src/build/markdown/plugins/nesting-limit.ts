import type { Root } from "mdast";
import type { Processor } from "unified";
import type { Node } from "unist";
import { MAX_DEPTH, tooDeep, tooDeepToParse } from "../nesting.ts";
import { SourceError } from "../source-error.ts";

function tooDeepAt({ position }: Node): SourceError {
  return new SourceError(
    `the text is nested more than ${MAX_DEPTH} levels deep`,
    "flatten the lists or quotes",
    position?.start ?? {},
  );
}

/** Makes the parser refuse a text so deeply nested that it, or a plugin's recursion, would overflow the stack. */
export function remarkNestingLimit(this: Processor): void {
  const { parser } = this;
  if (!parser) throw new Error("the nesting limit must follow a parser");
  this.parser = (source, file) => {
    const parse = (text: string): Root => parser(text, file) as Root;
    const unparsable = tooDeepToParse(source, parse);
    if (unparsable) throw tooDeepAt(unparsable);
    const tree = parse(source);
    const deepest = tooDeep(tree);
    if (deepest) throw tooDeepAt(deepest);
    return tree;
  };
}
