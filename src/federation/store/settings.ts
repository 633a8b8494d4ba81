import type { CompiledQuery } from "kysely";
import type { Manifest, Profile } from "../../manifest/manifest.ts";
import type { SnapshotPost } from "../../manifest/snapshot.ts";
import type { Database } from "./schema.ts";
import { ANY_CHANGE, repliesStampOf, SHARED_CHANGE, stampNameOf } from "./stamps.ts";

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
  /** Whether the hints come from a record that was kept up to date after the backup was made. */
  hasLaterRecord?: boolean;
};

/** The manifest that was last acted on. `hasRules` if it says what was withheld. */
export type LastBuild = Pick<Manifest, "checkout"> & { builtAt: number; seenAt: number; hasRules: boolean };

/**
 * Set while the database may be a copy of the live one. Nothing is delivered unless the author has `vouched`
 * for it. With `elsewhere`, another server answers at the account's address.
 */
export type CopyState = "unproven" | "elsewhere" | "vouched";

/** Something that the server turned away. */
export type Refusal = { kind: "signature" | "rate" | "limit"; what: string; count: number; lastAt: number };

/** The subjects of the held changes that the author has unticked in /admin, and by `versionOf` those last dealt with there. */
export type Choices = { unticked: string[]; done: Record<string, "sent" | "recorded"> };

/** The last notice that went one way: when, up to which arrival it counted, and the troubles that it knew. */
export type Notified = { at: number; arrivedBy: number; troubles: string[] };

type Settings = {
  restored: Restored;
  keys: Keys;
  /** Fixed by the first follower from a public address. */
  knownAs: { origin: string; username: string };
  lastBuild: LastBuild;
  /** What the first release kept in its place. */
  builtAt: number;
  /** New with each start of a server, so that a copy of the database soon differs from its original. */
  instance: string;
  copy: CopyState | null;
  /** Left by `restore` until the author has looked: how many replies it could not check, and how many it hid. */
  restoredReplies: { madeAt: number; unchecked: number; hidden: number } | null;
  refusals: Refusal[];
  /** Settings that have changed, and that a running server cannot take up. */
  restartFor: string[];
  choices: Choices;
  /** From the last manifest, for when there is none. */
  profile: Profile;
  /** The profile's hash when followers last heard of it. */
  profileHash: string;
  /** The object paths in the featured collection. */
  pins: string[];
  /** Those that once were. Servers keep a post after its pin is gone. */
  formerPins: string[];
  /** By the name of a list in /admin, when the author last looked at it. */
  seen: Record<string, number>;
  notified: Partial<Record<"message" | "webhook", Notified>>;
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
  /** Changes with anything stored that shows in the actor, the outbox or any post; given a post, in that one. */
  stamp(objectPath?: string): Promise<string>;
  /** The same for a post's replies alone: a like leaves it as it is. */
  stampOfReplies(objectPath: string): Promise<string>;
};

const STAMPED: (keyof Settings)[] = ["movedTo", "revision"];

export function settingsStore(db: Database): SettingsStore {
  const stampsNamed = (...names: string[]): CompiledQuery<{ value: string }> =>
    db
      .selectFrom("settings")
      .select("value")
      .where("name", "in", [...STAMPED, ...names])
      .orderBy("name")
      .compile();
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
    async stampOfReplies(objectPath) {
      return (await db.executeQuery(stampsNamed(SHARED_CHANGE, repliesStampOf(objectPath)))).rows
        .map(({ value }) => value)
        .join();
    },
    async stamp(objectPath) {
      stampQuery ??= stampsNamed(ANY_CHANGE);
      const query =
        objectPath === undefined ? stampQuery : stampsNamed(SHARED_CHANGE, stampNameOf(objectPath));
      return (await db.executeQuery(query)).rows.map(({ value }) => value).join();
    },
  };
}

/** Has every process plan again. Call it in a transaction. */
export async function raiseRevision(settings: SettingsStore): Promise<void> {
  await settings.set("revision", ((await settings.get("revision")) ?? 0) + 1);
}

export async function conversationsChangedAt(settings: SettingsStore): Promise<number | undefined> {
  return Number((await settings.get("conversationStamp"))?.split(" ")[1]) || undefined;
}
