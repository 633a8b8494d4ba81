import { type Folders, foldersOf } from "../../config/folders.ts";
import { loadConfig } from "../../config/load.ts";
import type { Config } from "../../config/schema.ts";
import { isSplit } from "../../manifest/hosting.ts";
import type { Download, Transport } from "../network/transport.ts";
import { siteBuilds } from "../publishing/site-source.ts";
import { type BuildSource, localBuilds } from "../publishing/source.ts";
import type { Orders } from "../publishing/survey.ts";
import { openStoreToRead, type Store } from "../store/store.ts";

export type Blog = {
  config: Config;
  folders: Folders;
  store: Store;
  source: BuildSource;
  /** Call it before `publish`: a build on a static host cannot be fetched inside a transaction. */
  prepare(orders?: Orders): Promise<void>;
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
    async prepare(orders) {
      read = site.prepare(store, orders);
      await read;
    },
  };
}

/** Opens a blog for one command, beside a running server or without one. Nothing here loads Fedify's core. */
export async function withBlog<Result>(
  root: string,
  work: (blog: Blog) => Promise<Result>,
  open: (dataFolder: string) => Promise<Store> = openStoreToRead,
): Promise<Result> {
  const folders = foldersOf(root);
  const config = await loadConfig(folders.root);
  const store = await open(folders.data);
  let transport: Transport | undefined;
  const download: Download = async (url, options) => {
    const { createTransport } = await import("../network/transport.ts");
    transport ??= createTransport(config);
    return transport.download(url, options);
  };
  const builds = isSplit(config)
    ? builtElsewhere(config, store, download)
    : { source: localBuilds(folders.dist), prepare: () => Promise.resolve() };
  try {
    return await work({ config, folders, store, ...builds });
  } finally {
    transport?.close();
    await store.close();
  }
}
