// Which files are a collection's entries, and which page of the site gave them their URLs.
import { matchesGlob, posix } from "node:path";
import { slug } from "github-slugger";
import { slugify, tagPath } from "../../common/paths.ts";
import type { Page, Redirects } from "../folder/site.ts";
import { isTable, listOf, type Table, textOf } from "../site/fields.ts";
import { valuesIn } from "./expression.ts";

/** A file under `src/pages/`. `pattern` is its URL, such as `/blog/[...slug]`. */
export type Route = { absolute: string; pattern: string; text: string };

export type Collection = {
  name: string;
  folder: string;
  patterns: string[];
  /** A key whose default in the schema keeps an entry back. */
  hidesWithout?: string;
};

const PARAMETER = /\[(?:\.\.\.)?(\w+)\]/g;
const HIDING_DEFAULT =
  /\b(?:((?:is)?draft)\s*:[^,\n]*default\(true|((?:is)?publish(?:ed)?)\s*:[^,\n]*default\(false)/i;
const TERM = /\[(?:\.\.\.)?(tag|categor|topic)\w*\]|(tag|categor|topic)\w*\/\[(?!\.*page)/i;

export const patternOf = (inPages: string): string =>
  `/${inPages}`.replace(/\.\w+$/, "").replace(/\/index$/, "/");

/** Those that the content config loads with `glob`, then each other folder under `src/content/`. */
export function collectionsOf(config: string, names: readonly string[], src: string): Collection[] {
  const definitions = [
    ...config.matchAll(
      /["']?([\w-]+)["']?\s*[=:]\s*defineCollection\b([\s\S]*?)(?=[\w"'-]+\s*[=:]\s*defineCollection\b|$)/g,
    ),
  ];
  const loaded = definitions.flatMap(({ 0: { length }, 1: variable = "", 2: own = "", index }) => {
    const base = /\bbase\s*:/.test(own) && textOf(valuesIn(config.slice(0, index + length), "base").at(-1));
    const name = new RegExp(`["']?([\\w-]+)["']?\\s*:\\s*${variable}\\b`).exec(config)?.[1] ?? variable;
    if (!/\bglob\(/.test(own) || !base) return [];
    return {
      name,
      folder: posix.join(base, ".").replace(/^\/|\/$/g, ""),
      patterns: listOf(valuesIn(own, "pattern")[0] ?? "**"),
    };
  });
  const folders = names.flatMap(
    (name) => new RegExp(`^${RegExp.escape(src)}/content/[^/]+(?=/)`).exec(name)?.[0] ?? [],
  );
  const legacy = [...new Set(folders)].map((folder) => ({
    name: posix.basename(folder),
    folder,
    patterns: ["**", "!**/_*/**"],
  }));
  return [...loaded.toSorted((a, b) => b.folder.length - a.folder.length), ...legacy].map((collection) => {
    // A schema may be defined apart from its collection, so without one of its own the whole config counts.
    const own = definitions.find(
      ([, variable = "", text = ""]) => variable.startsWith(collection.name) && text.includes("z.object"),
    );
    const [, draft, published] = HIDING_DEFAULT.exec(own?.[2] ?? config) ?? [];
    return { ...collection, hidesWithout: draft ?? published };
  });
}

export function isLoaded(inFolder: string, { patterns }: Collection): boolean {
  const matches = (pattern: string): boolean => matchesGlob(inFolder, pattern.replace(/^!?(\.\/)?/, ""));
  const [refusing, taking] = [
    patterns.filter((one) => one.startsWith("!")),
    patterns.filter((one) => !one.startsWith("!")),
  ];
  return taking.some(matches) && !refusing.some(matches) && !posix.basename(inFolder).startsWith("_");
}

export const idOf = (inFolder: string): string =>
  inFolder
    .replace(/\.\w+$/, "")
    .split("/")
    .map((part) => slug(part))
    .join("/")
    .replace(/\/index$/, "");

export const collectionsIn = (text: string): string[] => [
  ...new Set([...text.matchAll(/getCollection\(\s*["'`]([\w-]+)/g)].map(([, name = ""]) => name)),
];

/** A page of its own may show one entry, as `about.astro` often does. */
export function routeShowing(collection: string, id: string, routes: readonly Route[]): Route | undefined {
  const call = new RegExp(
    `getEntry\\w*\\(\\s*["']${RegExp.escape(collection)}["']\\s*,\\s*["']${RegExp.escape(id)}["']`,
  );
  return routes.find(({ pattern, text }) => !pattern.includes("[") && call.test(text));
}

/** A site often fetches its posts in a helper, so the page need not name the collection. */
export function routeOf(name: string, routes: readonly Route[]): Route | undefined {
  function score({ absolute, pattern, text }: Route): number {
    const named = collectionsIn(text);
    const renders = /\brender\(|<Content\b/.test(text);
    const isList = TERM.test(pattern) || (!renders && /\bpaginate\(|\[\.*page\]/.test(text + pattern));
    if (!absolute.endsWith(".astro") || !pattern.includes("[") || isList) return 0;
    if (named.length > 0)
      return named.includes(name) ? 4 + Number(renders) * 2 + Number(pattern.includes(name)) : 0;
    if (pattern.includes(`/${name.replace(/s$/, "")}`)) return 2 + Number(renders);
    return /^(blog|post|article|writing)/i.test(name) ? 1 + Number(renders) : 0;
  }
  return routes.filter(score).sort((a, b) => score(b) - score(a))[0];
}

/** `isGuess` if the page computes the URL in a way that cannot be read. Then it ends in the entry's id. */
export function urlOf(
  { pattern, text }: Route,
  collection: string,
  entry: Table,
): { url: string; isGuess: boolean } {
  const all = valuesIn(text, "params", entry);
  const named = collectionsIn(text);
  const params = all.length === named.length ? all[named.indexOf(collection)] : all.find(isTable);
  const last = [...pattern.matchAll(PARAMETER)].at(-1)?.[1];
  let isGuess = false;
  const url = pattern.replace(PARAMETER, (_, key: string) => {
    const value = isTable(params) ? textOf(params[key]) : undefined;
    isGuess ||= value === undefined;
    return value ?? (key === last ? String(entry.id) : "");
  });
  return { url: url.replace(/\/+/g, "/"), isGuess };
}

export const isFeed = ({ text, pattern }: Route): boolean =>
  /@astrojs\/rss/.test(text) && !pattern.includes("[");

export const isList = ({ pattern, text }: Route): boolean =>
  /^\/(blog|posts?|articles|archives?|writing)\/?(\[\.*page\])?$/.test(pattern) &&
  /getCollection|Posts|glob\(/.test(text);

export function listRedirects(posts: readonly Page[], routes: readonly Route[]): Redirects {
  const tags = [...new Set(posts.flatMap(({ front }) => front.tags ?? []))];
  return routes.flatMap((route): Redirects => {
    const pattern = route.pattern.replace(/\[\.*page\]$/, "");
    if (isFeed(route)) return [[pattern, "/rss.xml"]];
    if (isList(route)) return [[pattern, "/archive/"]];
    if (!TERM.test(pattern) || !route.absolute.endsWith(".astro") || pattern.match(PARAMETER)?.length !== 1)
      return [];
    const keys = /categor/i.test(pattern) ? ["categories", "category"] : ["tags", "topics"];
    const used = new Set(posts.flatMap(({ fields }) => keys.flatMap((key) => fields.list(key, /,/))));
    const isSlugged = /slug|kebab|toLowerCase|getUniqueTags/i.test(route.text);
    return tags
      .filter((tag) => used.has(tag) && !/[?#]/.test(isSlugged ? "" : tag))
      .map((tag) => [pattern.replace(PARAMETER, () => (isSlugged ? slugify(tag) : tag)), tagPath(tag)]);
  });
}
