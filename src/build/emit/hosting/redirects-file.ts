// Cloudflare Pages' limits. A redirect that is left out for any reason still has its page with a refresh.
const MAX_RULES = 2000;
const MAX_LINE_LENGTH = 1000;

/** Hosts read these as a wildcard and a placeholder, and do not match a query. */
const PATTERN = /[*:?]/;

/** Hosts treat `/a`, `/a/` and `/a.html` as one page, so a rule between them could loop. */
const stemOf = (path: string): string => path.replace(/\/$|\.html$/, "");

/**
 * The lines of `_redirects`. Ours come first, since the first match wins and the author's may end in a
 * catch-all. Netlify serves a file rather than a rule unless that is `forced`, which Cloudflare cannot read.
 */
export function redirectsFile(
  moves: readonly { from: string; to: string }[],
  own: readonly string[],
  forced: boolean,
): string[] {
  const ownSources = own.flatMap((line) => /^\s*([^#\s]\S*)/.exec(line)?.[1] ?? []);
  const taken = new Set(ownSources.map(stemOf));
  const ours = moves
    .filter(
      ({ from, to }) => !taken.has(stemOf(from)) && stemOf(from) !== stemOf(to) && !PATTERN.test(from + to),
    )
    .map(({ from, to }) => `${from} ${to} 301${forced ? "!" : ""}`)
    .filter((line) => line.length <= MAX_LINE_LENGTH);
  return [...(forced ? ours : ours.slice(0, Math.max(0, MAX_RULES - ownSources.length))), ...own];
}
