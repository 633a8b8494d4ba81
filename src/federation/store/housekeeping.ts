import { DAY } from "../time.ts";
import { keyValueStore } from "./key-values.ts";
import { mediaRecords } from "./media.ts";
import { PIN_TYPES, standingCreates } from "./queue.ts";
import type { ChannelName, Database } from "./schema.ts";

export const KEPT_FOR = 30 * DAY;

/**
 * Of a post or the profile there stay the last activity, which `status` shows and `retry` sends, a Create that
 * failed, and one row for each inbox that was ever told, which a Delete must reach. Of answers to others nothing stays.
 */
async function pruneQueue(db: Database, channel: ChannelName, before: number): Promise<void> {
  const activities = db.selectFrom("activities").where("channel", "=", channel);
  const deliveries = db.selectFrom("deliveries").where("channel", "=", channel);
  const highest = activities.select((eb) => eb.fn.max("number").as("last"));
  const lastOfOurs = highest
    .where("subject", "like", "/%")
    .groupBy((eb) => [
      "subject",
      eb.case().when("type", "in", PIN_TYPES).then(eb.lit(1)).else(eb.lit(0)).end(),
    ]);
  const settled = activities
    .select("number")
    .where("createdAt", "<", before)
    .where("subject", "not in", deliveries.select("subject").where("state", "=", "waiting"));

  await db
    .deleteFrom("deliveries")
    .where("activity", "in", settled.where("number", "not in", lastOfOurs))
    .where((eb) => eb("state", "!=", "failed").or("activity", "not in", standingCreates(db, channel)))
    .where((eb) =>
      eb("subject", "not like", "/%").or(
        eb.exists(
          eb
            .selectFrom("deliveries as later")
            .select("later.activity")
            .where("later.channel", "=", channel)
            .whereRef("later.subject", "=", "deliveries.subject")
            .whereRef("later.inbox", "=", "deliveries.inbox")
            .whereRef("later.activity", ">", "deliveries.activity"),
        ),
      ),
    )
    .execute();
  await db
    .deleteFrom("activities")
    .where("number", "in", settled)
    // The next number is taken from it.
    .where("number", "not in", highest)
    .where(({ not, exists, selectFrom }) =>
      not(exists(selectFrom("deliveries").select("activity").whereRef("activity", "=", "activities.number"))),
    )
    .execute();
  const retryable = deliveries
    .select("activity")
    .where("state", "=", "failed")
    .where((eb) => eb("activity", "in", lastOfOurs).or("activity", "in", standingCreates(db, channel)));
  await db
    .updateTable("activities")
    .set({ body: "" })
    .where("number", "in", settled)
    .where("number", "not in", retryable)
    .where("body", "!=", "")
    .execute();
}

async function prunePeople(db: Database, before: number): Promise<void> {
  let idle = db.deleteFrom("people").where("fetchedAt", "<", before);
  for (const table of ["replies", "reactions", "quotes", "reports", "features", "followers"] as const) {
    idle = idle.where("actor", "not in", db.selectFrom(table).select("actor"));
  }
  const { media } = mediaRecords(db);
  for (const { actor } of await idle.returning("actor").execute()) await media.want(actor, []);
}

/** Removes what nothing needs any longer. Call it in a transaction. */
export async function keepHouse(db: Database, now: number): Promise<void> {
  const before = now - KEPT_FOR;
  for (const { channel } of await db.selectFrom("activities").select("channel").distinct().execute())
    await pruneQueue(db, channel, before);
  await db.deleteFrom("reports").where("dismissedAt", "<", before).execute();
  await db.deleteFrom("forwards").where("receivedAt", "<", before).where("sentAt", "is", null).execute();
  await prunePeople(db, before);
  for (const table of ["withdrawals", "logins"] as const) {
    await db.deleteFrom(table).where("expiresAt", "<=", now).execute();
  }
  await keyValueStore(db).removeExpired();
}
