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
  /** Every inbox that anything about a subject was meant for, or only those where a delivery is in one of these states. */
  inboxesOf(subject: string, states?: readonly DeliveryState[]): Promise<string[]>;
  /** Deliveries counted by activity and state, oldest first. Those of forwarded replies are left out. */
  tallies(): Promise<Tally[]>;
  /** Deliveries that wait or have failed, oldest first. */
  unreached(): Promise<Delivery[]>;
  /** The hosts at which something of the blog's own has been given up, or tried this often. One that is gone is not among them. */
  failingHosts(attempts: number): Promise<string[]>;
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
    async inboxesOf(subject, states) {
      const rows = await deliveries
        .select("inbox")
        .distinct()
        .where("subject", "=", subject)
        .$if(states !== undefined, (query) => query.where("state", "in", states ?? []))
        .execute();
      return rows.map((row) => row.inbox);
    },
    async tallies() {
      const columns = ["activity", "type", "activities.subject", "state"] as const;
      const rows = await deliveries
        .innerJoin("activities", "number", "activity")
        .select([...columns, count])
        .where("type", "!=", "Forward")
        .groupBy(columns)
        .orderBy("activity")
        .execute();
      return rows.map((row) => ({ ...row, count: Number(row.count) }));
    },
    async failingHosts(attempts) {
      const rows = await deliveries
        .innerJoin("activities", "number", "activity")
        .select("host")
        .distinct()
        .where("state", "in", ["waiting", "failed"])
        .where((eb) => eb("state", "=", "failed").or("attempts", ">=", attempts))
        .where("type", "not in", ["Forward", "Notice", "Reject"])
        .where("reason", "!=", "HTTP 410")
        .execute();
      return rows.map(({ host }) => host).sort();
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
