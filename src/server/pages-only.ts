import { Hono } from "hono";
import { createStaticApp, type StaticSite, tryAgainSoon } from "./static/app.ts";

/** For a blog whose account is on another server. A 404 for the account's addresses would make peers forget it. */
export function createPagesOnlyApp(site: StaticSite): Hono {
  return new Hono()
    .all("/ap/*", () => tryAgainSoon("The account is on another server."))
    .route("/", createStaticApp(site));
}
