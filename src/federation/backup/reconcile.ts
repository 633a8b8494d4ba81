import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import * as v from "valibot";
import { decodeText } from "../../common/decode.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import type { Folders } from "../../config/folders.ts";
import type { SnapshotPost } from "../../manifest/snapshot.ts";
import { log } from "../logging.ts";
import { databaseName, type PulledSnapshot, pulledSnapshotSchema } from "../publishing/snapshot.ts";
import { conversationsChangedAt } from "../store/settings.ts";
import type { Records, Store } from "../store/store.ts";
import { readRecovery } from "./recovery.ts";
import { checkRestoredReplies, type RestoredReplies } from "./restored-replies.ts";

export type Reconciled = { snapshot: "used" | "none" | "foreign"; replies: RestoredReplies };

export async function readPulledSnapshot(file: string): Promise<PulledSnapshot | undefined> {
  if (!existsSync(file)) return undefined;
  try {
    return v.parse(pulledSnapshotSchema, JSON.parse(decodeText(await readFile(file)).text));
  } catch (error) {
    throw new UserError(
      `data/snapshot.json cannot be read: ${messageOf(error)}`,
      "it may know ids that the backup lacks, so put a sound copy there, or else delete it; nothing was changed",
    );
  }
}

/** Gives the hints that say more than the ledger. The snapshot may as well be older than the backup. */
async function learnFrom(
  hints: readonly SnapshotPost[],
  { ledger, queue, settings }: Records,
  now: number,
): Promise<SnapshotPost[]> {
  const entries = await ledger.all();
  const byId = new Map(entries.map((entry) => [entry.objectPath, entry]));
  const live = new Map(entries.filter((one) => one.deletedAt === null).map((one) => [one.firstKey, one]));
  for (const hint of hints) {
    const entry = live.get(hint.firstKey);
    if (entry?.objectPath === hint.objectPath) {
      const former = hint.paths.filter((path) => !entry.paths.includes(path));
      if (former.length > 0) await ledger.save({ ...entry, paths: [...former, ...entry.paths] });
    } else if (entry?.announcedAt && !byId.has(hint.objectPath)) {
      // A post gets another id only once its Delete has been queued.
      await ledger.save({ ...entry, deletedAt: now });
      await queue.cancel("subject", entry.objectPath);
      const pins = (await settings.get("pins")) ?? [];
      await settings.set(
        "pins",
        pins.filter((path) => path !== entry.objectPath),
      );
    }
  }
  return hints.filter((hint) => byId.get(hint.objectPath)?.key !== hint.key);
}

/** Prepares a restored database for what happened after its backup; `publishing/restored.ts` does the rest. */
export async function reconcile(
  records: Records,
  { madeAt, snapshot: pulled }: { madeAt: number; snapshot: PulledSnapshot | undefined },
  folders: Folders,
): Promise<Reconciled> {
  const { settings } = records;
  const now = Date.now();
  const isOurs = pulled?.database !== undefined && pulled.database === (await databaseName(records));
  const snapshot = isOurs ? pulled : undefined;
  const recovery = await readRecovery(folders, records);
  const isLater = recovery && recovery.changedAt >= Date.parse(snapshot?.changedAt ?? "1970");
  const offered = ((isLater ? recovery : snapshot)?.posts ?? []).map(({ conversation: _, ...hint }) => hint);
  const earlier = (await settings.get("restored"))?.hints ?? [];
  const learnt = await learnFrom(offered, records, now);
  const isKnown = (old: SnapshotPost): boolean =>
    learnt.some(({ key, objectPath }) => key === old.key || objectPath === old.objectPath);
  await settings.set("restored", {
    madeAt,
    at: now,
    comparedAt: null,
    hints: [...earlier.filter((old) => !isKnown(old)), ...learnt],
    paused: await records.queue.pause("restored from a backup; waits for a build that has the post"),
    hasLaterRecord: isLater && recovery.writtenAt > madeAt,
  });
  await settings.set("copy", "unproven");
  const replies = await checkRestoredReplies(records, { madeAt, recovery, snapshot });
  await records.noteRestore();
  return { snapshot: isOurs ? "used" : pulled ? "foreign" : "none", replies };
}

/** An older database may also have been put back as a file, or by the database's own tools. */
export async function reconcileIfRolledBack(store: Store, folders: Folders): Promise<void> {
  const recovery = await readRecovery(folders, store);
  const madeAt = (await conversationsChangedAt(store.settings)) ?? 0;
  if (!recovery || recovery.changedAt <= madeAt) return;
  await store.transaction((records) => reconcile(records, { madeAt, snapshot: undefined }, folders));
  log.warn("The database is older than one that was in use here, and is treated as a restored backup");
}
