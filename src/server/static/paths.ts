import { join } from "node:path";

/** The path that a site's URL ends in, with both slashes: `/` or `/notes/`. */
export function basePathOf(siteUrl: string): string {
  return new URL(siteUrl).pathname;
}

/** The decoded names in a URL's path, or nothing if one of them cannot be a plain file name. */
function namesIn(pathname: string): string[] | undefined {
  let names: string[];
  try {
    names = pathname.slice(1).split("/").map(decodeURIComponent);
  } catch {
    return undefined;
  }
  // An empty name is refused too: a redirect to "//host/" would leave the site.
  const isPlain = (name: string, index: number): boolean =>
    name === "" ? index === names.length - 1 : !/^\.\.?$|[/\\\0]/.test(name);
  return names.every(isPlain) ? names : undefined;
}

/**
 * The names that a request gives under the site's root. The last is empty after a trailing slash,
 * and the root without its slash has none. Nothing if the path is malformed or outside the site.
 */
export function namesUnder(basePath: string, pathname: string): string[] | undefined {
  const base = namesIn(basePath)?.slice(0, -1);
  const names = namesIn(pathname);
  return names && base?.every((name, index) => name === names[index]) ? names.slice(base.length) : undefined;
}

/** The file that these names ask for, from the site's root. */
export function fileNameOf(names: readonly string[]): string {
  return join(...names, names.at(-1) === "" ? "index.html" : "");
}

/** The site path of a page as the manifest spells it, however the client escaped it. */
export function sitePathOf(names: readonly string[]): string {
  const path = `/${names.join("/")}`.replace(/\/index\.html$/, "/");
  return encodeURI(path).replace(/[?#]/g, encodeURIComponent);
}
