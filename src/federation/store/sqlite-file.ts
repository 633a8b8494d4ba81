import { existsSync, statSync } from "node:fs";
import { appendFile, chmod, mkdir, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { messageOf } from "../../common/errors.ts";
import { printable } from "../../common/terminal.ts";
import { refuseNewer } from "./migrations.ts";

const GROUP_AND_OTHERS = 0o077;

/** Takes from everyone but the owner what a copy or an archive may have granted. */
export async function keepPrivate(path: string): Promise<void> {
  const mode = (await stat(path).catch(() => undefined))?.mode ?? 0;
  // Windows reports modes that it does not use.
  if ((mode & GROUP_AND_OTHERS) === 0 || process.platform === "win32") return;
  const outcome = await chmod(path, mode & 0o7700).then(
    () => "was open to other users, and is now its owner's alone",
    (error) => `is open to other users, and that could not be mended (${messageOf(error)})`,
  );
  // Not through the log, which most commands do not set up.
  console.error(`warning: ${printable(`${path} ${outcome}`)}`);
}

/** Closing an ordinary connection would fold a newer program's log into the file, even after a refusal. */
function refuseNewerWithLog(file: string): void {
  if (!statSync(`${file}-wal`, { throwIfNoEntry: false })?.size) return;
  let version = 0;
  try {
    using database = new DatabaseSync(file, { readOnly: true });
    version = Number(database.prepare("select version from schema_version").get()?.version ?? 0);
  } catch {
    // Locked, damaged or without tables: the ordinary connection deals with each.
  }
  refuseNewer(version);
}

/** Makes the file and its folder if need be, and leaves both to their owner alone. */
export async function prepareSqliteFile(file: string): Promise<void> {
  const folder = dirname(file);
  if (existsSync(file)) {
    refuseNewerWithLog(file);
    for (const path of [folder, ...["", "-wal", "-shm", "-journal"].map((ending) => file + ending)]) {
      await keepPrivate(path);
    }
    return;
  }
  await mkdir(folder, { recursive: true });
  await chmod(folder, 0o700);
  // SQLite gives its journal files the mode of this one.
  await appendFile(file, "", { mode: 0o600 });
}
