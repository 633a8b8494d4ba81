import { CompiledQuery } from "kysely";
import type pg from "pg";
import { PgBoss, type Queue } from "pg-boss";
import { SECOND } from "../../time.ts";
import type { Scheduler, Share, WorkKind } from "../scheduler.ts";
import type { Database } from "../schema.ts";

const KINDS: WorkKind[] = ["deliveries", "lookups"];
const RENEW_AFTER = 3 * SECOND;

/** Small enough that other workers get some of a large audience. */
const JOBS_PER_FETCH = 500;

const QUEUE: Omit<Queue, "name"> = {
  // One job for each host, waiting or being worked on.
  policy: "exclusive",
  // How long a killed worker keeps its hosts.
  heartbeatSeconds: 15,
  expireInSeconds: 12 * 3600,
  // The rows say when to try again.
  retryLimit: 0,
  deleteAfterSeconds: 60,
};

function offer(boss: PgBoss, db: Database, kind: WorkKind, hosts: readonly string[]): Promise<unknown> {
  const jobs = [...new Set(hosts)].map((host) => ({ singletonKey: host, data: { host } }));
  const executeSql = (text: string, values?: unknown[]): Promise<{ rows: unknown[] }> =>
    db.executeQuery(CompiledQuery.raw(text, values));
  return boss.insert(kind, jobs, { db: { executeSql } });
}

function share(boss: PgBoss, db: Database, kind: WorkKind, hostsWithWork: () => Promise<string[]>): Share {
  const jobOfHost = new Map<string, string>();
  let renewedAt = Number.NEGATIVE_INFINITY;
  let beating: NodeJS.Timeout | undefined;

  async function touch(ids: string[]): Promise<boolean> {
    return ids.length === 0 || (await boss.touch(kind, ids)).affected === ids.length;
  }

  async function renew(): Promise<void> {
    const startedAt = performance.now();
    if (!(await touch([...jobOfHost.values()]))) {
      for (const [host, id] of jobOfHost) if (!(await touch([id]))) jobOfHost.delete(host);
    }
    // Ends the jobs of workers that have fallen silent, and clears away ended ones.
    await boss.supervise(kind);
    renewedAt = startedAt;
  }

  return {
    async hosts(limit) {
      if (performance.now() - renewedAt > RENEW_AFTER) await renew();
      const batchSize = Math.min(limit - jobOfHost.size, JOBS_PER_FETCH);
      const others = batchSize > 0 ? (await hostsWithWork()).filter((host) => !jobOfHost.has(host)) : [];
      if (others.length > 0) {
        // Under the write lock, or it could deadlock with a publication that offers the same hosts.
        await db.transaction().execute((tx) => offer(boss, tx, kind, others));
        for (const { id, data } of await boss.fetch<{ host: string }>(kind, { batchSize })) {
          jobOfHost.set(data.host, id);
        }
      }
      // A worker that waits long for the write lock is alive all the same, and has results to store.
      beating ??= setInterval(
        () => touch([...jobOfHost.values()]).catch(() => undefined),
        RENEW_AFTER,
      ).unref();
      return [...jobOfHost.keys()];
    },
    async keepOnly(hosts) {
      const kept = new Set(hosts);
      const done = [...jobOfHost].filter(([host]) => !kept.has(host));
      // Forgotten first: if the answer is lost, the jobs may be gone all the same.
      for (const [host] of done) jobOfHost.delete(host);
      if (jobOfHost.size === 0) {
        clearInterval(beating);
        beating = undefined;
      }
      const ids = done.map(([, id]) => id);
      if (ids.length > 0) await boss.deleteJob(kind, ids).catch(() => undefined);
    },
  };
}

/** Starts pg-boss on our own pool, making and migrating its schema as needed. */
export async function bossJobs(pool: pg.Pool, db: Database): Promise<Scheduler> {
  const boss = new PgBoss({
    db: { executeSql: (text, values) => pool.query(text, values) },
    schema: "postrider_jobs",
    schedule: false,
    // Workers do it as they renew their jobs, and other processes need not.
    supervise: false,
    registerInstance: false,
    monitorIntervalSeconds: 5,
    maintenanceIntervalSeconds: 300,
  });
  // Only its refresh of a cache runs unasked, and the outage that fails it is reported by all else.
  boss.on("error", () => undefined);
  const close = (): Promise<void> => boss.stop({ graceful: false });
  try {
    await boss.start();
    for (const kind of KINDS) await boss.createQueue(kind, QUEUE);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    offer: async (tx, kind, hosts) => void (await offer(boss, tx, kind, hosts)),
    share: (kind, hostsWithWork) => share(boss, db, kind, hostsWithWork),
    close,
  };
}
