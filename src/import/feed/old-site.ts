const hostOf = (url: URL): string => url.host.replace(/^www\./, "");

export const isOnHost = (url: URL, home: URL): boolean =>
  /^https?:$/.test(url.protocol) && hostOf(url) === hostOf(home);

/** The site path of an address under `home`, whose own path ends in a slash. */
export function pathOnSite(address: string | undefined, home: URL): string | undefined {
  const url = address ? URL.parse(address, home.href) : undefined;
  if (!url || !isOnHost(url, home) || !`${url.pathname}/`.startsWith(home.pathname)) return undefined;
  return `/${url.pathname.slice(home.pathname.length)}`;
}

/** The query of an address, without what only counts visitors. */
export function queryOf(address: string, home: URL): string {
  const parts = (URL.parse(address, home.href)?.search ?? "").slice(1).split("&");
  const kept = parts.filter((part) => part && !/^(utm_\w+=|(source|ref|from)=(rss|feed|atom))/.test(part));
  return kept.length > 0 ? `?${kept.join("&")}` : "";
}

/** The old blog's address: what the feed says, or its host alone if most entries lie outside that. */
export function homeOf(stated: string | undefined, links: string[]): URL | undefined {
  const url = URL.parse(stated ?? "") ?? URL.parse("/", links.find((link) => /^https?:/.test(link)) ?? "");
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  const home = new URL(url.origin + url.pathname.replace(/\/[^/]*\.(html?|php|xml|aspx?)$|\/?$/, "/"));
  const root = new URL("/", home);
  const count = (base: URL): number => links.filter((link) => pathOnSite(link, base)).length;
  return count(home) * 2 < count(root) ? root : home;
}
