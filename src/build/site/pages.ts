import { join } from "node:path";
import { DiagnosticsError } from "../../common/errors.ts";
import { diagnoseUserCode } from "../../config/import-user-module.ts";
import { configFileIn } from "../../config/load.ts";
import type { Cards } from "../cards/cards.ts";
import type { SitemapPage } from "../feeds/sitemap.ts";
import type { Output } from "../output/output.ts";
import { createAssets } from "../theme/assets.ts";
import { contextMaker } from "../theme/context.ts";
import { loadTheme } from "../theme/load.ts";
import { createViews } from "../theme/views.ts";
import type { Catalog } from "./catalog.ts";
import type { CommentsMaker } from "./comments.ts";
import { documentPages } from "./document-pages.ts";
import { headOf } from "./head.ts";
import { listPages } from "./list-pages.ts";

const ICONS = ["/favicon.svg", "/favicon.png", "/favicon.ico"];

/** Lays out every page with the theme and adds it to the output. Gives those that search engines should know. */
export async function addPages(
  catalog: Catalog,
  {
    root,
    cards,
    avatar,
    commentsOf,
  }: { root: string; commentsOf: CommentsMaker; cards: Cards; avatar: string | undefined },
  output: Output,
): Promise<SitemapPage[]> {
  const { config } = catalog;
  const chain = await loadTheme(config.theme, root);
  const assets = createAssets(chain, root, output);
  const views = createViews(catalog);
  const contextOf = contextMaker({ catalog, chain, assets, views, avatar });
  const headParts = { config, assets, cards, avatar, icon: ICONS.find(output.answers) ?? avatar };

  const listed: SitemapPage[] = [];
  for (const page of [...documentPages(catalog, views, commentsOf), ...listPages(catalog, views)]) {
    if (page.givesWay && !output.isFree(page.path)) continue;
    try {
      const context = contextOf(page.path, page.language);
      const document = await context.render("layout", {
        head: headOf(page, headParts),
        body: page.body(context),
      });
      output.add(page.path, { data: String(document) }, page.owner);
    } catch (error) {
      const file = configFileIn(root);
      if (error instanceof DiagnosticsError || !file) throw error;
      const diagnostic = diagnoseUserCode(root, join(root, file), error);
      throw new DiagnosticsError([
        {
          ...diagnostic,
          cause: `the theme failed on ${page.path}: ${diagnostic.cause}`,
          fix: "correct the template",
        },
      ]);
    }
    const { updated, date } = page.entry?.document ?? {};
    if (!page.unlisted) listed.push({ path: page.path, modified: updated ?? date });
  }
  return listed;
}
