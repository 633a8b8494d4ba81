import { getLogger } from "@logtape/logtape";
import { Hono } from "hono";
import type { Account } from "../federation/account.ts";
import { isSplit } from "../manifest/hosting.ts";
import { createCache } from "./cache/cache.ts";
import { versionsOf } from "./cache/versions.ts";
import { createHealthApp } from "./health.ts";
import { rateLimit } from "./limits/rate.ts";
import { federatedPages } from "./pages.ts";
import { redirectToSite } from "./site-elsewhere.ts";
import { createStaticApp, type StaticSite, tryAgainSoon } from "./static/app.ts";
import { createThreadApp } from "./thread.ts";

const log = getLogger(["postrider", "server"]);

/** The whole server: the account's routes come first, and everything else is the site. */
export async function createApp(account: Account, site: StaticSite): Promise<Hono> {
  const { config } = account.services.identity;
  const token = process.env.POSTRIDER_ADMIN_TOKEN?.trim();
  const admin = token ? (await import("./admin/app.ts")).createAdminApp(account, token) : new Hono();
  const [keep, versions] = [createCache(), versionsOf(account, site)];
  const keeping = { byAccount: keep(versions.account), byPost: keep(versions.post, ["page"]) };
  const onRefused = (): void => account.services.onRefused("rate", "requests");
  return new Hono()
    .use(rateLimit({ trustedProxies: config.federation.trustedProxies, onRefused }))
    .route("/", createHealthApp(account.services))
    .route("/", createThreadApp(account.services, keeping.byPost))
    .route("/", admin)
    .route("/", account.routes(keeping))
    .get("*", keep(versions.file))
    .get("*", isSplit(config) ? redirectToSite(config.url) : (_, next) => next())
    .get("*", federatedPages(account, site.basePath))
    .route("/", createStaticApp(site))
    .onError((error, c) => {
      log.error("Could not answer {path}: {error}", { path: c.req.path, error });
      return tryAgainSoon("This address cannot be read just now.");
    });
}
