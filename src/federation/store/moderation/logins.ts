import type { Database } from "../schema.ts";

/** A session of the admin page, or a wrong token. Either counts until it expires. */
export type Login = { kind: "session" | "failure"; name: string; expiresAt: number };

export type LoginStore = {
  add(login: Login, now: number): Promise<void>;
  /** When each that still counts will expire, soonest first. */
  expiries(kind: Login["kind"], name: string, now: number): Promise<number[]>;
  remove(kind: Login["kind"], name: string): Promise<void>;
};

export function loginStore(db: Database): LoginStore {
  return {
    async add(login, now) {
      await db.deleteFrom("logins").where("expiresAt", "<=", now).execute();
      await db.insertInto("logins").values(login).execute();
    },
    async expiries(kind, name, now) {
      const rows = await db
        .selectFrom("logins")
        .select("expiresAt")
        .where((eb) => eb.and({ kind, name }))
        .where("expiresAt", ">", now)
        .orderBy("expiresAt")
        .execute();
      return rows.map((row) => row.expiresAt);
    },
    async remove(kind, name) {
      await db
        .deleteFrom("logins")
        .where((eb) => eb.and({ kind, name }))
        .execute();
    },
  };
}
