// Hugo and Zola share a model: a tree of sections, pages and bundles. This gives each page its new file.
import { posix } from "node:path";
import type { SourceFile } from "../../../build/content/scan.ts";
import { homeOf } from "../../../words/language.ts";
import type { ImportedDocument, Place } from "../../model.ts";
import { tableOf } from "../fields.ts";

export type OldPage = Pick<ImportedDocument, "front" | "extra" | "body"> & {
  from: Place;
  /** Under its content folder, with no language and no ending: `blog/tea/index`, `blog/_index`. */
  stem: string;
  /** A list is a section's or the home page's `_index`. */
  kind: "post" | "page" | "list";
  language: string;
  /** Where it stood. */
  path: string;
  /** Shared with its translations. */
  group: string;
  /** Only in a site with a content folder for each language: the folder's own name for it. */
  ownFolder?: string;
  linesAbove: number;
  /** A bundle's files, named from its folder. */
  resources: SourceFile[];
};

/** A list with no text of its own has no file. */
export type PlacedPage<Page extends OldPage = OldPage> = Page & { file?: string };

export const isPublic = ({ front }: Pick<OldPage, "front">): boolean =>
  !front.draft && (front.date ?? 0) <= Date.now();

export const isHome = ({ stem }: OldPage): boolean => stem === "_index";

/** `blog/tea` for `blog/tea`, `blog/tea/index` and `blog/tea/_index`. */
export const nameOf = (stem: string): string => stem.replace(/(^|\/)_?index$/, "");

export const isBundle = (stem: string): boolean => stem.endsWith("/index");

/** `a/b/c` gives `a/b`, `a` and the top, which is empty. */
export function foldersAbove(name: string): string[] {
  const parts = name.split("/").slice(0, -1);
  return [...parts.map((_, index) => parts.slice(0, parts.length - index).join("/")), ""];
}

function newName({ stem, kind, ownFolder }: OldPage, postSections: ReadonlySet<string>): string {
  const parts = nameOf(stem).split("/");
  if (kind === "post" && parts.length > 1 && (postSections.size === 1 || parts[0] === "posts")) parts.shift();
  // Whatever is in these two folders is a post.
  const isTaken = /^(posts|notes)$/.test(parts[0] ?? "") && (parts.length > 1 || isBundle(stem));
  return posix.join(kind === "post" ? "posts" : isTaken ? "pages" : "", ownFolder ?? "", ...parts);
}

export function placePages<Page extends OldPage>(
  pages: readonly Page[],
  siteLanguage: string,
): PlacedPage<Page>[] {
  const postSections = new Set(
    pages.flatMap(({ kind, stem }) => (kind === "post" ? (foldersAbove(nameOf(stem)).at(-2) ?? "") : [])),
  );
  const owners = new Map<string, string>();
  const placed = pages.map((page): PlacedPage<Page> => {
    if (page.kind === "list" && !page.body.trim()) return page;
    const isForeign = page.language !== siteLanguage;
    const front = { ...page.front, path: page.path, lang: isForeign ? page.language : undefined };
    if (isHome(page)) {
      const file = isForeign ? `index.${page.language.toLowerCase()}.md` : "index.md";
      return { ...page, file, front: { ...front, path: homeOf(page.language, siteLanguage) } };
    }
    const wanted = newName(page, postSections);
    const owner = `${page.ownFolder} ${page.stem}`;
    let name = wanted;
    for (let number = 2; (owners.get(name.toLowerCase()) ?? owner) !== owner; number++)
      name = `${wanted}-${number}`;
    owners.set(name.toLowerCase(), owner);
    const suffix = isForeign && !page.ownFolder ? `.${page.language.toLowerCase()}` : "";
    return { ...page, front, file: `${name}${isBundle(page.stem) ? "/index" : ""}${suffix}.md` };
  });

  const written = placed.filter(({ file }) => file);
  for (const versions of Map.groupBy(written, ({ group }) => group).values()) {
    const original = versions.find(({ language }) => language === siteLanguage) ?? versions[0];
    for (const page of versions) {
      const isBeside = page.stem === original?.stem && page.ownFolder === original.ownFolder;
      if (!isBeside && !isHome(page)) page.front.translationOf = original?.file;
    }
  }
  return placed;
}

export function documentsOf<Page extends PlacedPage>(
  pages: readonly Page[],
  bodyOf: (page: Page) => string,
): ImportedDocument[] {
  return pages.flatMap((page) => {
    const { from, file, front, extra } = page;
    return file ? { from, file, front, extra, body: bodyOf(page) } : [];
  });
}

/** Neither engine reads `$` unless a theme does, and themes are told so by keys such as these. */
export function usesMath(themeSettings: unknown, pages: readonly OldPage[]): boolean {
  return [themeSettings, ...pages.map(({ extra }) => extra)].some((table) =>
    Object.entries(tableOf(table)).some(([key, value]) => /math|katex|latex/i.test(key) && value),
  );
}
