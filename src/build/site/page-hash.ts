import { shortHash } from "../../common/hash.ts";
import { memoize } from "../../common/memoize.ts";
import { type Context, html, type Site } from "../../theme.ts";
import type { HeadParts } from "./head.ts";
import type { Page } from "./page.ts";
import type { Views } from "./theme/views.ts";

/**
 * Gives a function that hashes all that our own templates are given for a page, without running them.
 * What they take from the config is covered by `epoch`.
 */
export function pageHasher(
  epoch: string,
  views: Views,
  { assets, cards, icon, avatar }: HeadParts,
): (page: Page, context: Context) => string {
  const hashOfSite = memoize((site: Site) =>
    shortHash(JSON.stringify([epoch, site, assets.stylesheet(), icon, avatar])),
  );
  const spelled = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(spelled) : (views.hashOf(value) ?? value);

  return ({ entry, body, owner: _, ...page }, context) => {
    const site = hashOfSite(context.site);
    const given: unknown[] = [];
    const render: Context["render"] = (name, props) => {
      given.push(name, Object.values(props).map(spelled));
      return html``;
    };
    body({ ...context, render });
    return shortHash(
      JSON.stringify([site, page, given, entry && [spelled(views.post(entry)), cards.get(entry)]]),
    );
  };
}
