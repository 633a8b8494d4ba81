import { randomUUID } from "node:crypto";
import type { CompiledQuery } from "kysely";
import type { Profile } from "../../manifest/manifest.ts";
import type { SnapshotPost } from "../../manifest/snapshot.ts";
import type { Database } from "./schema.ts";

export type Keys = { publicPem: string; privatePem: string; createdAt: number };

/** Left by `restore`, since followers may have been told more than the backup holds. */
export type Restored = {
  /** When the backup was made, restored, and first compared with a build. */
  madeAt: number;
  at: number;
  comparedAt: number | null;
  /** Where `data/snapshot.json` said more than the backup. */
  hints: SnapshotPost[];
  /** The posts whose deliveries wait until a build shows that they still exist. */
  paused: string[];
};

type Settings = {
  restored: Restored;
  keys: Keys;
  /** Fixed by the first follower from a public address. */
  knownAs: { origin: string; username: string };
  /** Of the newest manifest that was acted on. */
  builtAt: number;
  /** From that manifest, for when there is none. */
  profile: Profile;
  /** The profile's hash when followers last heard of it. */
  profileHash: string;
  /** The object paths in the featured collection. */
  pins: string[];
  /** The id of the account that this one has moved to. */
  movedTo: string | null;
  /** When followers were last sent a Move. */
  moveSentAt: number;
  /** Rises with each publishing run and each lookup, so that the server plans again. */
  revision: number;
  /** The last revision that a worker's own run made. Other workers need not run because of it. */
  plannedRevision: number;
  /** Changes whenever what readers may see of any conversation does. */
  conversationStamp: string;
};

export type SettingsStore = {
  get<Name extends keyof Settings>(name: Name): Promise<Settings[Name] | undefined>;
  set<Name extends keyof Settings>(name: Name, value: Settings[Name]): Promise<void>;
  /** Changes with anything stored that shows in the actor, a post, its conversation or the outbox. */
  stamp(): Promise<string>;
};

const STAMPED: (keyof Settings)[] = ["conversationStamp", "movedTo", "revision"];

export function settingsStore(db: Database): SettingsStore {
  // Compiled once, since the server asks all the time.
  let stampQuery: CompiledQuery<{ value: string }> | undefined;
  return {
    async get(name) {
      const row = await db.selectFrom("settings").select("value").where("name", "=", name).executeTakeFirst();
      return row && JSON.parse(row.value);
    },
    async set(name, setting) {
      const value = JSON.stringify(setting);
      await db
        .insertInto("settings")
        .values({ name, value })
        .onConflict((conflict) => conflict.column("name").doUpdateSet({ value }))
        .execute();
    },
    async stamp() {
      stampQuery ??= db
        .selectFrom("settings")
        .select("value")
        .where("name", "in", STAMPED)
        .orderBy("name")
        .compile();
      return (await db.executeQuery(stampQuery)).rows.map(({ value }) => value).join();
    },
  };
}

/** Tells every process that snapshots and threads made until now are out of date. */
export function touchConversations(db: Database): Promise<void> {
  return settingsStore(db).set("conversationStamp", randomUUID());
}
