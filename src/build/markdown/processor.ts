// The whole way of a post, from markdown to HTML.

import rehypeStringify from "rehype-stringify";
import remarkRehype from "remark-rehype";
import { type PluggableList, type Plugin, type Processor, unified } from "unified";
import type { Config } from "../../config/schema.ts";
import { readCodeSetup } from "./code/setup.ts";
import type { CodeHome } from "./code/textmate-files.ts";
import { mdxParser, parserFor } from "./parser.ts";
import { rehypeAlerts } from "./plugins/alerts.ts";
import { rehypeAttributes } from "./plugins/attributes.ts";
import { remarkCjk } from "./plugins/cjk.ts";
import { rehypeCodeBlocks } from "./plugins/code-blocks.ts";
import { remarkCodeMeta } from "./plugins/code-meta.ts";
import { rehypeComponents } from "./plugins/components.ts";
import { rehypeContents } from "./plugins/contents.ts";
import { remarkDefinitionLists } from "./plugins/definition-lists.ts";
import { rehypeDiagrams } from "./plugins/diagrams.ts";
import { remarkDirectives } from "./plugins/directives.ts";
import { remarkDollarMath } from "./plugins/dollar-math.ts";
import { rehypeExcerpt } from "./plugins/excerpt.ts";
import { rehypeExcerptEnd } from "./plugins/excerpt-end.ts";
import { rehypeFigures } from "./plugins/figures.ts";
import { rehypeFootnoteIds } from "./plugins/footnote-ids.ts";
import { forMarkdown, remarkFormats } from "./plugins/formats.ts";
import { rehypeHashtags } from "./plugins/hashtags.ts";
import { rehypeHeadingIds } from "./plugins/heading-ids.ts";
import { rehypeHighlight } from "./plugins/highlight.ts";
import { rehypeImages } from "./plugins/images.ts";
import { remarkInlineNotes } from "./plugins/inline-notes.ts";
import { rehypeLabels } from "./plugins/labels.ts";
import { remarkLineBreaks } from "./plugins/line-breaks.ts";
import { rehypeLinks } from "./plugins/links.ts";
import { rehypeLosses, remarkLosses } from "./plugins/losses.ts";
import { rehypeMath } from "./plugins/math.ts";
import { remarkMdx } from "./plugins/mdx.ts";
import { rehypeMedia } from "./plugins/media.ts";
import { rehypeMentions } from "./plugins/mentions.ts";
import { remarkNestingLimit } from "./plugins/nesting-limit.ts";
import { rehypeObsidian } from "./plugins/obsidian.ts";
import { remarkPadding } from "./plugins/padding.ts";
import { rehypePageMarkup } from "./plugins/page-markup.ts";
import { remarkPercentComments } from "./plugins/percent-comments.ts";
import { rehypePortable } from "./plugins/portable.ts";
import { remarkProse } from "./plugins/prose.ts";
import { rehypeRawHtml } from "./plugins/raw-html.ts";
import { remarkTableLimit } from "./plugins/table-limit.ts";
import { rehypeTitle } from "./plugins/title.ts";
import { rehypeTypography } from "./plugins/typography.ts";
import { rehypeWikiLinks } from "./plugins/wiki-links.ts";
import { rehypeWritingSystems } from "./plugins/writing-systems.ts";

/** unified runs a plugin once however often it is named, so a list that may repeat another's gets its own processor. */
function separately(plugins: PluggableList): Plugin[] {
  const inner = unified().use(plugins);
  return plugins.length > 0 ? [() => (tree, file) => inner.run(tree, file)] : [];
}

export async function createProcessor(config: Config, home: CodeHome): Promise<Processor> {
  const { markdown, listing, components, code: settings } = config;
  const [mdx, parser, code] = await Promise.all([
    mdxParser(),
    parserFor(markdown.remarkPlugins),
    readCodeSetup(settings, home),
  ]);
  const { dollarMath, hardWraps, obsidian, smartPunctuation } = markdown;
  return (
    unified()
      .use([parser])
      // These five rewrite the source and parse it again.
      .use(forMarkdown(remarkPercentComments), { dollarMath, obsidian })
      .use(forMarkdown(remarkDirectives), components)
      .use(forMarkdown(remarkInlineNotes), { obsidian })
      .use(forMarkdown(remarkCjk))
      .use(forMarkdown(remarkDollarMath), { dollarMath })
      .use(remarkPadding)
      .use(remarkMdx, components)
      .use(forMarkdown(remarkProse))
      .use(forMarkdown(remarkDefinitionLists))
      .use(remarkTableLimit)
      .use(remarkLosses)
      .use(markdown.remarkPlugins)
      // These two wrap the parser, which a plugin above may have replaced.
      .use(remarkFormats, { mdx, dollarMath })
      .use(remarkNestingLimit)
      .use(remarkLineBreaks, { hardWraps })
      .use(remarkCodeMeta)
      .use(remarkRehype, { allowDangerousHtml: true, clobberPrefix: "" })
      .use(rehypeRawHtml)
      .use(rehypeComponents, config)
      .use(rehypeAttributes)
      .use(rehypeObsidian, obsidian)
      .use(rehypeHeadingIds)
      .use(rehypeFootnoteIds)
      .use(rehypeTitle)
      // These see code before it is coloured, and the links that they add are resolved like any other.
      .use(separately(markdown.rehypePlugins))
      .use(rehypeWikiLinks)
      .use(rehypeMentions)
      .use(rehypeLinks, { obsidian })
      .use(rehypeHashtags)
      .use(rehypeFigures)
      .use(rehypeAlerts, { obsidian })
      .use(rehypeMedia)
      .use(rehypeLabels)
      .use(rehypeMath)
      .use(rehypeTypography, { smartPunctuation })
      .use(rehypeWritingSystems)
      .use(rehypeContents)
      .use(rehypeCodeBlocks, { languages: code.languages })
      .use(rehypeExcerptEnd)
      .use(rehypePortable)
      // What follows is only for our own pages, which have our styles and scripts.
      .use(rehypePageMarkup)
      .use(rehypeDiagrams)
      .use(rehypeHighlight, code)
      .use(rehypeImages)
      .use(separately(markdown.finalRehypePlugins))
      .use(rehypeLosses)
      .use(rehypeExcerpt, { isWhole: listing === "full" })
      .use(rehypeStringify, { allowDangerousHtml: true, characterReferences: { useNamedReferences: true } })
      .freeze() as unknown as Processor
  );
}
