// Tells of all that an export holds besides posts, pages and media.
import { plural } from "../../common/terminal.ts";
import type { Place, Report } from "../model.ts";
import { isShown } from "./comments.ts";
import type { Export, Item } from "./export.ts";
import { childrenOf } from "./xml.ts";

/** WordPress's own bookkeeping, which gets one line for each type. */
const MACHINERY =
  /^(nav_menu_item|revision|custom_css|customize_changeset|oembed_cache|feedback|wp_.*|acf-.*)$/;

const BY_HAND = "copy them by hand if they matter";

export const isDocument = ({ type, status }: Item): boolean =>
  /^(post|page)$/.test(type) && !/^(trash|auto-draft|inherit)$/.test(status);

export function reportLeftOut({ channel, items, at: top }: Export, report: Report): void {
  const groups = new Map<string, { at: Place; count: number; fix: string }>();
  function count(what: string, at: Place, fix: string): void {
    const group = groups.get(what) ?? { at, count: 0, fix };
    group.count++;
    groups.set(what, group);
  }
  for (const { children, line } of channel.children) {
    if (children.some(({ name, text }) => /^wp:\w+_description$/.test(name) && text.trim())) {
      count("descriptions of categories and tags", { ...top, line }, BY_HAND);
    }
  }
  for (const item of items) {
    const { at, type, status, title, node } = item;
    for (const comment of childrenOf(node, "wp:comment")) {
      const place = { ...at, line: comment.line };
      if (!isShown(comment))
        count(
          "comments that were not approved or not public",
          place,
          "approve those that you want, and export again",
        );
      else if (!isDocument(item)) count("comments on what is neither a post nor a page", place, BY_HAND);
    }
    if (type === "attachment" && item.content.trim()) count("descriptions of media files", at, BY_HAND);
    if (isDocument(item)) {
      for (const { taxonomy } of item.terms) {
        if (!/^(category|post_tag)$/.test(taxonomy))
          count(`terms of the taxonomy ${taxonomy}`, at, "add them as tags if they matter");
      }
      for (const key of item.meta.keys()) {
        if (!/^(_|footnotes$)/.test(key))
          count(`the custom field ${key}`, at, "add it to the front matter if your theme needs it");
      }
    } else if (/^(post|page)$/.test(type))
      count(`posts and pages with the status ${status}`, at, "restore those that you want, and export again");
    else if (type === "attachment" || type === "wp_block") continue;
    else if (MACHINERY.test(type))
      count(`items of the type ${type}`, at, "nothing, unless you want to rebuild them by hand");
    else
      report(
        at,
        `"${title}" is of the custom type ${type}, and was left out`,
        "make it a post or a page in WordPress, and export again",
      );
  }
  for (const [what, { at, count, fix }] of groups)
    report(at, `left out ${plural(count, "time")}, first here: ${what}`, fix);
}
