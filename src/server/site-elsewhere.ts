import type { MiddlewareHandler } from "hono";

/** With the pages on a static host, sends a browser that came to the server's host on to them. */
export function redirectToSite(siteUrl: string): MiddlewareHandler {
  const site = new URL(siteUrl);
  return async (c, next) => {
    const { host, pathname, search } = new URL(c.req.url);
    // Both names may lead here, and the redirect would then never end.
    if ([host, c.req.header("X-Forwarded-Host")].includes(site.host)) return next();
    if (/^\/(ap|admin|\.well-known)(\/|$)/.test(pathname)) return c.text("Not found.\n", 404);
    const base = pathname.startsWith(site.pathname) ? site.origin : site.href.slice(0, -1);
    return c.redirect(base + pathname + search, 302);
  };
}
