import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { UserError } from "../../common/errors.ts";
import { foldersOf } from "../../config/folders.ts";
import { load, readRows } from "../store/backup/load.ts";
import { withDatabaseAsItIs } from "../store/backup/open.ts";
import type { Contents } from "../store/backup/tables.ts";
import { keepPrivate } from "../store/sqlite-file.ts";
import { isoSecond } from "../time.ts";
import { decodeBackup } from "./format.ts";
import { type Reconciled, readPulledSnapshot, reconcile } from "./reconcile.ts";

export type RestoreReport = Reconciled & {
  database: string;
  madeAt: string;
  followers: number;
  posts: number;
  movedTo: string | null;
};

async function reading<Result>(file: string, work: (contents: Contents) => Promise<Result>): Promise<Result> {
  const stream = createReadStream(file);
  try {
    return await work(await decodeBackup(stream, file));
  } finally {
    stream.destroy();
  }
}

export async function restoreBlog(root: string, file: string): Promise<RestoreReport> {
  const folders = foldersOf(root);
  if (!(await stat(file)).isFile()) {
    throw new UserError(`${file} is not a file`, "give a file that `postrider backup` wrote");
  }
  // Read through once beforehand, so that a bad file does not even make a database.
  await reading(file, readRows);
  await keepPrivate(file);
  const snapshot = await readPulledSnapshot(folders.snapshot);
  return withDatabaseAsItIs(folders.data, (db, database) =>
    reading(file, (contents) =>
      load(db, database, contents, async (records) => {
        const { followers, ledger, settings } = records;
        return {
          database,
          madeAt: isoSecond(contents.madeAt),
          ...(await reconcile(records, { madeAt: contents.madeAt, snapshot }, folders)),
          followers: await followers.count(),
          posts: await ledger.count(),
          movedTo: (await settings.get("movedTo")) ?? null,
        };
      }),
    ),
  );
}
