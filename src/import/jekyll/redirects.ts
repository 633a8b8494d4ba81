// The old URLs that Jekyll's plugins made.
import { posix } from "node:path";
import { termSlug } from "../../common/paths.ts";
import type { Page } from "../liquid/page.ts";
import type { ImportedSite } from "../model.ts";
import { listOf, tableOf, textOf } from "../site/fields.ts";
import type { Config } from "./config.ts";
import { slugOf } from "./permalink.ts";

export function pluginRedirects(pages: readonly Page[], { values }: Config): ImportedSite["redirects"] {
  const posts = pages.filter(
    ({ kind, front }) => kind === "post" && !front.draft && (front.date ?? 0) <= Date.now(),
  );
  const tags = [...new Set(posts.flatMap(({ front }) => front.tags ?? []))];
  const feed = tableOf(values.feed);
  const feedOf = (tag: string): string => `/tags/${termSlug(tag)}/feed.xml`;
  const tagFeeds = textOf(tableOf(feed.tags).path) ?? "feed/by_tag";
  const redirects: ImportedSite["redirects"] = [
    [posix.join("/", textOf(feed.path) ?? "feed.xml"), "/feed.xml"],
    ...listOf(feed.categories)
      .filter((name) => tags.includes(name))
      .map((name): [string, string] => [`/feed/${name}.xml`, feedOf(name)]),
    ...(feed.tags ? tags : []).map((tag): [string, string] => [
      posix.join("/", tagFeeds, `${tag}.xml`),
      feedOf(tag),
    ]),
  ];

  const archives = tableOf(values["jekyll-archives"]);
  for (const [kind, plural] of [
    ["tag", "tags"],
    ["category", "categories"],
  ] as const) {
    if (!listOf(archives.enabled).some((one) => one === "all" || one === plural)) continue;
    const pattern = textOf(tableOf(archives.permalinks)[kind]) ?? `/${kind}/:name/`;
    for (const tag of tags)
      redirects.push([pattern.replace(":name", slugOf(tag)), `/tags/${termSlug(tag)}/`]);
  }

  const perPage = Number(values.paginate);
  const numbered = posix.join("/", textOf(values.paginate_path) ?? "page:num");
  const listed = posts.filter(({ front }) => !front.lang).length;
  for (let number = 2; perPage >= 1 && (number - 1) * perPage < listed; number++)
    redirects.push([numbered.replace(":num", String(number)), `/page/${number}/`]);
  return redirects;
}
