import { SqliteAdapter, sql } from "kysely";
import { versionOf } from "../migrations.ts";
import type { Database } from "../schema.ts";
import { type Cell, type Contents, type Part, tablesOf, untyped } from "./tables.ts";

const ROWS_PER_FETCH = 200;

type Row = Record<string, Cell>;

const isSqlite = (db: Database): boolean => db.getExecutor().adapter instanceof SqliteAdapter;

async function* rowsOf(db: Database, table: string): AsyncGenerator<Row> {
  const plain = untyped(db);
  const all = plain.selectFrom(table).selectAll();
  if (isSqlite(db)) return yield* all.stream();
  await sql`declare backup no scroll cursor for select * from ${sql.table(table)}`.execute(plain);
  for (;;) {
    const { rows } = await sql<Row>`fetch ${sql.lit(ROWS_PER_FETCH)} from backup`.execute(plain);
    if (rows.length === 0) break;
    yield* rows;
  }
  await sql`close backup`.execute(plain);
}

async function* partsOf(db: Database, schema: number): AsyncGenerator<Part> {
  for (const [table, columns] of await tablesOf(schema)) {
    yield { table, columns };
    for await (const row of rowsOf(db, table)) yield columns.map((column) => row[column] ?? null);
  }
}

/** Gives `read` the database as it was at one moment and in its own version. Writers do not wait for it. */
export function dump<Result>(db: Database, read: (contents: Contents) => Promise<Result>): Promise<Result> {
  const reading = db.transaction().setAccessMode("read only").setIsolationLevel("repeatable read");
  return reading.execute(async (tx) => {
    const madeAt = Date.now();
    const schema = await versionOf(tx);
    return read({ schema, madeAt, parts: partsOf(tx, schema) });
  });
}
