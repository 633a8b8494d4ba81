import type { Kysely } from "kysely";
import { applyMigrations } from "../migrations.ts";
import type { Database } from "../schema.ts";
import { sqliteDialect } from "../sqlite.ts";
import { databaseOn } from "./open.ts";

export type Cell = string | number | null | Uint8Array;

/** A table's names as the database spells them, or a row of the table that was named last. */
export type Part = { table: string; columns: string[] } | Cell[];

/** A whole database, the same from either kind. `schema` is its version. */
export type Contents = { schema: number; madeAt: number; parts: AsyncIterable<Part> };

/** For tables whose names are known only at run time. */
export function untyped(db: Database): Kysely<Record<string, Record<string, Cell>>> {
  return db.withoutPlugins() as unknown as Kysely<Record<string, Record<string, Cell>>>;
}

/**
 * Each table of a version with its columns, less the one that holds the version. They are found by running
 * the migrations, so no list can fall behind, and other programs' tables in the same database are left alone.
 */
export async function tablesOf(version: number): Promise<Map<string, string[]>> {
  const db = databaseOn(sqliteDialect(":memory:"));
  try {
    if (version > 0) await applyMigrations(db, version);
    const tables = (await db.introspection.getTables()).filter(({ name }) => name !== "schema_version");
    return new Map(tables.map(({ name, columns }) => [name, columns.map((column) => column.name)]));
  } finally {
    await db.destroy();
  }
}
