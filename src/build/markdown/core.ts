import type { Root as HastRoot } from "hast";
import type { Root as MdastRoot } from "mdast";
import { type PluggableList, type Processor, unified } from "unified";
import { extendsSyntax, nativeParser, remarkParser } from "./parser.ts";
import { rehypeRawIfNeeded } from "./plugins/rehype-raw-if-needed.ts";
import { remarkToHtmlTree } from "./plugins/remark-to-html-tree.ts";

export type MarkdownCore = Processor<MdastRoot, MdastRoot, HastRoot>;

/** CommonMark, GFM and raw HTML, from text to an HTML tree. All that a blog adds comes after this. */
export async function createCore(remarkPlugins: PluggableList = []): Promise<MarkdownCore> {
  const coreWith = (parser: PluggableList): MarkdownCore =>
    unified()
      .use(parser)
      .use(remarkPlugins)
      .use(remarkToHtmlTree)
      .use(rehypeRawIfNeeded)
      .freeze() as unknown as MarkdownCore;

  const parse = await nativeParser();
  function useNativeParser(this: Processor): void {
    this.parser = parse;
  }
  const core = parse && coreWith([useNativeParser]);
  return core && core.parser === parse && !extendsSyntax(core.data()) ? core : coreWith(await remarkParser());
}
