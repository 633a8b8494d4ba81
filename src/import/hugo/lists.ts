import { listOf, tableOf, textOf } from "../site/fields.ts";
import { laterPages, type OldList } from "../site/tree/lists.ts";
import { foldersAbove, isPublic, nameOf } from "../site/tree/pages.ts";
import { type Language, valueAt } from "./config.ts";
import { type HugoPage, taxonomiesOf } from "./pages.ts";
import { type Addressed, makePath, urlOf } from "./urls.ts";

/** `index.xml`, and whatever the site's own output formats call their feeds. */
function feedNames({ settings }: Language): string[] {
  const own = Object.entries(tableOf(settings.outputformats)).flatMap(([name, format]) => {
    const { basename, mediatype } = tableOf(format);
    const type = `${name} ${textOf(mediatype)}`;
    return /rss|atom|feed/.test(type)
      ? `${textOf(basename) ?? "index"}.${/json/.test(type) ? "json" : "xml"}`
      : [];
  });
  return [...new Set(["index.xml", ...own])];
}

/** The home page, sections, taxonomies and terms of one language. */
export function listsOf(language: Language, all: readonly HugoPage[]): OldList[] {
  const { settings } = language;
  const pages = all.filter((page) => page.hugo.language === language && isPublic(page));
  const regular = pages.filter(({ kind }) => kind !== "list");
  const indexes = new Map(
    pages.flatMap((page) => (page.kind === "list" ? [[nameOf(page.stem).toLowerCase(), page] as const] : [])),
  );
  const size = Number(valueAt(settings, "pagination.pagersize") ?? settings.paginate ?? 10);
  const word = textOf(valueAt(settings, "pagination.path") ?? settings.paginatepath) ?? "page";

  function list(kind: Addressed["kind"], name: string, members: HugoPage[], term?: string): OldList {
    const index = indexes.get(name.toLowerCase());
    const sections = name.split("/").filter(Boolean);
    // An unknown token is reported for the pages that use it.
    const { path, folder } = index
      ? { path: index.path, folder: index.hugo.folder }
      : urlOf({ kind, name, sections, title: term ?? name }, language, () => {});
    return {
      ...{ path, members, term, language: language.tag },
      taxonomy: kind === "section" ? undefined : sections[0],
      feeds: feedNames(language).map((feed) => folder + feed),
      // Versions of Hugo differ on whether an ugly list is `a.html` or `a/`.
      later: [folder, ...laterPages(folder, word, members.length, size)],
    };
  }

  const taxonomies = taxonomiesOf(language);
  const inSections = Map.groupBy(
    regular.flatMap((page) =>
      foldersAbove(`${page.hugo.sections.join("/")}/`).map((name) => ({ name, page })),
    ),
    ({ name }) => name,
  );
  const names = new Set(["", ...inSections.keys(), ...[...indexes.values()].map(({ stem }) => nameOf(stem))]);
  const sections = [...names]
    .filter((name) => !taxonomies.includes(name.split("/")[0] ?? ""))
    .map((name) => list("section", name, [...new Set(inSections.get(name)?.map(({ page }) => page))]));
  if (listOf(settings.disablekinds).some((kind) => /^term$/i.test(kind))) return sections;

  const terms = taxonomies.flatMap((taxonomy) => {
    const uses = pages.flatMap((page) =>
      (page.hugo.terms.get(taxonomy) ?? []).map((term) => ({ term, page })),
    );
    // Terms that differ only in punctuation share a page, so the first post's spelling stands for it.
    const byName = Map.groupBy(uses, ({ term }) => `${taxonomy}/${makePath(term, language)}`);
    return [
      list("taxonomy", taxonomy, []),
      ...[...byName].map(([name, same]) => {
        const { term } = same.find(({ page }) => page.kind === "post") ?? same[0] ?? {};
        return list(
          "term",
          name,
          same.map(({ page }) => page),
          term,
        );
      }),
    ];
  });
  return [...sections, ...terms];
}
