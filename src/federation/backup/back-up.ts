import { isAbsolute, relative, resolve, sep } from "node:path";
import { UserError } from "../../common/errors.ts";
import { type Folders, foldersOf } from "../../config/folders.ts";
import { dump } from "../store/backup/dump.ts";
import { withDatabaseAsItIs } from "../store/backup/open.ts";
import { hasDatabase } from "../store/store.ts";
import { isoSecond } from "../time.ts";
import { encodeBackup } from "./format.ts";
import { writeNewPrivateFile } from "./new-file.ts";

export type BackupReport = { file: string; database: string; madeAt: string };

/** A build or the server would hand the private key to anyone who asks. */
function refusePublished(file: string, folders: Folders): void {
  for (const name of ["content", "public", "dist", "preview"] as const) {
    const path = relative(folders[name], file);
    if (path.split(sep)[0] !== ".." && !isAbsolute(path)) {
      throw new UserError(
        `a backup in ${name}/ could be published, private key and all`,
        "give a file elsewhere",
      );
    }
  }
}

function nothingIn(place: string): UserError {
  return new UserError(
    `${place} has no account to back up`,
    "run this where `postrider serve` has run, with the same POSTRIDER_DATABASE_URL if it had one",
  );
}

/** It reads no config, so that it works while that is broken. */
export async function backUpBlog(root: string, target: string): Promise<BackupReport> {
  const folders = foldersOf(root);
  const file = resolve(target);
  refusePublished(file, folders);
  if (!hasDatabase(folders.data)) throw nothingIn(folders.data);
  return withDatabaseAsItIs(folders.data, (db, database) =>
    dump(db, async (contents) => {
      if (contents.schema === 0) throw nothingIn(database);
      await writeNewPrivateFile(file, encodeBackup(contents));
      return { file, database, madeAt: isoSecond(contents.madeAt) };
    }),
  );
}
