import { type Handler, Hono, type MiddlewareHandler } from "hono";
import type { Config } from "../../config/schema.ts";
import { handleHostOf } from "../../config/schema.ts";
import { MEDIA_PATH } from "../../manifest/conversation.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import { receive } from "../inbox/receive.ts";
import { log } from "../logging.ts";
import { currentActor } from "../objects/actor.ts";
import type { Publisher } from "../publishing/publish.ts";
import type { Watcher } from "../publishing/watcher.ts";
import { ACTIVITY_JSON, documentResponse, plainResponse } from "../responses.ts";
import type { InboxServices, Services } from "../services.ts";
import { PATHS } from "../vocabulary.ts";
import { answerResponse } from "./answers.ts";
import { featuredResponse } from "./featured.ts";
import { createFedify } from "./fedify.ts";
import { authorizationResponse, collectionResponse, featureResponse } from "./interactions.ts";
import { mediaResponse } from "./media.ts";
import { outboxResponse } from "./outbox.ts";
import { postResponse } from "./posts.ts";
import { snapshotHandler } from "./snapshot.ts";

/** Middleware that keeps a route's answer while the account, or the one post that the address names, is unchanged. */
export type Keeping = Record<"byAccount" | "byPost", MiddlewareHandler>;

export type Router = {
  /** ActivityPub, WebFinger and NodeInfo. */
  routes(keeping?: Keeping): Hono;
  /** The actor or a post, by the path of its id. */
  object(objectPath: string): Promise<Response>;
};

const pass: MiddlewareHandler = (_, next) => next();

/** A failure, such as a locked database, must not look like an answer. */
async function orUnavailable(respond: () => Promise<Response> | Response): Promise<Response> {
  try {
    return await respond();
  } catch (error) {
    log.error("Could not answer a request: {error}", { error });
    return plainResponse(503, "Try again later.");
  }
}

function allowOnly(methods: string): Handler {
  return (c) => c.body(null, 405, { allow: methods });
}

function hostMeta(origin: string): Response {
  const link = `<Link rel="lrdd" template="${origin}/.well-known/webfinger?resource={uri}"/>`;
  const xml = `<?xml version="1.0" encoding="UTF-8"?>\n<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0">${link}</XRD>\n`;
  return new Response(xml, { headers: { "content-type": "application/xrd+xml; charset=utf-8" } });
}

function isBrowser(request: Request): boolean {
  const accept = request.headers.get("accept") ?? "";
  return accept.includes("text/html") && !accept.includes("json");
}

export function inboxServices(services: Services, { buildIndex }: Watcher): InboxServices {
  return {
    ...services,
    isListed: (objectPath) => buildIndex().listed.has(objectPath),
    postAt: (sitePath) => buildIndex().objectPathOfPage(buildIndex().redirectFor(sitePath) ?? sitePath),
  };
}

/** People leave `www.` out of a handle, and their server follows the redirect to us. The answer gives the true one. */
function underOwnHandle(url: URL, config: Config): URL {
  const host = handleHostOf(config);
  const bare = `@${host.replace(/^www\./, "")}`;
  const asked = url.searchParams.get("resource");
  if (asked?.toLowerCase().endsWith(bare))
    url.searchParams.set("resource", `${asked.slice(0, -bare.length)}@${host}`);
  return url;
}

export function createRouter(services: Services & Publisher, watcher: Watcher): Router {
  const { identity, store } = services;
  const { config, origin } = identity;
  const inbox = inboxServices(services, watcher);
  const federation = createFedify(services);

  const object = async (objectPath: string): Promise<Response> =>
    objectPath === PATHS.actor
      ? documentResponse(await currentActor(identity, store, watcher.buildIndex().profile))
      : postResponse(objectPath, services, watcher);

  function objectOrPage(objectPath: string, request: Request): Promise<Response> | Response {
    const page = objectPath === PATHS.actor ? "/" : watcher.buildIndex().listed.get(objectPath)?.path;
    if (!page || !isBrowser(request)) return object(objectPath);
    return new Response(null, {
      status: 302,
      headers: { location: urlOfPath(config.url, page), vary: "Accept" },
    });
  }

  // Under the configured origin, whatever scheme and host a proxy used to reach us.
  const byFedify: Handler = ({ req }) => {
    const { pathname, search } = underOwnHandle(new URL(req.url), config);
    const request = new Request(origin + pathname + search, { headers: { accept: ACTIVITY_JSON } });
    return federation.fetch(request, { contextData: undefined });
  };

  const snapshot = snapshotHandler(services, watcher);

  function routes({ byAccount, byPost }: Keeping = { byAccount: pass, byPost: pass }): Hono {
    const app = new Hono();
    const get = (path: string, keep: MiddlewareHandler, handler: Handler): unknown =>
      app
        .get(path, keep, (c, next) => orUnavailable(() => handler(c, next)))
        .all(path, allowOnly("GET, HEAD"));

    for (const path of [PATHS.inbox, PATHS.sharedInbox])
      app.post(path, ({ req }) => orUnavailable(() => receive(req.raw, inbox))).all(path, allowOnly("POST"));
    get(PATHS.actor, byAccount, ({ req }) => objectOrPage(PATHS.actor, req.raw));
    get(PATHS.outbox, byAccount, ({ req }) =>
      outboxResponse(origin, store.ledger, req.query("page") ?? null),
    );
    get(PATHS.featured, byAccount, () => featuredResponse(services));
    get(PATHS.followers, pass, byFedify);
    get(PATHS.following, pass, byFedify);
    get(`${PATHS.posts}*`, byPost, ({ req }) => {
      const url = new URL(req.url);
      return collectionResponse(url, services, watcher) ?? objectOrPage(url.pathname, req.raw);
    });
    get(`${PATHS.quotes}*`, pass, ({ req }) =>
      authorizationResponse(req.path.slice(PATHS.quotes.length), services),
    );
    get(`${PATHS.features}*`, pass, ({ req }) =>
      featureResponse(req.path.slice(PATHS.features.length), services),
    );
    get(`${PATHS.answers}*`, pass, ({ req }) => answerResponse(req.path, services, isBrowser(req.raw)));
    get(`${MEDIA_PATH}*`, pass, ({ req }) => mediaResponse(req.path.slice(MEDIA_PATH.length), store));
    get(PATHS.snapshot, pass, ({ req }) => snapshot(req.raw));
    get(PATHS.nodeInfo, pass, byFedify);
    get("/.well-known/webfinger", byAccount, byFedify);
    get("/.well-known/nodeinfo", pass, byFedify);
    get("/.well-known/host-meta", pass, () => hostMeta(origin));
    return app;
  }

  return { routes, object: (objectPath) => orUnavailable(() => object(objectPath)) };
}
