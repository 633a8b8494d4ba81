import { mkdirSync, truncateSync } from "node:fs";
import { dirname } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, UserError } from "../../common/errors.ts";

const PATIENCE_MS = 10 * 60_000;
const SQLITE_BUSY = 5;
const SQLITE_NOT_A_DATABASE = 26;

/** An empty SQLite database, since Node has no other lock that the kernel frees when its process ends. */
function tryToTake(file: string): DatabaseSync | undefined {
  let lock: DatabaseSync | undefined;
  try {
    lock = new DatabaseSync(file);
    lock.exec("pragma journal_mode = memory; begin exclusive");
    return lock;
  } catch (error) {
    lock?.close();
    const code = Number(Object(error).errcode) & 0xff;
    // The first release kept a process id there.
    if (code === SQLITE_NOT_A_DATABASE) truncateSync(file);
    else if (code !== SQLITE_BUSY) {
      throw new UserError(`cannot lock ${file}: ${messageOf(error)}`, "check its owner, or delete .cache/");
    }
    return undefined;
  }
}

/** Runs one build at a time. Otherwise a slow build of older text could finish last and undo a newer one. */
export async function withLock<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  mkdirSync(dirname(file), { recursive: true });
  const deadline = performance.now() + PATIENCE_MS;
  while (performance.now() < deadline) {
    using lock = tryToTake(file);
    if (lock) return await work();
    await sleep(50);
  }
  throw new UserError("another build has been running for ten minutes", "stop it");
}
