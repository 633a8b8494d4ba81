import type { Folders } from "../config/folders.ts";
import type { Config } from "../config/schema.ts";
import { isSplit } from "../manifest/hosting.ts";
import { keepRecoveryCurrent } from "./backup/recovery.ts";
import { forwarder } from "./conversation/forwarding.ts";
import { startDelivering, type Worker } from "./delivery/worker.ts";
import { proveAddress } from "./guards/address.ts";
import { openForServing } from "./guards/open.ts";
import { watchPresence } from "./guards/presence.ts";
import { startHeartbeat } from "./heartbeat.ts";
import { loadIdentity } from "./identity.ts";
import { startFetchingParents } from "./inbox/parents.ts";
import { fetchPictures } from "./media/fetcher.ts";
import { createClient } from "./network/client.ts";
import { startNotifying } from "./notifying/notifier.ts";
import { startEnforcingBlocks } from "./outreach/blocked-handles.ts";
import { startResolving } from "./outreach/resolver.ts";
import { activityPubChannel } from "./publishing/activitypub.ts";
import type { BuildIndex } from "./publishing/build-index.ts";
import { followSite, pollInterval } from "./publishing/follow-site.ts";
import type { Publisher } from "./publishing/publish.ts";
import { siteBuilds } from "./publishing/site-source.ts";
import { localBuilds } from "./publishing/source.ts";
import { watchBuilds } from "./publishing/watcher.ts";
import { keepSnapshotCurrent } from "./pull/keep-current.ts";
import { type PlainConfig, reconfigure } from "./reconfigure.ts";
import { refusalCounter } from "./refusals.ts";
import { type Repeating, repeat } from "./repeat.ts";
import type { Role } from "./role.ts";
import { createRouter, inboxServices, type Router } from "./routes/router.ts";
import type { Services } from "./services.ts";
import { HOUR, SECOND } from "./time.ts";
import { PATHS } from "./vocabulary.ts";

/** The blog's account, as the server sees it. Site paths are those of the manifest: `/posts/tea/`. */
export type Account = {
  /** For the parts of the server that show and moderate what the account holds. */
  services: Services & Publisher & { folders: Folders };
  routes: Router["routes"];
  /** The object behind a page: a post, or the actor for `/`. */
  objectForPage(sitePath: string): Promise<Response | undefined>;
  objectIdOfPage(sitePath: string): string | undefined;
  /** The site path that an alias or a former URL leads to. */
  redirectFor(sitePath: string): string | undefined;
  /** Rises whenever what the account knows of the build may have changed. */
  buildNumber(): number;
  reconfigure(written: PlainConfig): Promise<void>;
  /** Pulls into `data/` now, and from then on whenever a page would change. */
  keepPulling(): Promise<void>;
  /** Starts to follow the builds, and unless it is a web process to publish and deliver. Call it once the pages are being served. */
  start(role?: Role): void;
  close(): Promise<void>;
};

function objectPathOfPage(buildIndex: BuildIndex, sitePath: string): string | undefined {
  return sitePath === "/" ? PATHS.actor : buildIndex.objectPathOfPage(sitePath);
}

/** Makes `data/` and the keys on the first run, and migrates the database. See `openForServing` for what it refuses. */
export async function openAccount({
  config,
  folders,
  newAccount = false,
}: {
  config: Config;
  folders: Folders;
  newAccount?: boolean;
}): Promise<Account> {
  // An open pool would keep a process that was refused from ending.
  await using onFailure = new AsyncDisposableStack();
  const store = onFailure.adopt(await openForServing(config, folders, newAccount), (opened) =>
    opened.close(),
  );
  const identity = await loadIdentity(config, store);
  const client = createClient(identity);
  let worker: Worker | undefined;
  const tasks: Pick<Repeating, "stop">[] = [];
  const stopping = new AbortController();
  let closing: Promise<void> | undefined;

  const onQueued = (): void => worker?.wake();
  const site = isSplit(config) ? siteBuilds(config, client.download) : undefined;
  const publisher = { identity, store, source: site ?? localBuilds(folders.dist) };
  const watcher = await watchBuilds(publisher, onQueued);
  const refusals = refusalCounter(store);
  let hasHeardPeer = false;
  const onVerified = (): void => {
    hasHeardPeer = true;
  };
  const services = { ...publisher, folders, client, onQueued, onVerified, onRefused: refusals.add };
  const router = createRouter(services, watcher);
  onFailure.move();
  tasks.push(watchPresence(store), refusals.start());

  function takeHeardPeer(): boolean {
    const heard = hasHeardPeer;
    hasHeardPeer = false;
    return heard;
  }

  async function close(): Promise<void> {
    stopping.abort();
    try {
      await Promise.all([watcher, ...tasks].map((job) => job.stop()));
    } finally {
      client.close();
      await store.close();
    }
  }

  return {
    services,
    routes: router.routes,
    async objectForPage(sitePath) {
      const objectPath =
        objectPathOfPage(watcher.buildIndex(), sitePath) ??
        objectPathOfPage(await watcher.freshBuildIndex().catch(watcher.buildIndex), sitePath);
      return objectPath === undefined ? undefined : router.object(objectPath);
    },
    objectIdOfPage(sitePath) {
      const objectPath = objectPathOfPage(watcher.buildIndex(), sitePath);
      return objectPath && identity.origin + objectPath;
    },
    redirectFor: (sitePath) => watcher.buildIndex().redirectFor(sitePath),
    buildNumber: watcher.buildNumber,
    reconfigure: (written) => reconfigure(config, written, store),
    async keepPulling() {
      tasks.push(await keepSnapshotCurrent(publisher, watcher, folders));
    },
    start(role) {
      const { signal } = stopping;
      if (site) {
        const readSite = async (): Promise<number[]> => {
          const settling = await site.prepare(store, {}, signal);
          // Only now is there a build to publish.
          if (!signal.aborted) watcher.start(role);
          return settling;
        };
        tasks.push(followSite(pollInterval(config), readSite));
      } else watcher.start(role);
      tasks.push(proveAddress(config, store, client.download, takeHeardPeer));
      if (role === "web") return;
      worker = startDelivering(store, { ...activityPubChannel(client), prepare: forwarder(store, identity) });
      tasks.push(
        worker,
        startHeartbeat(store),
        keepRecoveryCurrent(
          folders,
          store,
          async () => (await (signal.aborted ? watcher.buildIndex() : watcher.freshBuildIndex())).snapshot,
        ),
        startResolving(services),
        startEnforcingBlocks(services),
        startFetchingParents(inboxServices(services, watcher)),
        startNotifying(services, watcher),
        repeat("Fetching pictures", SECOND / 2, () =>
          fetchPictures(store, client.download, Date.now(), signal),
        ),
        repeat("Housekeeping", HOUR, () => store.transaction(({ keepHouse }) => keepHouse(Date.now()))),
      );
    },
    close() {
      closing ??= close();
      return closing;
    },
  };
}
