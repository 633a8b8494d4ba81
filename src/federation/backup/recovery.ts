// A small record beside the database of what cannot be taken back: which ids posts went out under, and which
// replies still stand. When the database is lost and an older one is put back, this tells what happened since.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import * as v from "valibot";
import { shortHash } from "../../common/hash.ts";
import { writeWhole } from "../../common/write-whole.ts";
import type { Folders } from "../../config/folders.ts";
import { type Recovery, recoverySchema, type Snapshot } from "../../manifest/snapshot.ts";
import { databaseName, snapshotStamp } from "../publishing/snapshot.ts";
import { type Repeating, repeat } from "../repeat.ts";
import { batches } from "../store/batches.ts";
import { conversationsChangedAt } from "../store/settings.ts";
import type { Records } from "../store/store.ts";
import { MINUTE, SECOND } from "../time.ts";
import { giveWay } from "../turns.ts";

/** Even with no change, so that its time shows that it is newer than a backup. */
const REWRITE_AFTER = 10 * MINUTE;

/** After writing, the server rests for so many times as long, so that a flood of replies does not keep it busy. */
const REST_FACTOR = 50;

/** Nothing if there is none that can be read, or if it is of another database. */
export async function readRecovery(folders: Folders, records: Records): Promise<Recovery | undefined> {
  const found = await readFile(folders.recovery, "utf8")
    .then((text) => v.parse(recoverySchema, JSON.parse(text)))
    .catch(() => undefined);
  return found?.database === (await databaseName(records)) ? found : undefined;
}

/** It makes no folder: on PostgreSQL a server may have no disk that lasts. */
export async function saveRecovery(
  folders: Folders,
  records: Records,
  ids: () => Promise<Snapshot>,
): Promise<void> {
  const database = await databaseName(records);
  if (!database || !existsSync(folders.data)) return;
  const changedAt = (await conversationsChangedAt(records.settings)) ?? 0;
  const isBlocked = await records.blocks.matcher();
  const replies: string[] = [];
  for (const some of batches(await records.replies.outlines({ whose: "all" }))) {
    for (const { id, hiddenAt, actor, handle } of some)
      if (hiddenAt === null && !isBlocked(actor, handle)) replies.push(shortHash(id));
    await giveWay();
  }
  const recovery: Recovery = {
    database,
    writtenAt: Date.now(),
    changedAt,
    posts: (await ids()).posts,
    replies,
  };
  await writeWhole(folders.recovery, JSON.stringify(recovery), 0o600);
}

export function keepRecoveryCurrent(
  folders: Folders,
  records: Records,
  ids: () => Promise<Snapshot>,
): Pick<Repeating, "stop"> {
  let saved: string | undefined;
  let [restsUntil, dueAt] = [0, 0];
  const saving = repeat("Saving data/recovery.json", SECOND / 2, async () => {
    const start = performance.now();
    const stamp = await snapshotStamp(records);
    if (start < (stamp === saved ? dueAt : restsUntil)) return;
    await saveRecovery(folders, records, ids);
    const end = performance.now();
    [saved, restsUntil, dueAt] = [
      stamp,
      end + Math.min((end - start) * REST_FACTOR, MINUTE),
      end + REWRITE_AFTER,
    ];
  });
  return {
    async stop() {
      await saving.stop();
      await saveRecovery(folders, records, ids).catch(() => undefined);
    },
  };
}
