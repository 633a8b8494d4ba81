import { existsSync } from "node:fs";
import { UserError } from "../../common/errors.ts";
import type { Folders } from "../../config/folders.ts";
import { log } from "../logging.ts";
import type { Publisher } from "../publishing/publish.ts";
import { snapshotStamp, withConversations } from "../publishing/snapshot.ts";
import type { Watcher } from "../publishing/watcher.ts";
import { type Repeating, repeat } from "../repeat.ts";
import { SECOND } from "../time.ts";
import { saveSnapshot } from "./save.ts";

/** A change is pulled once it has stood for one pause, so that a burst of likes makes one build. */
const PAUSE = SECOND;
const LONGEST_WAIT = 20 * SECOND;

/** Pulls from the server's own database now, and again whenever a page would change. */
export async function keepSnapshotCurrent(
  { identity, store }: Publisher,
  watcher: Watcher,
  folders: Folders,
): Promise<Repeating> {
  const firstTry = Promise.withResolvers<void>();
  let seen: string | undefined;
  let pulled: string | undefined;
  let dueAt = 0;
  let hasFailed = false;

  async function pullIfDue(): Promise<void> {
    const stamp = await snapshotStamp(store);
    if (!existsSync(folders.snapshot)) pulled = undefined;
    const isQuiet = stamp === seen;
    seen = stamp;
    if (stamp === pulled) dueAt = Date.now() + LONGEST_WAIT;
    if (stamp === pulled || ((hasFailed || !isQuiet) && Date.now() < dueAt)) return;
    dueAt = Date.now() + LONGEST_WAIT;

    const snapshot = await withConversations(
      (await watcher.freshBuildIndex()).snapshot,
      store,
      identity.config,
    );
    await saveSnapshot(folders, { snapshot, picture: store.media.bytesOf }, true);
    pulled = stamp;
    hasFailed = false;
  }

  function report(error: unknown): void {
    const fix = error instanceof UserError ? ` (${error.fix})` : "";
    if (!hasFailed) log.error("Pages will lack new replies: {error}{fix}", { error, fix });
    hasFailed = true;
  }

  const pulling = repeat("Pulling", PAUSE, () => pullIfDue().catch(report).finally(firstTry.resolve));
  await firstTry.promise;
  return pulling;
}
