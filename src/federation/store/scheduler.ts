import type { Database } from "./schema.ts";

export type WorkKind = "deliveries" | "lookups";

/** The hosts that one worker serves. No other worker deals with them meanwhile. */
export type Share = {
  /** Gives its hosts, up to `limit`, or nothing if all are its own. */
  hosts(limit: number): Promise<string[] | undefined>;
  /** Gives up all but these. It never fails: what cannot be given back runs out by itself. */
  keepOnly(hosts: Iterable<string>): Promise<void>;
};

/** Divides the work among workers, a host at a time. What is to be done stands in the tables, not in a job. */
export type Scheduler = {
  /** Says that there is work for these hosts, as part of the transaction that `db` is in. */
  offer(db: Database, kind: WorkKind, hosts: readonly string[]): Promise<void>;
  /** `hostsWithWork` is asked again and again, so that a job that is missing is made anew. */
  share(kind: WorkKind, hostsWithWork: () => Promise<string[]>): Share;
  close(): Promise<void>;
};

const nothing = (): Promise<undefined> => Promise.resolve(undefined);

/** SQLite has one worker, and so nothing to divide. */
export const ONE_WORKER: Scheduler = {
  offer: nothing,
  share: () => ({ hosts: nothing, keepOnly: nothing }),
  close: nothing,
};
