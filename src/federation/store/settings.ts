import { randomUUID } from "node:crypto";
import type { Profile } from "../../manifest/manifest.ts";
import type { Database } from "./schema.ts";

export type Keys = { publicPem: string; privatePem: string; createdAt: number };

type Settings = {
  keys: Keys;
  /** Fixed by the first follower from a public address. */
  knownAs: { origin: string; username: string };
  /** Of the newest manifest that was acted on. */
  builtAt: number;
  /** From that manifest, for when there is none. */
  profile: Profile;
  /** The profile's hash when followers last heard of it. */
  profileHash: string;
  /** Rises with each publishing run, so that a server notices the work of a command. */
  revision: number;
  /** Changes whenever what readers may see of any conversation does. */
  conversationStamp: string;
};

export type SettingsStore = {
  get<Name extends keyof Settings>(name: Name): Promise<Settings[Name] | undefined>;
  set<Name extends keyof Settings>(name: Name, value: Settings[Name]): Promise<void>;
};

export function settingsStore(db: Database): SettingsStore {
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
  };
}

/** Tells every process that snapshots and threads made until now are out of date. */
export function touchConversations(db: Database): Promise<void> {
  return settingsStore(db).set("conversationStamp", randomUUID());
}
