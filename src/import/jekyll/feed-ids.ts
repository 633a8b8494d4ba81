import { posix } from "node:path";
import { pathOfFile } from "../../common/paths.ts";
import type { Engine } from "../liquid/documents.ts";
import { expandTemplate } from "../liquid/logic.ts";
import type { Page } from "../liquid/page.ts";

/** With the condition that may stand around it. */
const ID =
  /(?:\{%-?\s*if\s[^<]*)?<(id|guid)\b.*?<\/\1>(?:\s*\{%-?\s*else.*?<\/\1>)?(?:\s*\{%-?\s*endif\s*-?%\})?/s;

/** A feed of the site's own takes jekyll-feed's place, so its template says what each post's id was. */
export function keepFeedIds(feeds: readonly Page[], pages: readonly Page[], engine: Engine): void {
  const { report } = engine;
  // Others list one category.
  const feed = feeds.find(({ url }) => /^(\/feed)?\/(atom|feed|rss2?|index)\.xml$/.test(url)) ?? feeds[0];
  const tools = feed && engine.templateOf(feed);
  if (!feed || !tools) return;
  const entry = Math.max(0, feed.body.search(/<(entry|item)\b/));
  const variable =
    feed.body
      .slice(0, entry)
      .match(/(?<=\{%-?\s*for\s+)\w+/g)
      ?.at(-1) ?? "post";
  const [written = ""] = ID.exec(feed.body.slice(entry)) ?? [];
  const assignments = feed.body.match(/\{%-?\s*assign\s[^%]*%\}/g)?.join("") ?? "";
  const feedIds = new Set<string>();
  for (const { front, fields, url, slug } of pages.filter(({ front }) => front.feedId)) {
    const path = pathOfFile(url.slice(1));
    const id = posix.join(posix.dirname(path), pathOfFile(slug));
    const post = { ...fields.all(), url: path, id, slug, date: front.date };
    const text = expandTemplate(assignments + written, {
      ...tools,
      variables: { ...tools.variables, [variable]: post },
      complete: new RegExp(`^${variable}\\.|${tools.complete?.source}`),
    });
    const found = /<(?:id|guid)\b[^<>]*>([^<>]*)</.exec(text ?? "")?.[1]?.trim();
    const isOwn = found && !feedIds.has(found);
    if (isOwn) feedIds.add(found);
    if (isOwn) front.feedId = found;
    else if (!front.draft)
      report(
        { file: feed.absolute, line: 1 },
        "the ids of this feed are not understood",
        "compare them with the posts' `feedId`",
      );
  }
}
