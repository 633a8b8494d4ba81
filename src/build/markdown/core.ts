import type { Root as HastRoot } from "hast";
import type { Root as MdastRoot } from "mdast";
import { type PluggableList, type Processor, unified } from "unified";
import { extendsSyntax, nativeParser, remarkParser } from "./parser.ts";
import { remarkToHtmlTree } from "./remark-to-html-tree.ts";

export type MarkdownCore = Processor<MdastRoot, MdastRoot, HastRoot>;

/** CommonMark, GFM and the blog's remark plugins, from text to an HTML tree whose raw HTML is not yet parsed. */
export async function createCore(remarkPlugins: PluggableList = []): Promise<MarkdownCore> {
  const coreWith = (parser: PluggableList): MarkdownCore =>
    unified().use(parser).use(remarkPlugins).use(remarkToHtmlTree).freeze() as unknown as MarkdownCore;

  const parse = (await nativeParser())?.parse;
  function useNativeParser(this: Processor): void {
    this.parser = parse;
  }
  const core = parse && coreWith([useNativeParser]);
  return core && core.parser === parse && !extendsSyntax(core.data()) ? core : coreWith(await remarkParser());
}
