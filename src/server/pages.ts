import type { MiddlewareHandler } from "hono";
import type { Account } from "../federation/account.ts";
import { prefersActivityPub } from "./negotiate.ts";
import { movedTo } from "./static/app.ts";
import { namesUnder, sitePathOf } from "./static/paths.ts";

const MAX_PARAMETERS = 20;

/** Adds to the static pages what only the account knows: where posts have moved, and their objects. */
export function federatedPages(account: Account, basePath: string): MiddlewareHandler {
  return async (c, next) => {
    const { pathname, search } = new URL(c.req.url);
    const names = namesUnder(basePath, pathname);
    if (!names) return next();
    const sitePath = sitePathOf(names);

    const queries = search ? [search.slice(1), ...search.slice(1).split("&", MAX_PARAMETERS)] : [];
    const byQuery = queries.map((query) => account.redirectFor(`${sitePath}?${query}`)).find(Boolean);
    if (byQuery) return movedTo(basePath + byQuery.slice(1));
    const present = account.redirectFor(sitePath);
    if (present) return movedTo(basePath + present.slice(1) + search);

    const object = prefersActivityPub(c.req.header("Accept")) && (await account.objectForPage(sitePath));
    if (object) c.res = object;
    else await next();

    const { headers, ok, status } = c.res;
    // Also where there is no object yet, since a cache outlives the next build.
    if (object || isPage(sitePath)) headers.set("Vary", "Accept");
    const id = !object && (ok || status === 304) && account.objectIdOfPage(sitePath);
    if (id) headers.set("Link", `<${id}>; rel="alternate"; type="application/activity+json"`);
    return c.res;
  };
}

function isPage(sitePath: string): boolean {
  return /\/[^/.]*$|\.html?$/i.test(sitePath);
}
