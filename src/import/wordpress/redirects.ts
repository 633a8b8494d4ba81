// The old addresses of feeds and lists.

import { authorPath, slugify, tagPath } from "../../common/paths.ts";
import type { ImportedSite } from "../model.ts";
import type { Addresses } from "./addresses.ts";
import { authorOf, type Export, type Item, withoutMailHost } from "./export.ts";
import { childrenOf, field } from "./xml.ts";

const MAX_CATEGORY_DEPTH = 20;

/** `live` has the posts and pages that a build will show: only their tags and authors get pages. */
export function redirectsOf(
  live: readonly Item[],
  wxr: Export,
  { permalink, isPlain, pathOf }: Addresses,
): ImportedSite["redirects"] {
  const redirects = new Map<string, string>();
  // What stands before the first variable of the permalink stands before lists too.
  const front = permalink?.replace(/[^/]*:.*/, "") ?? "/";
  const root = front.startsWith("/index.php/") ? "/index.php/" : "/";
  for (const name of ["", "rss2/", "rss/", "rdf/"]) redirects.set(`${root}feed/${name}`, "/rss.xml");
  redirects
    .set(`${root}feed/atom/`, "/feed.xml")
    .set("/?feed=rss2", "/rss.xml")
    .set("/?feed=atom", "/feed.xml");

  const categories = new Map(
    childrenOf(wxr.channel, "wp:category").map((node) => [field(node, "wp:category_nicename"), node]),
  );
  function withParents(slug: string): string {
    const slugs = [];
    for (let next = slug; next && slugs.length < MAX_CATEGORY_DEPTH; ) {
      slugs.unshift(next);
      const node = categories.get(next);
      next = node ? field(node, "wp:category_parent") : "";
    }
    return slugs.join("/");
  }
  const list = (from: string, query: string | undefined, to: string): void => {
    if (!isPlain) redirects.set(front + from, to);
    else if (query) redirects.set(`/?${query}`, to);
  };

  for (const item of live) {
    for (const attachment of wxr.attachments.get(item.id) ?? []) {
      const [from, to] = [pathOf(attachment), pathOf(item)];
      if (from && to && from !== "/") redirects.set(from, to);
    }
    if (item.type !== "post") continue;
    for (const { taxonomy, name, slug: given } of item.terms) {
      if (taxonomy !== "category" && taxonomy !== "post_tag") continue;
      const slug = given || slugify(name);
      const category = categories.get(slug);
      const id = category && field(category, "wp:term_id");
      const [from, query] =
        taxonomy === "category"
          ? [`category/${withParents(slug)}/`, id && `cat=${id}`]
          : [`tag/${slug}/`, `tag=${slug}`];
      list(from, query, tagPath(name));
      list(`${from}feed/`, query && `feed=rss2&${query}`, `${tagPath(name)}rss.xml`);
    }
    const { login, id, name } = authorOf(item, wxr);
    // The address of an author who logs in by e-mail would give that away.
    if (name && login === withoutMailHost(login)) {
      const from = `author/${slugify(login.replaceAll(".", " "))}/`;
      list(from, id && `author=${id}`, authorPath(name));
    }
    const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)/.exec(field(item.node, "wp:post_date")) ?? [];
    if (!year) continue;
    list(`${year}/`, `m=${year}`, "/archive/");
    list(`${year}/${month}/`, `m=${year}${month}`, "/archive/");
    if (permalink?.includes(":day")) list(`${year}/${month}/${day}/`, undefined, "/archive/");
  }
  return [...redirects];
}
