import type { Root } from "mdast";
import type { Processor } from "unified";
import type { VFile } from "vfile";
import { messageOf } from "../../../common/errors.ts";
import type { Parse } from "../parser.ts";
import { SourceError } from "../source-error.ts";
import { parseWithMath } from "./dollar-math.ts";

export const isMdx = ({ extname }: VFile): boolean => extname?.toLowerCase() === ".mdx";

/** Gives an `.mdx` file its own parser. Formulas are found first, since MDX would take their braces for code. */
export function remarkFormats(
  this: Processor,
  { mdx, dollarMath }: { mdx: Parse | undefined; dollarMath: boolean },
): void {
  const { parser } = this;
  if (!parser) throw new Error("formats must follow a parser");
  this.parser = (source, file) => {
    if (!isMdx(file)) return parser(source, file);
    if (!mdx) throw new Error("MDX needs the native parser, which has no binary for this machine");
    const parse: Parse = (text) => {
      try {
        return mdx(text);
      } catch (error) {
        const [, line = 1, column = 1, cause = messageOf(error)] =
          /^(\d+):(\d+): (.*?)(?: \([\w-]+:[\w-]+\))?$/s.exec(messageOf(error)) ?? [];
        throw new SourceError(
          `this is not MDX: ${cause}`,
          "close each tag, and write \\{ and \\< for those signs; or save the file as .md",
          { line: Number(line), column: Number(column) },
        );
      }
    };
    return parseWithMath(source, parser(source, file) as Root, parse, dollarMath) ?? parse(source);
  };
}
