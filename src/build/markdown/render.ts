import type { Root } from "hast";
import type { Root as MdastRoot, Nodes } from "mdast";
import { unified } from "unified";
import { VFile } from "vfile";
import { type Diagnostic, FILE_START, type Position, reporterFor } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import type { Config } from "../../config/schema.ts";
import { type Rendering, urlOfPath } from "../../manifest/manifest.ts";
import type { Heading } from "../../theme.ts";
import { wordsFor } from "../../words/words.ts";
import { createCodeSteps } from "../code/code-blocks.ts";
import { createGaps } from "../code/gaps.ts";
import { fileOf } from "../content/document.ts";
import { plainBlocks } from "../fediverse/plain-html.ts";
import { decorateImages } from "../images/markup.ts";
import { takeAttachments } from "../notes/attachments.ts";
import { linkMentions } from "../notes/mentions.ts";
import type { InternalLink, Lookups, RenderContext, RenderInput, Script } from "./context.ts";
import { createCore } from "./core.ts";
import { drawDiagrams } from "./diagrams.ts";
import { parseWithMath } from "./dollar-math.ts";
import { withEmoji } from "./emoji.ts";
import { forListing, markExcerpt, openingOf } from "./excerpt.ts";
import { addHeadingIds, contentsOf, takeTitle } from "./headings.ts";
import { idsIn, separateFootnoteMarks } from "./ids.ts";
import { resolveLinks } from "./links.ts";
import { renderMath } from "./math.ts";
import { addPageMarkup } from "./page-markup.ts";
import { readingMinutes } from "./reading-time.ts";
import { stringify } from "./stringify.ts";
import { readStructure } from "./structure.ts";
import { summaryOf } from "./summary.ts";
import { copyTree, textOf } from "./tree.ts";
import { typeset } from "./typography.ts";
import { absoluteUrl, rewriteUrls } from "./urls.ts";
import { linkWikiNames } from "./wiki-links.ts";

const MAX_DEPTH = 200;

/** Plain data, so that it can be stored or sent between threads. */
export type Rendered = {
  /** The input's, else the first heading's. */
  title?: string;
  summary: string;
  html: string;
  /** What a list of posts shows, with ids that no other post has. */
  excerptHtml: string;
  hasMore: boolean;
  /** Empty unless the document should show a table of contents. */
  headings: Heading[];
  readingMinutes: number;
  scripts: Script[];
  included: string[];
  /** The site paths of the images that were given variants. */
  images: string[];
  /** With absolute URLs and nothing that needs our CSS. */
  feedHtml: string;
  /** What survives Mastodon's sanitizer, block by block, so that it can be cut between them. */
  plainBlocks: string[];
  links: InternalLink[];
  /** What a note carries beside its text. */
  note?: Pick<Rendering, "mentions" | "images">;
};

export type RenderResult = { rendered?: Rendered; diagnostics: Diagnostic[] };

/**
 * A pure function of the config, the input and the answers that `lookups` gives: it reads no file and no
 * clock, and what was rendered before makes no difference.
 */
export type Renderer = (input: RenderInput, lookups: Lookups, colours: string) => Promise<Finish>;

/** Waits for the colours of the code. The next document can be rendered meanwhile. */
type Finish = () => Promise<{ result: RenderResult; colours: string }>;

function tooDeep(node: Nodes, depth = 0): Nodes | undefined {
  if (depth > MAX_DEPTH) return node;
  if (!("children" in node)) return undefined;
  for (const child of node.children) {
    const found = tooDeep(child, depth + 1);
    if (found) return found;
  }
  return undefined;
}

export async function createRenderer(config: Config, root: string): Promise<Renderer> {
  const { url: siteUrl, markdown } = config;
  const code = await createCodeSteps(config, root);
  const core = await createCore(markdown.remarkPlugins);
  const userRehype = unified().use(markdown.rehypePlugins);

  async function render(file: VFile, context: RenderContext): Promise<Rendered | undefined> {
    const { input, report, at } = context;
    const parse = (value: string): MdastRoot => core.parse(value);
    const syntax = markdown.dollarMath ? parseWithMath(input.body, parse) : parse(input.body);
    const deepest = tooDeep(syntax);
    if (deepest) {
      report.error(
        at(deepest),
        `the text is nested more than ${MAX_DEPTH} levels deep`,
        "flatten the lists or quotes",
      );
      return undefined;
    }
    const parsed = await core.run(syntax, file);
    // Ids come from the text as it was written, as on GitHub.
    const ids = idsIn(parsed);
    addHeadingIds(parsed, ids);
    if (ids.has("footnote-label")) separateFootnoteMarks(parsed, ids);
    const title = takeTitle(parsed, input.title);
    // Users' plugins see code before it is coloured, and the links that they add are resolved like any other.
    const tree = (await userRehype.run(parsed, file)) as Root;
    if (input.body.includes("[[")) linkWikiNames(tree, context);
    const mentions = input.isNote ? linkMentions(tree) : undefined;
    const links = resolveLinks(tree, context);
    readStructure(tree, ids, context);
    await renderMath(tree, context);
    await typeset(tree, input.lang, markdown.smartPunctuation);
    const headings = contentsOf(tree, input.toc);

    await code.prepare(tree, context);

    markExcerpt(tree, input.body);

    const portable = copyTree(tree);
    const pageUrl = urlOfPath(siteUrl, input.path);
    rewriteUrls(portable, (url) => absoluteUrl(url, pageUrl));

    addPageMarkup(tree, context);
    if (/mermaid/i.test(input.body)) await drawDiagrams(tree, context);
    await code.decorate(tree, context);
    const images = await decorateImages(tree, context);
    const opening = config.listing === "full" || input.isNote ? undefined : openingOf(tree);
    const feedHtml = stringify(portable);
    const note = mentions && { mentions, images: takeAttachments(portable) };
    return {
      title: input.title ?? (title && (await withEmoji(title))),
      summary: summaryOf(openingOf(portable) ?? portable) || summaryOf(portable),
      html: stringify(tree),
      excerptHtml: stringify(forListing(opening ?? tree, context)),
      hasMore: opening !== undefined,
      headings,
      readingMinutes: readingMinutes(textOf(portable)),
      scripts: [...context.scripts].sort(),
      included: context.included,
      images,
      feedHtml,
      note,
      plainBlocks: plainBlocks(portable),
      links,
    };
  }

  return async (input, lookups, colours) => {
    const diagnostics: Diagnostic[] = [];
    const report = reporterFor(fileOf(input.source), diagnostics);
    const inFile = ({ line, column }: Partial<Position>): Position => ({
      line: (line ?? 1) + input.linesAbove,
      column: column ?? 1,
    });
    const file = new VFile({ path: fileOf(input.source), value: input.body });
    const context: RenderContext = {
      input,
      siteUrl,
      lookups,
      report,
      at: (node) => inFile(node.position?.start ?? FILE_START),
      say: wordsFor(input.lang, config),
      scripts: new Set(),
      included: [],
      highlighter: code.highlighter(colours),
      gaps: createGaps(),
    };

    function fail(error: unknown): undefined {
      report.error(
        inFile(file.messages.find((message) => message.fatal) ?? FILE_START),
        `rendering failed: ${messageOf(error)}`,
        "check the text here, and the plugins in the config",
      );
    }

    async function complete(draft: Rendered | undefined): Promise<Rendered | undefined> {
      for (const message of file.messages) {
        report.warning(
          inFile(message),
          message.reason,
          `see the plugin ${message.source ?? "that reports this"}`,
        );
      }
      const fill = await context.gaps.filler();
      return draft && { ...draft, html: fill(draft.html), excerptHtml: fill(draft.excerptHtml) };
    }

    const drafting = render(file, context);
    await Promise.allSettled([drafting]);
    return async () => {
      const rendered = await drafting.then(complete).catch(fail);
      return { result: { rendered, diagnostics }, colours: context.highlighter.saved() };
    };
  };
}
