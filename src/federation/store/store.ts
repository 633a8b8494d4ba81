import { existsSync } from "node:fs";
import { join } from "node:path";
import { CamelCasePlugin, Kysely } from "kysely";
import { messageOf, UserError } from "../../common/errors.ts";
import { type ConversationRecords, conversationRecords } from "./conversation/records.ts";
import { type FollowerStore, followerStore } from "./followers.ts";
import { type History, history } from "./history.ts";
import { keepHouse } from "./housekeeping.ts";
import { type KeyValueStore, keyValueStore } from "./key-values.ts";
import { type LedgerStore, ledgerStore } from "./ledger.ts";
import { type LookupStore, lookupStore } from "./lookups.ts";
import { type MediaRecords, mediaRecords } from "./media.ts";
import { migrate } from "./migrations.ts";
import { type ModerationRecords, moderationRecords } from "./moderation/records.ts";
import { guardPresence, type Presence } from "./presence.ts";
import { type Queue, queue } from "./queue.ts";
import { ONE_WORKER, type Scheduler } from "./scheduler.ts";
import { ACTIVITYPUB, type ChannelName, type Database } from "./schema.ts";
import { type SettingsStore, settingsStore } from "./settings.ts";
import { sqliteDialect, useWriteAheadLog } from "./sqlite.ts";
import { prepareSqliteFile } from "./sqlite-file.ts";

export const DATABASE_FILE = "postrider.sqlite";

const IN_MEMORY = ":memory:";

/** What each channel has of its own. The posts of the ledger are shared, and their announcements are not. */
export type ChannelRecords = { ledger: LedgerStore; queue: Queue; history: History };

/** Its own `ledger`, `queue` and `history` are those of ActivityPub. */
export type Records = ChannelRecords &
  ConversationRecords &
  ModerationRecords &
  MediaRecords & {
    settings: SettingsStore;
    on(channel: ChannelName): ChannelRecords;
    lookups: LookupStore;
    followers: FollowerStore;
    keyValues: KeyValueStore;
    keepHouse(now: number): Promise<void>;
  };

export type Store = Records & {
  /** All or nothing, and one at a time across processes. Inside, use only the records it gives. */
  transaction<Result>(work: (records: Records) => Promise<Result>): Promise<Result>;
  share: Scheduler["share"];
  presence: Presence;
  close(): Promise<void>;
};

export function recordsOf(db: Database, scheduler: Scheduler): Records {
  const on = (channel: ChannelName): ChannelRecords => ({
    ledger: ledgerStore(db, channel),
    queue: queue(db, scheduler, channel),
    history: history(db, channel),
  });
  return {
    on,
    ...on(ACTIVITYPUB),
    ...conversationRecords(db),
    ...moderationRecords(db),
    ...mediaRecords(db),
    settings: settingsStore(db),
    lookups: lookupStore(db),
    followers: followerStore(db),
    keyValues: keyValueStore(db),
    keepHouse: (now) => keepHouse(db, now),
  };
}

function storeOf(unguarded: Database, scheduler: Scheduler, file?: string): Store {
  const guard = guardPresence(unguarded, file);
  const db = unguarded.withPlugin(guard.plugin);
  return {
    ...recordsOf(db, scheduler),
    async transaction(work) {
      guard.requireFile();
      const result = await db.transaction().execute((tx) => work(recordsOf(tx, scheduler)));
      // A peer that is told of success does not send again.
      guard.requireFile();
      return result;
    },
    share: scheduler.share,
    presence: guard,
    close: () =>
      scheduler
        .close()
        .finally(() => unguarded.destroy())
        .finally(guard.close),
  };
}

async function connect(file: string): Promise<Store> {
  const db: Database = new Kysely({ dialect: sqliteDialect(file), plugins: [new CamelCasePlugin()] });
  try {
    await migrate(db);
    // After the version check, because it writes to the file.
    await useWriteAheadLog(db);
  } catch (error) {
    await db.destroy();
    throw error;
  }
  return storeOf(db, ONE_WORKER, file === IN_MEMORY ? undefined : file);
}

/** Set when the blog is on PostgreSQL. It may hold a password, so never print it. */
export function databaseUrl(): string | undefined {
  return process.env.POSTRIDER_DATABASE_URL?.trim() || undefined;
}

export function hasDatabase(dataFolder: string, url = databaseUrl()): boolean {
  return Boolean(url) || existsSync(join(dataFolder, DATABASE_FILE));
}

async function openPostgres(url: string, sqliteFile: string): Promise<Store> {
  const { db, scheduler } = await (await import("./postgres/connect.ts")).connectToPostgres(url);
  const store = storeOf(db, scheduler);
  if (!existsSync(sqliteFile) || (await store.settings.get("keys"))) return store;
  // To go on would make new keys, and leave every follower behind.
  await store.close();
  throw new UserError(
    `the PostgreSQL database is empty, and the blog's account is in ${sqliteFile}`,
    "run `postrider backup FILE` without POSTRIDER_DATABASE_URL, then `postrider restore FILE` with it; " +
      "to start a new account, move that file away",
  );
}

/** Opens PostgreSQL at `url`, or else the database in `data/`, making and migrating it as needed. */
export async function openStore(dataFolder: string, url = databaseUrl()): Promise<Store> {
  const file = join(dataFolder, DATABASE_FILE);
  if (url) return openPostgres(url, file);
  try {
    await prepareSqliteFile(file);
    return await connect(file);
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      `cannot open ${file}: ${messageOf(error)}`,
      "check its owner and the free space; if it is damaged, move it away and `postrider restore` a backup",
    );
  }
}

/** For commands that only look: where there is no database, they see an empty one and leave none behind. */
export function openStoreToRead(dataFolder: string): Promise<Store> {
  return hasDatabase(dataFolder) ? openStore(dataFolder) : connect(IN_MEMORY);
}
