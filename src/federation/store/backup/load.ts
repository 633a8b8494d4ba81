import { isDeepStrictEqual } from "node:util";
import { UserError } from "../../../common/errors.ts";
import { applyMigrations, LATEST_VERSION, versionOf } from "../migrations.ts";
import { ONE_WORKER } from "../scheduler.ts";
import type { Database } from "../schema.ts";
import { databaseUrl, type Records, recordsOf } from "../store.ts";
import { type Cell, type Contents, tablesOf, untyped } from "./tables.ts";

/** Few, since a row can hold a picture. */
const ROWS_PER_INSERT = 100;

/** Reads a backup to its end, and gives `write` its rows. It throws unless they fit the backup's version. */
export async function readRows(
  { schema, parts }: Contents,
  write?: (table: string, rows: Record<string, Cell>[]) => Promise<unknown>,
): Promise<void> {
  if (schema > LATEST_VERSION) {
    throw new UserError(
      `the backup's database has version ${schema}, and this Postrider knows only up to ${LATEST_VERSION}`,
      "upgrade Postrider; nothing was changed",
    );
  }
  const misfit = (table: string): UserError =>
    new UserError(
      `the backup is damaged: its table "${table.slice(0, 80)}" is missing or does not fit version ${schema}`,
      "use another backup; nothing was changed",
    );
  const unread = await tablesOf(schema);
  let table = "";
  let columns: string[] = [];
  const rows: Record<string, Cell>[] = [];
  const flush = async (): Promise<void> => {
    const batch = rows.splice(0);
    if (batch.length > 0) await write?.(table, batch);
  };
  for await (const part of parts) {
    if (Array.isArray(part)) {
      if (part.length !== columns.length) throw misfit(table);
      rows.push(Object.fromEntries(columns.map((column, index) => [column, part[index] ?? null])));
      if (rows.length === ROWS_PER_INSERT) await flush();
    } else {
      await flush();
      ({ table, columns } = part);
      if (!isDeepStrictEqual(columns.toSorted(), unread.get(table)?.toSorted())) throw misfit(table);
      unread.delete(table);
    }
  }
  await flush();
  const [missing] = unread.keys();
  if (missing) throw misfit(missing);
}

/** Any command makes the tables, so only a row counts as data. */
async function dropEmptyTables(db: Database, name: string): Promise<void> {
  const version = await versionOf(db);
  if (version === 0) return;
  for (const table of (await tablesOf(version)).keys()) {
    if (await untyped(db).selectFrom(table).selectAll().limit(1).executeTakeFirst()) {
      const makeRoom = databaseUrl()
        ? "make a new database with createdb, and name it in POSTRIDER_DATABASE_URL"
        : "move data/postrider.sqlite* out of data/, keeping snapshot.json there";
      throw new UserError(
        `${name} holds data, and restore never overwrites any`,
        `stop the server, ${makeRoom}, and run this again; nothing was changed`,
      );
    }
    await untyped(db).schema.dropTable(table).execute();
  }
  await db.schema.dropTable("schemaVersion").execute();
}

/** Fills an empty database in the backup's version, migrates it and runs `finish`, all in one transaction. */
export function load<Result>(
  db: Database,
  name: string,
  contents: Contents,
  finish: (records: Records) => Promise<Result>,
): Promise<Result> {
  return db.transaction().execute(async (tx) => {
    await dropEmptyTables(tx, name);
    await applyMigrations(tx, contents.schema);
    await readRows(contents, (table, rows) => untyped(tx).insertInto(table).values(rows).execute());
    await applyMigrations(tx);
    // Workers make their jobs anew from the rows.
    return finish(recordsOf(tx, ONE_WORKER));
  });
}
