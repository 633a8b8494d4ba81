import { UserError } from "../../common/errors.ts";
import { type Folders, foldersOf } from "../../config/folders.ts";
import { loadConfig } from "../../config/load.ts";
import type { Config } from "../../config/schema.ts";
import { isSplit } from "../../manifest/hosting.ts";
import { isTrial, occupantOf, ServerElsewhere } from "../guards/address.ts";
import { refuseEarlierAccount } from "../guards/earlier-account.ts";
import type { Download, Transport } from "../network/transport.ts";
import { siteBuilds } from "../publishing/site-source.ts";
import { databaseName } from "../publishing/snapshot.ts";
import { type BuildSource, localBuilds } from "../publishing/source.ts";
import type { PublishRequest } from "../publishing/survey.ts";
import { savedSnapshot } from "../pull/save.ts";
import { hasDatabase, openStore, openStoreToRead, type Store } from "../store/store.ts";

export type Blog = {
  config: Config;
  folders: Folders;
  store: Store;
  source: BuildSource;
  download: Download;
  /** Call it before `publish`: a build on a static host cannot be fetched inside a transaction. */
  prepare(request?: PublishRequest): Promise<void>;
};

/** The site is asked only by a command that needs the build, and only once. */
function builtElsewhere(config: Config, store: Store, download: Download): Pick<Blog, "source" | "prepare"> {
  const site = siteBuilds(config, download);
  let read: Promise<unknown> | undefined;
  return {
    source: {
      ...site,
      manifest() {
        read ??= site.readManifest();
        return read.then(site.manifest);
      },
    },
    async prepare(request) {
      read = site.prepare(store, request);
      await read;
    },
  };
}

/** An empty database on a laptop must not answer for the server's. */
async function requireAccountHere(
  config: Config,
  folders: Folders,
  store: Store,
  download: Download,
): Promise<void> {
  if (!(await isTrial(store))) return;
  const occupant = await occupantOf(config, download, store.settings);
  if (occupant === "other") throw new ServerElsewhere(config);
  const name = await databaseName(store);
  const pulled = await savedSnapshot(folders.snapshot);
  if (occupant === "unknown" && hasDatabase(folders.data) && pulled?.database && pulled.database !== name) {
    throw new UserError(
      "data/snapshot.json came from another database, so the one here seems not to be the blog's",
      "if the server runs elsewhere, run this on the server, or `postrider pull --remote` here; if its database was lost, restore that; to start afresh, delete the snapshot",
    );
  }
  if (!name) refuseEarlierAccount(folders);
}

/**
 * Opens a blog for one command, beside a running server or without one. Nothing here loads Fedify's core.
 * Where there is no database, a command sees an empty one, and leaves it behind only with `creates`.
 */
export async function withBlog<Result>(
  root: string,
  work: (blog: Blog) => Promise<Result>,
  { creates = false } = {},
): Promise<Result> {
  const folders = foldersOf(root);
  const config = await loadConfig(folders.root);
  await using opened = new AsyncDisposableStack();
  const open = async (how: typeof openStore): Promise<Store> =>
    opened.adopt(await how(folders.data), (one) => one.close());
  let transport: Transport | undefined;
  opened.defer(() => transport?.close());
  const download: Download = async (url, options) => {
    const { createTransport } = await import("../network/transport.ts");
    transport ??= createTransport(config);
    return transport.download(url, options);
  };
  const isNew = !hasDatabase(folders.data);
  const existing = await open(openStoreToRead);
  await requireAccountHere(config, folders, existing, download);
  const store = creates && isNew ? await open(openStore) : existing;
  const builds = isSplit(config)
    ? builtElsewhere(config, store, download)
    : { source: localBuilds(folders.dist), prepare: () => Promise.resolve() };
  return await work({ config, folders, store, download, ...builds });
}
