import { CamelCasePlugin, Kysely, sql } from "kysely";
import { codeOf, messageOf, UserError } from "../../../common/errors.ts";
import { migrate } from "../migrations.ts";
import type { Scheduler } from "../scheduler.ts";
import type { Database } from "../schema.ts";
import { bossJobs } from "./boss.ts";
import { postgresDialect } from "./dialect.ts";
import { createPool, nameOfDatabase } from "./pool.ts";

const OWN_DATABASE = "make a database for the blog alone: createdb --owner USER --encoding UTF8 NAME";

/** By PostgreSQL's error code. */
const FIXES: Record<string, string> = {
  "28P01": "check the user and the password in POSTRIDER_DATABASE_URL",
  "3D000": OWN_DATABASE,
  "42501": OWN_DATABASE,
  "42P07": OWN_DATABASE,
};

export async function requireUnicode(db: Database, name: string): Promise<void> {
  const { rows } = await sql<{ serverEncoding: string }>`show server_encoding`.execute(db);
  const encoding = rows[0]?.serverEncoding;
  if (encoding !== "UTF8") throw new UserError(`${name} stores its text as ${encoding}`, OWN_DATABASE);
}

/** Connects, and makes or migrates the tables. */
export async function connectToPostgres(url: string): Promise<{ db: Database; scheduler: Scheduler }> {
  const name = nameOfDatabase(url);
  const pool = createPool(url);
  const db: Database = new Kysely({ dialect: postgresDialect(pool), plugins: [new CamelCasePlugin()] });
  try {
    await requireUnicode(db, name);
    await migrate(db);
    // After the version check, because it writes.
    return { db, scheduler: await bossJobs(pool, db) };
  } catch (error) {
    await db.destroy();
    if (error instanceof UserError) throw error;
    throw new UserError(
      `cannot open ${name}: ${messageOf(error) || codeOf(error)}`,
      FIXES[codeOf(error) ?? ""] ?? "check that PostgreSQL is running, and POSTRIDER_DATABASE_URL",
    );
  }
}
