import type { Root as HastRoot } from "hast";
import type { Root as MdastRoot } from "mdast";
import remarkRehype from "remark-rehype";
import { type PluggableList, type Processor, unified } from "unified";
import { rehypeRawIfNeeded } from "./plugins/rehype-raw-if-needed.ts";
import { remarkKeepFence } from "./plugins/remark-keep-fence.ts";

export type MarkdownCore = Processor<MdastRoot, MdastRoot, HastRoot>;

/** CommonMark, GFM and raw HTML, from text to an HTML tree. All that a blog adds comes after this. */
export async function createCore(remarkPlugins: PluggableList = []): Promise<MarkdownCore> {
  const [{ default: remarkParse }, { default: remarkGfm }] = await Promise.all([
    import("remark-parse"),
    import("remark-gfm"),
  ]);
  return unified()
    .use(remarkParse)
    .use(remarkGfm)
    .use(remarkPlugins)
    .use(remarkKeepFence)
    .use(remarkRehype, { allowDangerousHtml: true, clobberPrefix: "" })
    .use(rehypeRawIfNeeded);
}
