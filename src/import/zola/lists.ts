import { posix } from "node:path";
import { pathOfFile } from "../../common/paths.ts";
import type { Report } from "../model.ts";
import { listOf, type Table, tableOf, textOf } from "../site/fields.ts";
import { laterPages, type OldList } from "../site/tree/lists.ts";
import { isHome, isPublic, nameOf } from "../site/tree/pages.ts";
import { isGuess, type Language, slugify, type ZolaConfig } from "./config.ts";
import type { ZolaPage } from "./pages.ts";

/** Each of these settings has had another name. */
const wantsFeeds = (table: Table): boolean =>
  ["generate_feeds", "generate_feed", "generate_rss", "feed", "rss"].some((key) => table[key] === true);

/** The home page, sections, taxonomies and terms of one language. */
export function listsOf(
  language: Language,
  all: readonly ZolaPage[],
  config: ZolaConfig,
  report: Report,
): OldList[] {
  const { settings, prefix, tag } = language;
  const pages = all.filter(({ zola }) => zola.language === language);
  const regular = pages.filter((page) => page.kind !== "list" && isPublic(page));
  const feedNames = listOf(
    settings.feed_filenames ?? settings.feed_filename ?? (settings.generate_rss ? "rss.xml" : "atom.xml"),
  );
  const pathOf = (...parts: string[]): string => pathOfFile(posix.join("/", prefix, ...parts, "/").slice(1));
  const list = (path: string, options: Table, members: ZolaPage[]): OldList => ({
    ...{ path, members, language: tag },
    feeds: wantsFeeds(options) ? feedNames.map((name) => path + name) : [],
    later: laterPages(
      path,
      textOf(options.paginate_path) ?? "page",
      members.length,
      Number(options.paginate_by),
    ),
  });

  // One that is not rendered may still have a feed.
  const sections = pages
    .filter(({ kind, zola }) => kind === "list" && !zola.fields.flag("draft"))
    .map((section) => {
      const { stem, path, extra = {}, from } = section;
      if (extra.redirect_to)
        report(
          from,
          `it redirected to ${extra.redirect_to}, and no longer does`,
          "change its line in zola.redirects",
        );
      const inside = regular.filter((page) => isHome(section) || page.stem.startsWith(`${nameOf(stem)}/`));
      return list(path, extra, inside);
    });

  const terms = [settings.taxonomies ?? []].flat().flatMap((declared) => {
    const options = tableOf(declared);
    const taxonomy = textOf(options.name);
    if (!taxonomy || options.render === false) return [];
    const folder = posix.join(textOf(settings.taxonomy_root) ?? "", slugify(taxonomy, "taxonomies", config));
    const uses = regular.flatMap((page) =>
      (page.zola.terms.get(taxonomy) ?? []).map((term) => ({ term, page })),
    );
    const bySlug = Map.groupBy(uses, ({ term }) => slugify(term, "taxonomies", config));
    const ofTerms = [...bySlug].map(([slug, same]) => {
      const { term = "" } = same.find(({ page }) => page.kind === "post") ?? same[0] ?? {};
      if (isGuess(term, "taxonomies", config))
        report(
          config.at,
          `Zola may have spelt "${term}" otherwise than ${slug}`,
          "check it in zola.redirects",
        );
      return {
        ...list(
          pathOf(folder, slug),
          options,
          same.map(({ page }) => page),
        ),
        taxonomy,
        term,
      };
    });
    return [{ ...list(pathOf(folder), {}, []), taxonomy }, ...ofTerms];
  });
  return [list(pathOf(), settings, []), ...sections, ...terms];
}
