import type { Database } from "../schema.ts";
import { raiseAllStamps } from "../stamps.ts";

const KEPT = ["actor", "activity", "kind", "source", "published", "receivedAt"] as const;

/** Gives a post that has come back under a new id what its old one had. Quotes stay: they show the deleted post. */
export async function moveConversation(db: Database, from: string, to: string): Promise<void> {
  await db.updateTable("replies").set({ post: to }).where("post", "=", from).execute();
  await db.updateTable("replies").set({ inReplyTo: to }).where("inReplyTo", "=", from).execute();
  const reactions = db.selectFrom("reactions").where("post", "=", from);
  await db
    .insertInto("reactions")
    .columns([...KEPT, "post"])
    .expression(reactions.select((eb) => [...KEPT, eb.val(to).as("post")]))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await db.deleteFrom("reactions").where("post", "=", from).execute();

  const notes = db
    .selectFrom("posts")
    .select(["objectPath", "addressing"])
    .where("addressing", "like", `%${from}%`);
  for (const { objectPath, addressing } of await notes.execute()) {
    const parsed = JSON.parse(String(addressing));
    if (parsed.inReplyTo !== from) continue;
    const moved = JSON.stringify({ ...parsed, inReplyTo: to });
    await db.updateTable("posts").set({ addressing: moved }).where("objectPath", "=", objectPath).execute();
  }
  await raiseAllStamps(db);
}
