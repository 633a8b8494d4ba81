import { Hono } from "hono";
import { findInSite } from "./find.ts";
import { namesUnder } from "./paths.ts";
import { sendFile, sendNotFoundPage } from "./send.ts";

export type StaticSite = {
  folder: string;
  /** Where the folder appears in URLs: `/` or `/notes/`. */
  basePath: string;
};

/** Serves a built site, and knows nothing of the fediverse. */
export function createStaticApp({ folder, basePath }: StaticSite): Hono {
  return new Hono()
    .get("*", async (c) => {
      const { pathname, search } = new URL(c.req.url);
      const found = await findInSite(folder, namesUnder(basePath, pathname));
      switch (found.kind) {
        case "file":
          return sendFile(c.req.raw, found.file);
        case "needs-slash":
          return movedTo(`${pathname}/${search}`);
        case "error-page":
          return sendNotFoundPage(found.file);
        case "nothing":
          return c.text("Not found.\n", 404, { "Cache-Control": "no-cache" });
        case "no-site":
          return tryAgainSoon("This site is not built yet.");
      }
    })
    .all("*", (c) => c.text("This address can only be read.\n", 405, { Allow: "GET, HEAD" }));
}

/** Browsers keep a bare 301 for ever, which would trap them in a loop if a post moved back. */
export function movedTo(location: string): Response {
  return new Response(null, { status: 301, headers: { Location: location, "Cache-Control": "no-cache" } });
}

/** For anything that may exist but cannot be read now. A 404 would make Mastodon delete its copy. */
export function tryAgainSoon(reason: string): Response {
  return new Response(`${reason} Try again in a moment.\n`, {
    status: 503,
    headers: { "Content-Type": "text/plain; charset=utf-8", "Retry-After": "5", "Cache-Control": "no-store" },
  });
}
