import type { Root } from "mdast";
import type { Processor } from "unified";
import type { VFile } from "vfile";
import { messageOf } from "../../../common/errors.ts";
import { isOrg } from "../../content/document.ts";
import type { RemarkStep } from "../context.ts";
import type { Parse } from "../parser.ts";
import { SourceError } from "../source-error.ts";
import { parseWithMath } from "./dollar-math.ts";

type Step = (tree: Root, file: VFile) => ReturnType<RemarkStep>;

export const isMdx = ({ extname }: VFile): boolean => extname?.toLowerCase() === ".mdx";

export const isOrgFile = ({ path = "" }: VFile): boolean => isOrg(path);

/** Keeps plugins that read markdown's source away from Org files. */
export function forMarkdown<Options extends unknown[]>(
  plugin: (this: Processor, ...options: Options) => RemarkStep,
): typeof plugin {
  return function (...options) {
    const step = plugin.apply(this, options);
    return (tree, file) => (isOrgFile(file) ? undefined : (step as Step)(tree, file));
  };
}

/** Gives `.org` and `.mdx` files their own parsers. Formulas are found first, since MDX would take their braces for code. */
export function remarkFormats(
  this: Processor,
  { mdx, dollarMath }: { mdx: Parse | undefined; dollarMath: boolean },
): void {
  const { parser } = this;
  if (!parser) throw new Error("formats must follow a parser");
  this.parser = (source, file) => {
    const context = file.data.postrider;
    if (context?.parseOrg) return context.parseOrg(source, context);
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
