import type { SelectQueryBuilder } from "kysely";
import { batches } from "./batches.ts";
import type { Scheduler } from "./scheduler.ts";
import type { ActivityType, ChannelName, Database, Delivery, DeliveryState, Tables } from "./schema.ts";

export type Outgoing = { type: ActivityType; subject: string; body: string };
export type DueDelivery = Omit<Delivery, "channel" | "state" | "dueAt" | "reason">;
export type Outcome = Pick<Delivery, "state" | "dueAt" | "reason">;
export type Attempted = { delivery: DueDelivery; outcome: Outcome; remoteRef?: string };

type Only = { subject?: string; host?: string };

/** Of one channel. It neither sees nor changes the rows of another. */
export type Queue = {
  /** Stores the body once, and a small row for each inbox. Call it in a transaction. */
  enqueue(activity: Outgoing, inboxes: readonly string[], now: number): Promise<void>;
  /** Sends a stored activity to more inboxes. */
  address(activity: number, subject: string, inboxes: readonly string[], now: number): Promise<void>;
  /** For each subject and inbox only the earliest, so that nothing overtakes. Hosts take turns. */
  due(now: number, limit: number, hosts?: readonly string[]): Promise<DueDelivery[]>;
  dueHosts(now: number): Promise<string[]>;
  bodyOf(activity: number): Promise<string>;
  record(attempts: readonly Attempted[], now: number): Promise<void>;
  /** Cancels the waiting deliveries about a subject, or for an inbox. A Delete or a Revoke is never cancelled. */
  cancel(by: "subject" | "inbox", ...values: string[]): Promise<void>;
  /** The same for an inbox, and what has failed there can no longer be retried. */
  abandon(...inboxes: string[]): Promise<void>;
  /** The same for a subject, whose texts are not kept either. */
  erase(subject: string): Promise<void>;
  /**
   * Makes what waits due now, and starts over with what has failed. Of the failed, only the last activity
   * about a subject is taken, and the Create of a post that still stands. Gives the number of deliveries.
   */
  retry(only: Only, now: number): Promise<number>;
  /** The Creates that `retry` would start over with. */
  failedCreates(only: Only): Promise<Pick<Delivery, "activity" | "subject">[]>;
  /** Stops what waits about each post that is not deleted, until `retry`. Gives those posts. */
  pause(reason: string): Promise<string[]>;
  rewrite(activity: number, body: string): Promise<void>;
};

/** These share their post's subject, to stay in order, but do not replace what was said of the post. */
export const PIN_TYPES: ActivityType[] = ["Add", "Remove"];

/** A Reject is cancelled by subject, since a later Accept replaces it, but not when its inbox is given up. */
const NEVER_WITHDRAWN: Record<"subject" | "inbox", ActivityType[]> = {
  subject: ["Delete", "Revoke"],
  inbox: ["Delete", "Revoke", "Reject"],
};

const NEVER = Date.UTC(3000, 0);

/** PostgreSQL cannot index much more, and one such inbox must not fail a publication for all the others. */
const MAX_LANE_BYTES = 2600;

/** A server that refused such a Create lacks the post, whatever became of later Updates. */
export function standingCreates(
  db: Database,
  channel: ChannelName,
): SelectQueryBuilder<Tables, "activities", { number: number }> {
  const deleted = db.selectFrom("posts").select("objectPath").where("deletedAt", "is not", null);
  const activities = db.selectFrom("activities").where("channel", "=", channel);
  return activities
    .select("number")
    .where("type", "=", "Create")
    .where("subject", "not in", deleted)
    .where("subject", "not in", activities.select("subject").where("type", "=", "Delete"));
}

export function queue(db: Database, scheduler: Scheduler, channel: ChannelName): Queue {
  const activities = db.selectFrom("activities").where("channel", "=", channel);
  const updating = db.updateTable("deliveries").where("channel", "=", channel);
  // As an expression, or SQLite would go by the index of states and read the whole queue for each result.
  const waiting = updating.where((eb) => eb(eb.fn("lower", ["state"]), "=", "waiting"));

  const address: Queue["address"] = async (activity, subject, inboxes, now) => {
    const shared = { channel, activity, subject, state: "waiting", attempts: 0, dueAt: now } as const;
    const usable = inboxes.filter((inbox) => Buffer.byteLength(subject + inbox) <= MAX_LANE_BYTES);
    for (const batch of batches(usable)) {
      const rows = batch.map((inbox) => ({ ...shared, inbox, host: new URL(inbox).host }));
      await db
        .insertInto("deliveries")
        .values(rows)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      await scheduler.offer(
        db,
        "deliveries",
        rows.map((row) => row.host),
      );
    }
  };

  const firstInLane = db
    .selectFrom("deliveries as next")
    .where("channel", "=", channel)
    .where("state", "=", "waiting")
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom("deliveries as earlier")
            .select("earlier.activity")
            .where("earlier.channel", "=", channel)
            .whereRef("earlier.subject", "=", "next.subject")
            .whereRef("earlier.inbox", "=", "next.inbox")
            .where("earlier.state", "=", "waiting")
            .whereRef("earlier.activity", "<", "next.activity"),
        ),
      ),
    );

  async function withdraw(
    by: "subject" | "inbox",
    values: readonly string[],
    states: DeliveryState[],
  ): Promise<void> {
    for (const batch of batches(values)) {
      await updating
        .set({ state: "cancelled" })
        .where("state", "in", states)
        .where(by, "in", batch)
        .where(({ not, exists, selectFrom }) =>
          not(
            exists(
              selectFrom("activities")
                .select("number")
                .whereRef("number", "=", "deliveries.activity")
                .where("type", "in", NEVER_WITHDRAWN[by]),
            ),
          ),
        )
        .execute();
    }
  }

  return {
    address,
    async enqueue(activity, inboxes, now) {
      if (inboxes.length === 0) return;
      // Numbers are shared by all channels.
      const { last } = await db
        .selectFrom("activities")
        .select((eb) => eb.fn.max("number").as("last"))
        .executeTakeFirstOrThrow();
      const number = Number(last ?? 0) + 1;
      await db
        .insertInto("activities")
        .values({ ...activity, channel, number, inboxes: inboxes.length, createdAt: now })
        .execute();
      await address(number, activity.subject, inboxes, now);
    },
    async due(now, limit, hosts) {
      if (hosts?.length === 0) return [];
      return (hosts ? firstInLane.where("host", "in", hosts) : firstInLane)
        .select(["activity", "inbox", "host", "subject", "attempts", "firstAttemptAt"])
        .where("dueAt", "<=", now)
        .orderBy((eb) => eb.fn.agg("row_number").over((rows) => rows.partitionBy("host").orderBy("activity")))
        .limit(limit)
        .execute();
    },
    async dueHosts(now) {
      const rows = await firstInLane.select("host").distinct().where("dueAt", "<=", now).execute();
      return rows.map((row) => row.host);
    },
    async bodyOf(activity) {
      const row = activities.select("body").where("number", "=", activity);
      return (await row.executeTakeFirstOrThrow()).body;
    },
    async record(attempts, now) {
      for (const { delivery, remoteRef } of attempts) {
        if (remoteRef === undefined) continue;
        await db
          .updateTable("announcements")
          .set({ remoteRef })
          .where("post", "=", delivery.subject)
          .where("channel", "=", channel)
          .execute();
      }
      // Most attempts have the same outcome, so each group is stored with one statement.
      const alike = Map.groupBy(attempts, ({ delivery, outcome }) =>
        [delivery.activity, outcome.state, outcome.dueAt, outcome.reason].join(),
      );
      for (const group of alike.values()) {
        const [{ delivery, outcome }] = group as [Attempted];
        for (const inboxes of batches(group.map((attempt) => attempt.delivery.inbox))) {
          await waiting
            .set((eb) => ({
              ...outcome,
              attempts: eb("attempts", "+", 1),
              firstAttemptAt: eb.fn.coalesce("firstAttemptAt", eb.val(now)),
            }))
            .where("activity", "=", delivery.activity)
            .where("inbox", "in", inboxes)
            .execute();
        }
      }
    },
    cancel: (by, ...values) => withdraw(by, values, ["waiting"]),
    abandon: (...inboxes) => withdraw("inbox", inboxes, ["waiting", "failed"]),
    async erase(subject) {
      const sent = db
        .selectFrom("deliveries")
        .select("activity")
        .where("channel", "=", channel)
        .where("subject", "=", subject);
      await withdraw("subject", [subject], ["waiting", "failed"]);
      await db
        .updateTable("activities")
        .set({ body: "" })
        .where("number", "in", sent)
        .where("type", "not in", NEVER_WITHDRAWN.subject)
        .execute();
    },
    failedCreates: ({ subject, host }) =>
      db
        .selectFrom("deliveries")
        .where("channel", "=", channel)
        .select(["activity", "subject"])
        .distinct()
        .where((eb) => eb.and({ state: "failed", subject, host }))
        .where("activity", "in", standingCreates(db, channel))
        .execute(),
    async pause(reason) {
      const live = db.selectFrom("posts").select("objectPath").where("deletedAt", "is", null);
      const paused = await waiting
        .set({ dueAt: NEVER, reason })
        .where("subject", "in", live)
        .returning("subject")
        .execute();
      return [...new Set(paused.map(({ subject }) => subject))];
    },
    async rewrite(activity, body) {
      await db
        .updateTable("activities")
        .set({ body })
        .where("channel", "=", channel)
        .where("number", "=", activity)
        .execute();
    },
    async retry({ subject, host }, now) {
      const chosen = updating
        .$if(subject !== undefined, (query) => query.where("subject", "=", subject ?? ""))
        .$if(host !== undefined, (query) => query.where("host", "=", host ?? ""));
      const lastOfEach = activities
        .select((eb) => eb.fn.max("number").as("last"))
        .groupBy((eb) => [
          "subject",
          eb.case().when("type", "in", PIN_TYPES).then(eb.lit(1)).else(eb.lit(0)).end(),
        ]);
      const hastened = await chosen.set({ dueAt: now }).where("state", "=", "waiting").executeTakeFirst();
      const revived = await chosen
        .set({ state: "waiting", dueAt: now, attempts: 0, firstAttemptAt: null })
        .where("state", "=", "failed")
        // Readers may no longer see the reply.
        .where("activity", "not in", activities.select("number").where("type", "=", "Forward"))
        .where((eb) => eb("activity", "in", lastOfEach).or("activity", "in", standingCreates(db, channel)))
        .executeTakeFirst();
      return Number(hastened.numUpdatedRows) + Number(revived.numUpdatedRows);
    },
  };
}
