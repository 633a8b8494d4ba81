import { batches } from "../batches.ts";
import type { Database, Follower } from "../schema.ts";
import { raiseStampsOfRows } from "../stamps.ts";

/** `code` has no colons, and `url` is the remote image. */
export type RemoteEmoji = { code: string; url: string };

type Profile = Pick<Follower, "publicKeys"> & {
  /** Someone who answers by another channel has none, and is sent nothing. */
  inbox: string | null;
  sharedInbox?: string | null;
  url: string;
  avatar: string | null;
  emoji: RemoteEmoji[];
};

export type PersonRow = {
  actor: string;
  handle: string;
  name: string;
  profile: string;
  fetchedAt: number;
  /** While its own server has it suspended, readers see nothing of it. */
  suspendedAt?: number | null;
};

/** An account that has replied, liked, boosted or quoted. It need not follow the blog. */
export type Person = Omit<PersonRow, "profile"> & Profile;

/** What a list shows of a person beside what they did. */
export type Who = Pick<Person, "handle" | "name" | "suspendedAt">;

export type PeopleStore = {
  find(actor: string): Promise<Person | undefined>;
  findAll(actors: readonly string[]): Promise<Map<string, Person>>;
  list(): Promise<Pick<Person, "actor" | "handle">[]>;
  save(person: Person): Promise<void>;
  remove(actor: string): Promise<void>;
};

/** A person shows wherever they have replied, liked, boosted or quoted. */
async function raiseStampsOf(db: Database, actor: string): Promise<void> {
  for (const table of ["replies", "reactions", "quotes"] as const) {
    const rows = await db.selectFrom(table).select("post").distinct().where("actor", "=", actor).execute();
    await raiseStampsOfRows(db, rows, table === "replies" ? table : "counts");
  }
}

export function peopleStore(db: Database): PeopleStore {
  const findAll: PeopleStore["findAll"] = async (actors) => {
    const found = new Map<string, Person>();
    for (const batch of batches([...new Set(actors)])) {
      const rows = await db.selectFrom("people").selectAll().where("actor", "in", batch).execute();
      for (const { profile, ...row } of rows) found.set(row.actor, { ...row, ...JSON.parse(profile) });
    }
    return found;
  };
  return {
    findAll,
    find: async (actor) => (await findAll([actor])).get(actor),
    list: () => db.selectFrom("people").select(["actor", "handle"]).execute(),
    async save({ actor, handle, name, fetchedAt, suspendedAt = null, ...profile }) {
      const row = { actor, handle, name, fetchedAt, suspendedAt, profile: JSON.stringify(profile) };
      await db
        .insertInto("people")
        .values(row)
        .onConflict((conflict) => conflict.column("actor").doUpdateSet(row))
        .execute();
      await raiseStampsOf(db, actor);
    },
    async remove(actor) {
      await db.deleteFrom("people").where("actor", "=", actor).execute();
      await raiseStampsOf(db, actor);
    },
  };
}
