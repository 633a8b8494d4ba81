import { compareText } from "../../common/text.ts";
import { PIN_TYPES, standingCreates } from "./queue.ts";
import type { ActivityType, ChannelName, Database, Delivery, DeliveryState } from "./schema.ts";

export type Tally = {
  activity: number;
  type: ActivityType;
  subject: string;
  state: DeliveryState;
  count: number;
};

/** What was sent on one channel, and how far it came. */
export type History = {
  countSince(time: number): Promise<Partial<Record<ActivityType, number>>>;
  /** Every inbox that anything about a subject was meant for. */
  inboxesOf(subject: string): Promise<string[]>;
  /** Deliveries counted by activity and state, oldest first. */
  tallies(): Promise<Tally[]>;
  /** Deliveries that wait or have failed, oldest first. */
  unreached(): Promise<Delivery[]>;
  /** Of those that have failed, the Creates of posts that still stand. */
  failedCreates(): Promise<Delivery[]>;
  /**
   * The deliveries of the last activity about a subject, by host. A pin counts only if there is nothing else,
   * and a Create that failed takes the place of what came after it.
   */
  lastAbout(subject: string): Promise<Delivery[]>;
};

export function history(db: Database, channel: ChannelName): History {
  const count = db.fn.countAll().as("count");
  const deliveries = db.selectFrom("deliveries").where("deliveries.channel", "=", channel);
  const failedCreates = deliveries
    .selectAll()
    .where("state", "=", "failed")
    .where("activity", "in", standingCreates(db, channel));
  return {
    async countSince(time) {
      const recent = db.selectFrom("activities").where("channel", "=", channel).where("createdAt", ">", time);
      const rows = await recent.select(["type", count]).groupBy("type").execute();
      return Object.fromEntries(rows.map((row) => [row.type, Number(row.count)]));
    },
    async inboxesOf(subject) {
      const rows = await deliveries.select("inbox").distinct().where("subject", "=", subject).execute();
      return rows.map((row) => row.inbox);
    },
    async tallies() {
      const columns = ["activity", "type", "activities.subject", "state"] as const;
      const rows = await deliveries
        .innerJoin("activities", "number", "activity")
        .select([...columns, count])
        .groupBy(columns)
        .orderBy("activity")
        .execute();
      return rows.map((row) => ({ ...row, count: Number(row.count) }));
    },
    failedCreates: () => failedCreates.execute(),
    async lastAbout(subject) {
      const last = deliveries
        .innerJoin("activities", "number", "activity")
        .select("activity")
        .where("deliveries.subject", "=", subject)
        .orderBy((eb) => eb("type", "in", PIN_TYPES))
        .orderBy("activity", "desc")
        .limit(1);
      const rows = [
        ...(await deliveries.selectAll().where("activity", "=", last).execute()),
        ...(await failedCreates.where("subject", "=", subject).execute()),
      ];
      const byInbox = new Map(rows.map((row) => [row.inbox, row]));
      return [...byInbox.values()].sort(
        (a, b) => compareText(a.host, b.host) || compareText(a.inbox, b.inbox),
      );
    },
    unreached: () =>
      deliveries.selectAll().where("state", "in", ["waiting", "failed"]).orderBy("activity").execute(),
  };
}
