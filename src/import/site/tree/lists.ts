// Where the old sections, terms and feeds lead now. Each target is one that the build will make.
import { authorPath, seriesPath, tagPath } from "../../../common/paths.ts";
import { homeOf } from "../../../words/language.ts";
import type { ImportedFront, ImportedSite, Report } from "../../model.ts";
import { isHome, isPublic, type OldPage, type PlacedPage } from "./pages.ts";

export type Terms = Map<string, string[]>;

/** An old page that listed others. */
export type OldList = {
  path: string;
  language: string;
  /** The paths of its feeds. */
  feeds: string[];
  /** Its other paths, such as those of its later pages. */
  later: string[];
  /** Whether it listed a taxonomy's terms, or the posts of one. */
  taxonomy?: string;
  term?: string;
  members: readonly OldPage[];
};

const isAuthors = (taxonomy: string): boolean => /^authors?$/i.test(taxonomy);

/** We have one series for a post, its authors, and tags for everything else. */
export function frontOfTerms(
  terms: Terms,
  authors: readonly string[],
): Pick<ImportedFront, "tags" | "authors" | "series"> {
  const [series, ...otherSeries] = terms.get("series") ?? [];
  const all = (wanted: (taxonomy: string) => boolean): string[] =>
    [...terms].flatMap(([taxonomy, names]) => (wanted(taxonomy) ? names : []));
  return {
    tags: [...new Set([...all((one) => one !== "series" && !isAuthors(one)), ...otherSeries])],
    authors: [...new Set([...authors, ...all(isAuthors)])],
    series,
  };
}

export function laterPages(path: string, word: string, count: number, size: number): string[] {
  const length = size > 0 ? Math.ceil(count / size) - 1 : 0;
  return Array.from({ length }, (_, index) => `${path}${word && `${word}/`}${index + 2}/`);
}

function targetOf({ taxonomy, term, members }: OldList): string | undefined {
  if (taxonomy === undefined) return undefined;
  const posts = members.filter((page) => page.kind === "post" && isPublic(page) && !page.front.unlisted);
  if (term === undefined || posts.length === 0) return "/tags/";
  if (isAuthors(taxonomy)) return authorPath(term);
  const isSeries = posts.some(({ front }) => front.series && seriesPath(front.series) === seriesPath(term));
  return taxonomy === "series" && isSeries ? seriesPath(term) : tagPath(term);
}

export function listRedirects(
  lists: readonly OldList[],
  pages: readonly PlacedPage[],
  siteLanguage: string,
  report: Report,
): ImportedSite["redirects"] {
  const shown = pages.filter(isPublic);
  const languages = new Set(
    shown.flatMap(({ kind, language, front }) => (kind === "post" && !front.unlisted ? language : [])),
  );
  const homeFor = (language: string): string =>
    languages.has(language) ? homeOf(language, siteLanguage) : "/";
  const taken = new Set(shown.flatMap(({ front, file }) => (file ? front.path : [])));
  const targets = new Map(lists.map((list) => [list.path, targetOf(list) ?? homeFor(list.language)]));

  const ofLists = lists.flatMap(({ path, language, feeds, later }) => {
    const listed = targets.get(path) ?? "/";
    const target = taken.has(path) ? path : listed;
    const feedFolder = /^\/tags\/./.test(listed) ? listed : homeFor(language);
    return [
      ...[path, ...later].flatMap((from) => (taken.has(from) ? [] : [[from, target] as const])),
      ...feeds.map((from) => {
        const name = /json$/.test(from)
          ? "feed.json"
          : /(atom|feed)\.xml$/.test(from)
            ? "feed.xml"
            : "rss.xml";
        return [from, feedFolder + name] as const;
      }),
    ];
  });
  const ofPages = shown.flatMap((page) => {
    if (page.kind !== "list") return [];
    if (page.file && !isHome(page)) {
      report(page.from, "its text is now a page, which lists no posts", "add the links that you want there");
    }
    const { title, description } = page.front;
    if (!page.file && description) {
      const cause = `the description of "${title ?? page.path}" has no place in the new blog`;
      report(page.from, cause, "put it in the config or in a page if you want it");
    }
    const target = targets.get(page.path) ?? homeFor(page.language);
    return page.file ? [] : (page.front.aliases ?? []).map((alias) => [alias, target] as const);
  });
  return [...ofLists, ...ofPages].map(([from, to]) => [from, to]);
}
