import { MEDIA_PATH } from "../../manifest/conversation.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import { receive } from "../inbox/receive.ts";
import { log } from "../logging.ts";
import { currentActor } from "../objects/actor.ts";
import type { Publisher } from "../publishing/publish.ts";
import type { Watcher } from "../publishing/watcher.ts";
import { ACTIVITY_JSON, documentResponse, plainResponse } from "../responses.ts";
import type { Services } from "../services.ts";
import { PATHS } from "../vocabulary.ts";
import { featuredResponse } from "./featured.ts";
import { createFedify } from "./fedify.ts";
import { authorizationResponse, collectionResponse } from "./interactions.ts";
import { mediaResponse } from "./media.ts";
import { outboxResponse } from "./outbox.ts";
import { postResponse } from "./posts.ts";
import { snapshotHandler } from "./snapshot.ts";

type Handler = (url: URL, request: Request) => Promise<Response> | Response;

export type Router = {
  fetch(request: Request): Promise<Response | undefined>;
  /** The actor or a post, by the path of its id. */
  object(objectPath: string): Promise<Response>;
};

/** A failure, such as a locked database, must not look like an answer. */
async function orUnavailable(respond: () => Promise<Response> | Response): Promise<Response> {
  try {
    return await respond();
  } catch (error) {
    log.error("Could not answer a request: {error}", { error });
    return plainResponse(503, "Try again later.");
  }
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

export function createRouter(services: Services & Publisher, watcher: Watcher): Router {
  const { identity, store } = services;
  const { config, origin } = identity;
  const inbox = { ...services, isListed: (objectPath: string) => watcher.catalog().listed.has(objectPath) };
  const federation = createFedify(inbox);

  const object = async (objectPath: string): Promise<Response> =>
    objectPath === PATHS.actor
      ? documentResponse(await currentActor(identity, store, watcher.catalog().profile))
      : postResponse(objectPath, services, watcher);

  const objectOrPage: Handler = ({ pathname }, request) => {
    const page = pathname === PATHS.actor ? "/" : watcher.catalog().listed.get(pathname)?.path;
    if (!page || !isBrowser(request)) return object(pathname);
    return new Response(null, {
      status: 302,
      headers: { location: urlOfPath(config.url, page), vary: "Accept" },
    });
  };

  // Under the configured origin, whatever scheme and host a proxy used to reach us.
  const byFedify: Handler = ({ pathname, search }) =>
    federation.fetch(new Request(origin + pathname + search, { headers: { accept: ACTIVITY_JSON } }), {
      contextData: inbox,
    });

  const snapshot = snapshotHandler(services, watcher);
  const byPrefix: [string, Handler][] = [
    [PATHS.posts, (url, request) => collectionResponse(url, services, watcher) ?? objectOrPage(url, request)],
    [PATHS.quotes, ({ pathname }) => authorizationResponse(pathname.slice(PATHS.quotes.length), services)],
    [MEDIA_PATH, ({ pathname }) => mediaResponse(pathname.slice(MEDIA_PATH.length), store)],
  ];
  const readable = new Map<string, Handler>([
    [PATHS.actor, objectOrPage],
    [PATHS.outbox, (url) => outboxResponse(origin, store.ledger, url.searchParams.get("page"))],
    [PATHS.followers, byFedify],
    [PATHS.following, byFedify],
    [PATHS.nodeInfo, byFedify],
    ["/.well-known/webfinger", byFedify],
    ["/.well-known/nodeinfo", byFedify],
    ["/.well-known/host-meta", () => hostMeta(origin)],
    [PATHS.featured, () => featuredResponse(services)],
    [PATHS.snapshot, (_, request) => snapshot(request)],
  ]);

  return {
    object: (objectPath) => orUnavailable(() => object(objectPath)),
    async fetch(request) {
      const url = new URL(request.url);
      const isInbox = url.pathname === PATHS.inbox || url.pathname === PATHS.sharedInbox;
      const handler: Handler | undefined = isInbox
        ? () => receive(request, federation, inbox)
        : (readable.get(url.pathname) ?? byPrefix.find(([prefix]) => url.pathname.startsWith(prefix))?.[1]);
      if (!handler) return undefined;
      const methods = isInbox ? ["POST"] : ["GET", "HEAD"];
      if (!methods.includes(request.method)) {
        return new Response(null, { status: 405, headers: { allow: methods.join(", ") } });
      }
      return orUnavailable(() => handler(url, request));
    },
  };
}
