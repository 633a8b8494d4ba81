// The one module that turns names into site paths, and site paths into URLs and files.
// A site path is percent-encoded, starts with a slash and leaves out the path that the site's URL ends in.

import { memoize } from "./memoize.ts";

/** Keeps letters and digits of any script, and dots between them. */
export function slugify(name: string): string {
  return name
    .normalize("NFC")
    .toLowerCase()
    .replace(/['’]/g, "")
    .replace(/[^\p{L}\p{M}\p{N}_.]+/gu, "-")
    .replace(/^[-.]+|[-.]+$/g, "");
}

const SPELLED_OUT: Record<string, string> = { "+": "plus", "#": "sharp", "&": "and" };

/** Like `slugify`, but symbols count: C, C++ and C# differ, whatever other tags the blog has. */
export function termSlug(term: string): string {
  const spelled = term
    .normalize("NFC")
    .replace(/^\./, "dot-")
    .replace(
      /[^\p{L}\p{M}\p{N}\s_.,:/()'’-]/gu,
      (symbol) => `-${SPELLED_OUT[symbol] ?? symbol.codePointAt(0)?.toString(16)}-`,
    );
  return slugify(spelled) || Buffer.from(term).toString("hex");
}

/** Percent-decodes what can be decoded: a lone % stays. */
export function decodePath(path: string): string {
  if (!path.includes("%")) return path;
  return path.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/** The site path of a file in the output, spelt as browsers send it. */
export function pathOfFile(file: string): string {
  return `/${encodeURI(file.toWellFormed()).replace(/[?#]/g, encodeURIComponent)}`;
}

const isFileName = (path: string): boolean => /\.html?$/i.test(path);

/** Why a page cannot stand at the path that an author wrote, if it cannot. */
export function pathProblem(written: string): string | undefined {
  if (/^[a-z][a-z\d+.-]*:\/\//i.test(written)) return "must be a path, with no scheme or host";
  if (/[?#]/.test(written)) return "must hold no ? or #, since a static host does not see them";
  const decoded = decodePath(written);
  if (/[\\\p{Cc}]/u.test(decoded)) return "must hold no backslash or control character";
  const segments = decoded.split("/");
  if (segments.some((segment) => segment === "." || segment === "..")) return "must hold no . or .. part";
  if (segments.some((segment) => Buffer.byteLength(segment) > 255))
    return "must have parts of at most 255 bytes";
  if (Buffer.byteLength(decoded) > 900) return "must be at most 900 bytes long";
  return undefined;
}

/** `a/b`, `/a/b/` and `/a/b/index.html` all give `/a/b/`; `/a/b.html` stays a file. */
export function pagePath(written: string): string {
  const segments = decodePath(written).normalize("NFC").split("/").filter(Boolean);
  if (segments.at(-1) === "index.html") segments.pop();
  const file = segments.join("/");
  const needsSlash = file && (!isFileName(file) || written.endsWith("/"));
  return pathOfFile(needsSlash ? `${file}/` : file);
}

/** The same for an old URL, which may have a query, as WordPress's `/?p=12` has. */
export const aliasProblem = (written: string): string | undefined =>
  pathProblem(written.replace(/\?[^#]+$/, ""));

export function aliasPath(written: string): string {
  const [, path = written, query] = /^(.*?)(\?.+)$/.exec(written) ?? [];
  return pagePath(path) + (query ? new URL(query, "http://site").search : "");
}

/** Like `pagePath`, but a name with any ending stays a file: `/index.xml`. */
export function filePath(written: string): string {
  return /\.(?!html?$)[a-z]\w*$/i.test(written)
    ? pagePath(written).replace(/(?<=.)\/$/, "")
    : pagePath(written);
}

/** The file in the output that answers at a site path. */
export function fileOfPath(path: string): string {
  const file = decodePath(path).slice(1);
  return path.endsWith("/") ? `${file}index.html` : file;
}

/** Every file that a host may answer a site path with. */
export function filesAnswering(path: string): string[] {
  const file = fileOfPath(path).normalize("NFC");
  return path.endsWith("/") ? [file] : [file, `${file}/index.html`];
}

/** Where the files beside a page go: `/a/` for both `/a/` and `/a.html`. */
export function folderOfPath(path: string): string {
  return path.endsWith("/") ? path : path.replace(/\.html?$/i, "/");
}

/** The path that the site's URL ends in, with no slash at its end: "" or "/notes". */
export function baseOf(siteUrl: string): string {
  return new URL(siteUrl).pathname.slice(0, -1);
}

export function isExternal(href: string): boolean {
  return /^([a-z][a-z\d+.-]*:|\/\/)/i.test(href);
}

/** The list of all terms has this name, in the same folder. */
const LIST_FILE = /^index\.html$/;

const pathsUnder = (folder: string): ((name: string) => string) =>
  memoize((name) =>
    pathOfFile(`${folder}/${[...termSlug(name).replace(LIST_FILE, "index-html")].slice(0, 60).join("")}/`),
  );

export const tagPath = pathsUnder("tags");
export const authorPath = pathsUnder("authors");
export const seriesPath = pathsUnder("series");
