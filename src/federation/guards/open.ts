import { randomUUID } from "node:crypto";
import type { Folders } from "../../config/folders.ts";
import type { Config } from "../../config/schema.ts";
import { reconcileIfRolledBack } from "../backup/reconcile.ts";
import { requireKnownName } from "../identity.ts";
import { createTransport } from "../network/transport.ts";
import { databaseUrl, hasDatabase, openStore, type Store } from "../store/store.ts";
import { isTrial, noteOccupant, occupantOf, ServerElsewhere } from "./address.ts";
import { refuseEarlierAccount } from "./earlier-account.ts";

/** Opens the database for a server, unless that would make a second account beside the real one. */
export async function openForServing(config: Config, folders: Folders, newAccount: boolean): Promise<Store> {
  // An open pool would keep a process that was refused from ending.
  await using onFailure = new AsyncDisposableStack();
  const open = async (): Promise<Store> =>
    onFailure.adopt(await openStore(folders.data), (opened) => opened.close());
  const found = hasDatabase(folders.data) ? await open() : undefined;
  if (found) await requireKnownName(config, found);
  const hasKeys = found !== undefined && (await found.settings.get("keys")) !== undefined;
  if (hasKeys) await found.settings.set("instance", randomUUID());

  const transport = createTransport(config);
  const occupant = await occupantOf(config, transport.download, found?.settings).finally(transport.close);
  const isStranger = occupant === "other" && (!hasKeys || (!databaseUrl() && (await isTrial(found))));
  if (isStranger && !newAccount) throw new ServerElsewhere(config);
  if (!hasKeys && !newAccount) refuseEarlierAccount(folders);

  const store = found ?? (await open());
  if (hasKeys) await reconcileIfRolledBack(store, folders);
  else await store.settings.set("instance", randomUUID());
  if ((await store.settings.get("restartFor"))?.length) await store.settings.set("restartFor", []);
  await noteOccupant(store, occupant);
  onFailure.move();
  return store;
}
