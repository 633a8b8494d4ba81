import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import * as v from "valibot";
import { decodeText } from "../../common/decode.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import type { SnapshotPost } from "../../manifest/snapshot.ts";
import { databaseName, type PulledSnapshot, pulledSnapshotSchema } from "../publishing/snapshot.ts";
import type { Restoring } from "../store/backup/load.ts";
import type { Records } from "../store/store.ts";

export type Reconciled = { snapshot: "used" | "none" | "foreign" };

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
  { records, pauseDeliveries }: Restoring,
  madeAt: number,
  snapshot: PulledSnapshot | undefined,
): Promise<Reconciled> {
  const now = Date.now();
  const isOurs = snapshot?.database !== undefined && snapshot.database === (await databaseName(records));
  const offered = isOurs ? snapshot.posts.map(({ conversation: _, ...hint }) => hint) : [];
  const earlier = (await records.settings.get("restored"))?.hints ?? [];
  const hints = new Map(
    [...earlier, ...(await learnFrom(offered, records, now))].map((one) => [one.key, one]),
  );
  await records.settings.set("restored", {
    madeAt,
    at: now,
    comparedAt: null,
    hints: [...hints.values()],
    paused: await pauseDeliveries(),
  });
  return { snapshot: isOurs ? "used" : snapshot ? "foreign" : "none" };
}
