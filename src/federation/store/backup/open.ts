import { join } from "node:path";
import { CamelCasePlugin, type Dialect, Kysely } from "kysely";
import { codeOf, messageOf, UserError } from "../../../common/errors.ts";
import type { Database } from "../schema.ts";
import { sqliteDialect } from "../sqlite.ts";
import { prepareSqliteFile } from "../sqlite-file.ts";
import { DATABASE_FILE, databaseUrl } from "../store.ts";

export function databaseOn(dialect: Dialect): Database {
  return new Kysely({ dialect, plugins: [new CamelCasePlugin()] });
}

async function connect(dataFolder: string): Promise<{ db: Database; name: string }> {
  const url = databaseUrl();
  if (!url) {
    const file = join(dataFolder, DATABASE_FILE);
    await prepareSqliteFile(file);
    return { db: databaseOn(sqliteDialect(file)), name: file };
  }
  const { postgresDialect } = await import("../postgres/dialect.ts");
  const { createPool, nameOfDatabase } = await import("../postgres/pool.ts");
  const name = nameOfDatabase(url);
  return { db: databaseOn(postgresDialect(createPool(url))), name };
}

/** Opens the blog's database without migrating it: a server of an older version may be using it. */
export async function withDatabaseAsItIs<Result>(
  dataFolder: string,
  work: (db: Database, name: string) => Promise<Result>,
): Promise<Result> {
  const { db, name } = await connect(dataFolder);
  try {
    if (databaseUrl()) await (await import("../postgres/connect.ts")).requireUnicode(db, name);
    return await work(db, name);
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      `cannot use ${name}: ${messageOf(error) || codeOf(error)}`,
      "check that the database can be reached, its owner, and the free space; nothing was changed",
    );
  } finally {
    await db.destroy();
  }
}
