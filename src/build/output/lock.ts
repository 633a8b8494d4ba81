import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, UserError } from "../../common/errors.ts";

const PATIENCE_MS = 10 * 60_000;

function isHeld(file: string): boolean {
  try {
    const pid = Number(readFileSync(file, "utf8"));
    // Our own id in the file is that of a killed build: containers reuse them.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function tryToTake(file: string): boolean {
  // Linked into place, so that nobody can read it before it holds our id.
  const draft = `${file}.${process.pid}`;
  writeFileSync(draft, String(process.pid));
  try {
    linkSync(draft, file);
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    // A disk without hard links.
    writeFileSync(file, String(process.pid));
  } finally {
    rmSync(draft);
  }
  return true;
}

/** Runs one build at a time. Otherwise a slow build of older text could finish last and undo a newer one. */
export async function withLock<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  mkdirSync(dirname(file), { recursive: true });
  const deadline = Date.now() + PATIENCE_MS;
  while (!tryToTake(file)) {
    if (!isHeld(file)) rmSync(file, { force: true });
    else if (Date.now() < deadline) await sleep(50);
    else throw new UserError("another build has been running for ten minutes", `stop it, or delete ${file}`);
  }
  try {
    return await work();
  } finally {
    rmSync(file, { force: true });
  }
}
