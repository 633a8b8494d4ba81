import { join } from "node:path";
import { DiagnosticsError } from "../../common/errors.ts";
import { diagnoseUserCode } from "../../config/import-user-module.ts";
import { configFileIn } from "../../config/load.ts";
import { hasOwnTemplates } from "../../config/own-code.ts";
import type { Context, Html } from "../../theme.ts";
import type { Sources } from "../cache/sources.ts";
import type { Output } from "../output/output.ts";
import { lazyFile, type OutputFile } from "../output-file.ts";
import type { Catalog } from "./catalog.ts";
import type { CommentsMaker } from "./comments.ts";
import { documentPages } from "./document-pages.ts";
import type { Cards } from "./head.ts";
import { headOf, scriptsOf } from "./head.ts";
import { listPages } from "./list-pages.ts";
import { madePages } from "./made-pages.ts";
import type { Page, SitemapPage } from "./page.ts";
import { pageHasher } from "./page-hash.ts";
import type { Snippets } from "./snippets.ts";
import { createAssets } from "./theme/assets.ts";
import { contextMaker } from "./theme/context.ts";
import { loadTheme } from "./theme/load.ts";
import { createViews } from "./theme/views.ts";

const ICONS = ["/favicon.svg", "/favicon.png", "/favicon.ico"];

/** Lays out every page with the theme and adds it to the output. Gives those that search engines should know. */
export async function addPages(
  catalog: Catalog,
  {
    root,
    sources,
    cards,
    avatar,
    commentsOf,
    epoch,
    data,
    markdown,
  }: Pick<Context, "data"> &
    Pick<Snippets, "markdown"> & {
      root: string;
      sources: Sources;
      epoch: string | undefined;
      commentsOf: CommentsMaker;
      cards: Cards;
      avatar: string | undefined;
    },
  output: Output,
): Promise<SitemapPage[]> {
  const { config } = catalog;
  const chain = await loadTheme(config.theme, root);
  const assets = createAssets(chain, root, sources, output);
  const views = createViews(catalog);
  const contextOf = contextMaker({ catalog, chain, assets, views, avatar, data, markdown });
  const headParts = { config, assets, cards, avatar, icon: ICONS.find(output.answers) ?? avatar };

  const hashOf = epoch === undefined ? undefined : pageHasher(epoch, views, headParts);
  const isEager = hasOwnTemplates(config.theme);
  assets.stylesheet();

  function layOut(page: Page): Html {
    const context = contextOf(page.path, page.language);
    return context.render("layout", { head: headOf(page, headParts), body: page.body(context) });
  }

  /** With our own templates, a page is laid out only if it has to be written or shown. */
  function forLater(page: Page): OutputFile {
    scriptsOf(page, assets);
    return lazyFile(hashOf?.(page, contextOf(page.path, page.language)), () => String(layOut(page)));
  }

  /** Turns what the blog's own code has thrown into an error at its line. */
  function blame(error: unknown, who: string, fix: string): never {
    const file = configFileIn(root);
    if (error instanceof DiagnosticsError || !file) throw error;
    const diagnostic = diagnoseUserCode(root, join(root, file), error);
    throw new DiagnosticsError([{ ...diagnostic, cause: `${who}: ${diagnostic.cause}`, fix }]);
  }

  const made = new Set(
    await madePages(config, contextOf("/", config.language)).catch((error) =>
      blame(error, '"pages" failed', "let it give a list of { path, title, body }"),
    ),
  );
  const listed: SitemapPage[] = [];
  for (const page of [...documentPages(catalog, views, commentsOf), ...made, ...listPages(catalog, views)]) {
    if (page.givesWay && !output.isFree(page.path)) continue;
    try {
      output.add(
        page.path,
        isEager || made.has(page) ? { data: String(await layOut(page)) } : forLater(page),
        page.owner,
      );
    } catch (error) {
      blame(error, `the theme failed on ${page.path}`, "correct the template");
    }
    const { updated, date } = page.entry?.document ?? {};
    if (!page.unlisted && !page.noindex && !page.canonical)
      listed.push({ path: page.path, modified: updated ?? date });
  }
  return listed;
}
