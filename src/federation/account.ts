import type { Folders } from "../config/folders.ts";
import type { Config } from "../config/schema.ts";
import { startDelivering, type Worker } from "./delivery/worker.ts";
import { loadIdentity } from "./identity.ts";
import type { Services } from "./inbox/services.ts";
import { createClient } from "./network/client.ts";
import { PATHS } from "./objects/vocabulary.ts";
import { startResolving } from "./outreach/resolver.ts";
import type { Catalog } from "./publishing/catalog.ts";
import type { Publisher } from "./publishing/publish.ts";
import { localBuilds } from "./publishing/source.ts";
import { watchBuilds } from "./publishing/watcher.ts";
import { type Repeating, repeat } from "./repeat.ts";
import { createRouter } from "./routes/router.ts";
import { openStore } from "./store/store.ts";
import { HOUR } from "./time.ts";

/** The blog's account, as the server sees it. Site paths are those of the manifest: `/posts/tea/`. */
export type Account = {
  /** For the parts of the server that show and moderate what the account holds. */
  services: Services & Publisher;
  /** Answers ActivityPub, WebFinger and NodeInfo requests, and gives undefined for any other. */
  fetch(request: Request): Promise<Response | undefined>;
  /** The object behind a page: a post, or the actor for `/`. */
  objectForPage(sitePath: string): Promise<Response | undefined>;
  objectIdOfPage(sitePath: string): string | undefined;
  /** The site path that an alias or a former URL leads to. */
  redirectFor(sitePath: string): string | undefined;
  /** Starts to publish builds and to deliver. Call it once the pages are being served. */
  start(): void;
  close(): Promise<void>;
};

function objectPathOfPage(catalog: Catalog, sitePath: string): string | undefined {
  return sitePath === "/" ? PATHS.actor : catalog.objectPathOfPage(sitePath);
}

/** Makes `data/` and the keys on the first run, and migrates the database. */
export async function openAccount({
  config,
  folders,
}: {
  config: Config;
  folders: Folders;
}): Promise<Account> {
  const store = await openStore(folders.data);
  const identity = await loadIdentity(config, store);
  const client = createClient(identity);
  let worker: Worker | undefined;
  let sweeping: Repeating | undefined;
  let resolving: { stop(): Promise<void> } | undefined;
  let closing: Promise<void> | undefined;

  const onQueued = (): void => worker?.wake();
  const publisher = { identity, store, source: localBuilds(folders.dist) };
  const watcher = await watchBuilds(publisher, onQueued);
  const services = { ...publisher, client, onQueued };
  const router = createRouter(services, watcher);

  async function close(): Promise<void> {
    try {
      await Promise.all([watcher.stop(), sweeping?.stop(), worker?.stop(), resolving?.stop()]);
    } finally {
      client.close();
      await store.close();
    }
  }

  return {
    services,
    fetch: router.fetch,
    async objectForPage(sitePath) {
      const objectPath =
        objectPathOfPage(watcher.catalog(), sitePath) ??
        objectPathOfPage(await watcher.freshCatalog().catch(watcher.catalog), sitePath);
      return objectPath === undefined ? undefined : router.object(objectPath);
    },
    objectIdOfPage(sitePath) {
      const objectPath = objectPathOfPage(watcher.catalog(), sitePath);
      return objectPath && identity.origin + objectPath;
    },
    redirectFor: (sitePath) => watcher.catalog().redirectFor(sitePath),
    start() {
      watcher.start();
      resolving ??= startResolving(services, watcher);
      worker ??= startDelivering(store, client);
      sweeping ??= repeat("Clearing the cache", HOUR, store.keyValues.removeExpired);
    },
    close() {
      closing ??= close();
      return closing;
    },
  };
}
