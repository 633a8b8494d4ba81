import type { Root } from "hast";
import type { VFile } from "vfile";
import { type Diagnostic, FILE_START, type Position, reporterFor } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import type { Config } from "../../config/schema.ts";
import { type Rendering, urlOfPath } from "../../manifest/manifest.ts";
import type { Heading } from "../../theme.ts";
import { wordsFor } from "../../words/words.ts";
import { createCodeSteps } from "../code/code-blocks.ts";
import { createGaps } from "../code/gaps.ts";
import { fileOf } from "../content/document.ts";
import { decorateImages } from "../images/markup.ts";
import { linkMentions } from "../notes/mentions.ts";
import type { InternalLink, Lookups, RenderContext, RenderInput, Script } from "./context.ts";
import { drawDiagrams } from "./diagrams.ts";
import { withEmoji } from "./emoji.ts";
import { excerptOf, forListing, markExcerpt } from "./excerpt.ts";
import { addHeadingIds, contentsOf, takeTitle } from "./headings.ts";
import { idsIn, separateFootnoteMarks } from "./ids.ts";
import { resolveLinks } from "./links.ts";
import { renderMath } from "./math.ts";
import { MAX_DEPTH } from "./nesting.ts";
import { addPageMarkup } from "./page-markup.ts";
import { portableFormsOf } from "./portable.ts";
import { stringify } from "./stringify.ts";
import { readStructure } from "./structure.ts";
import { createToTree } from "./to-tree.ts";
import { typeset } from "./typography.ts";
import { linkWikiNames } from "./wiki-links.ts";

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

export async function createRenderer(config: Config, root: string): Promise<Renderer> {
  const { url: siteUrl, markdown } = config;
  const code = await createCodeSteps(config, root);
  const { remarkPlugins, rehypePlugins } = markdown;
  const toTree = await createToTree(markdown);
  const userRehype =
    rehypePlugins.length > 0 ? (await import("unified")).unified().use(rehypePlugins) : undefined;
  const PluginFile = userRehype || remarkPlugins.length > 0 ? (await import("vfile")).VFile : undefined;

  async function render(file: VFile | undefined, context: RenderContext): Promise<Rendered | undefined> {
    const { input, report, at } = context;
    const read = await toTree(input.body, file);
    if ("deepest" in read) {
      report.error(
        at(read.deepest),
        `the text is nested more than ${MAX_DEPTH} levels deep`,
        "flatten the lists or quotes",
      );
      return undefined;
    }
    for (const { isClosed, isCut, ...start } of read.comments) {
      report.warning(
        at({ type: "comment", position: { start, end: start } }),
        isClosed
          ? "the text between %% and %% is a comment, and is left out"
          : `this %% is never closed, so the text after it is ${isCut ? "left out" : "published"}`,
        "if it is no comment, write \\%% or put it in backticks",
      );
    }
    const parsed = read.tree;
    // Ids come from the text as it was written, as on GitHub.
    const ids = idsIn(parsed);
    addHeadingIds(parsed, ids);
    if (ids.has("footnote-label")) separateFootnoteMarks(parsed, ids);
    const title = takeTitle(parsed, input.title);
    // Users' plugins see code before it is coloured, and the links that they add are resolved like any other.
    const tree = userRehype ? ((await userRehype.run(parsed, file)) as Root) : parsed;
    if (input.body.includes("[[")) linkWikiNames(tree, context);
    const mentions = input.isNote ? linkMentions(tree) : undefined;
    const links = resolveLinks(tree, context);
    readStructure(tree, ids, context);
    await renderMath(tree, context);
    await typeset(tree, input.lang, markdown.smartPunctuation);
    const headings = contentsOf(tree, input.toc);

    await code.prepare(tree, context);

    markExcerpt(tree, input.body);

    const portable = portableFormsOf(tree, urlOfPath(siteUrl, input.path), mentions);

    addPageMarkup(tree, context);
    if (/mermaid/i.test(input.body)) await drawDiagrams(tree, context);
    await code.decorate(tree, context);
    const images = await decorateImages(tree, context);
    const opening = config.listing === "full" || input.isNote ? undefined : excerptOf(tree);
    return {
      title: input.title ?? (title && (await withEmoji(title))),
      ...portable,
      html: stringify(tree),
      excerptHtml: stringify(forListing(opening ?? tree, context)),
      hasMore: opening !== undefined,
      headings,
      scripts: [...context.scripts].sort(),
      included: context.included,
      images,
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
    const file = PluginFile && new PluginFile({ path: fileOf(input.source), value: input.body });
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
        inFile(file?.messages.find((message) => message.fatal) ?? FILE_START),
        `rendering failed: ${messageOf(error)}`,
        "check the text here, and the plugins in the config",
      );
    }

    async function complete(draft: Rendered | undefined): Promise<Rendered | undefined> {
      for (const message of file?.messages ?? []) {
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
