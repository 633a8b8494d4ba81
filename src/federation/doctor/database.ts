import { UserError } from "../../common/errors.ts";
import { withDatabaseAsItIs } from "../store/backup/open.ts";
import { LATEST_VERSION, versionOf } from "../store/migrations.ts";
import { openStore, type Store } from "../store/store.ts";

/** Opening would migrate an older database, under a server that may still be using it. */
export async function openWithoutMigrating(dataFolder: string): Promise<Store> {
  const version = await withDatabaseAsItIs(dataFolder, (db) => versionOf(db));
  if (version === LATEST_VERSION) return openStore(dataFolder);
  throw new UserError(
    version === 0
      ? "the database is empty"
      : `the database has version ${version}, not yet ${LATEST_VERSION}`,
    "start or restart `postrider serve` with this version of Postrider, and on this database",
  );
}
