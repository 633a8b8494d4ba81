// A stamp is a random text that the store's writers replace, so that every process sees what is out of date.
import { randomUUID } from "node:crypto";
import { batches } from "./batches.ts";
import type { Database } from "./schema.ts";

/** The names, among the settings, of the stamp of any change, and of one that may show under any post. */
export const ANY_CHANGE = "conversationStamp";
export const SHARED_CHANGE = "sharedStamp";

export const stampNameOf = (post: string): string => `stamp ${post}`;

export const repliesStampOf = (post: string): string => `replies ${post}`;

/** Whether a change may show in the replies, or only in the numbers above them. */
type Reach = "replies" | "counts";

async function raise(db: Database, names: readonly string[]): Promise<void> {
  const value = JSON.stringify(`${randomUUID()} ${Date.now()}`);
  for (const batch of batches([ANY_CHANGE, ...names])) {
    await db
      .insertInto("settings")
      .values(batch.map((name) => ({ name, value })))
      .onConflict((conflict) => conflict.column("name").doUpdateSet({ value }))
      .execute();
  }
}

export function raiseAllStamps(db: Database): Promise<void> {
  return raise(db, [SHARED_CHANGE]);
}

/** For a change to the conversations under these object paths. With none, only the snapshot is made again. */
export async function raiseStamps(
  db: Database,
  objectPaths: readonly (string | null)[],
  reach: Reach = "replies",
): Promise<void> {
  const posts = [...new Set(objectPaths)].filter((post) => post !== null);
  for (const batch of batches(posts)) {
    // The conversation of a note also shows under the post that it answers, and a deleted post's under its successor.
    const showsElsewhere = db
      .selectFrom("posts")
      .select("objectPath")
      .where("objectPath", "in", batch)
      .where((eb) => eb("addressing", "is not", null).or("deletedAt", "is not", null));
    if (await showsElsewhere.executeTakeFirst()) return raiseAllStamps(db);
  }
  return raise(db, [...posts.map(stampNameOf), ...(reach === "replies" ? posts.map(repliesStampOf) : [])]);
}

/** For rows that were changed or removed. With no rows, nothing has changed. */
export async function raiseStampsOfRows(
  db: Database,
  rows: readonly { post: string | null }[],
  reach?: Reach,
): Promise<void> {
  if (rows.length > 0)
    await raiseStamps(
      db,
      rows.map(({ post }) => post),
      reach,
    );
}
