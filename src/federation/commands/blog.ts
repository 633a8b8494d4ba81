import { type Folders, foldersOf } from "../../config/folders.ts";
import { loadConfig } from "../../config/load.ts";
import type { Config } from "../../config/schema.ts";
import { type BuildSource, localBuilds } from "../publishing/source.ts";
import { openStoreToRead, type Store } from "../store/store.ts";

export type Blog = { config: Config; folders: Folders; store: Store; source: BuildSource };

/** Opens a blog for one command, beside a running server or without one. Nothing here loads Fedify. */
export async function withBlog<Result>(
  root: string,
  work: (blog: Blog) => Promise<Result>,
  open: (dataFolder: string) => Promise<Store> = openStoreToRead,
): Promise<Result> {
  const folders = foldersOf(root);
  const config = await loadConfig(folders.root);
  const store = await open(folders.data);
  try {
    return await work({ config, folders, store, source: localBuilds(folders.dist) });
  } finally {
    await store.close();
  }
}
