import { relative } from "node:path";
import { UserError } from "../../common/errors.ts";
import { isLocalHost } from "../../common/local-host.ts";
import { foldersOf } from "../../config/folders.ts";
import { loadConfig } from "../../config/load.ts";
import { originOf } from "../../config/schema.ts";
import { isSplit } from "../../manifest/hosting.ts";
import { ServerElsewhere } from "../guards/address.ts";
import { snapshotOf, withConversations } from "../publishing/snapshot.ts";
import { survey } from "../publishing/survey.ts";
import { type Saved, saveSnapshot } from "../pull/save.ts";
import { hasDatabase } from "../store/store.ts";
import { withBlog } from "./blog.ts";

/** `from` is "database" or the server's origin. */
export type Pulled = Saved & { file: string; from: string };

function pullFromDatabase(root: string): Promise<Saved> {
  return withBlog(root, async ({ config, folders, store, source }) => {
    const snapshot = await withConversations(snapshotOf(await survey(store, config, source)), store, config);
    return saveSnapshot(folders, { snapshot, picture: store.media.bytesOf });
  });
}

/** From the database if the blog's is here, else from the server. */
export async function pullSnapshot(root: string, remote = false): Promise<Pulled> {
  const folders = foldersOf(root);
  const file = relative(folders.root, folders.snapshot);
  let isElsewhere = remote;
  if (!remote && hasDatabase(folders.data)) {
    try {
      return { file, from: "database", ...(await pullFromDatabase(root)) };
    } catch (error) {
      if (!(error instanceof ServerElsewhere)) throw error;
      isElsewhere = true;
    }
  }

  const config = await loadConfig(folders.root);
  // Whatever answers on this machine is then not this folder's server.
  const { hostname } = new URL(config.url);
  const isTrial =
    hostname === "localhost" || (isLocalHost(hostname) && !config.federation.allowPrivateAddresses);
  if (!isElsewhere && !isSplit(config) && isTrial) {
    throw new UserError(
      "data/ has no database to pull from, and the config names no server elsewhere",
      "run this where `postrider serve` has run, or set url or federation.origin",
    );
  }
  const { pullFromServer } = await import("../pull/from-server.ts");
  return { file, from: originOf(config), ...(await pullFromServer(config, folders)) };
}
