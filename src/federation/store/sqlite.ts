import { DatabaseSync, type SQLInputValue } from "node:sqlite";
import { setTimeout as sleep } from "node:timers/promises";
import {
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type SqliteDatabase,
  SqliteDialect,
  type SqliteDialectConfig,
  SqliteDriver,
  sql,
} from "kysely";
import { messageOf } from "../../common/errors.ts";
import type { Database } from "./schema.ts";

const BUSY_TIMEOUT_MS = 5000;

/** Takes the write lock first: a transaction that reads and then writes cannot wait for another process. */
class ImmediateDriver extends SqliteDriver {
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw("begin immediate"));
  }
}

/** Gives `node:sqlite` the shape of better-sqlite3, which Kysely expects. */
function adapt(database: DatabaseSync): SqliteDatabase {
  return {
    close: () => database.close(),
    get inTransaction(): boolean {
      return database.isTransaction;
    },
    prepare(query) {
      const statement = database.prepare(query);
      return {
        reader: statement.columns().length > 0,
        all: (values) => statement.all(...(values as SQLInputValue[])),
        run: (values) => statement.run(...(values as SQLInputValue[])),
        iterate: (values) => statement.iterate(...(values as SQLInputValue[])),
      };
    },
  };
}

export function sqliteDialect(file: string): Dialect {
  const config: SqliteDialectConfig = {
    database: async () => adapt(new DatabaseSync(file, { timeout: BUSY_TIMEOUT_MS })),
  };
  return Object.assign(new SqliteDialect(config), {
    createDriver: (): Driver => new ImmediateDriver(config),
  });
}

/** Lets commands read while the server writes. SQLite does not apply its busy timeout to this switch. */
export async function useWriteAheadLog(db: Database): Promise<void> {
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      await sql`pragma journal_mode = wal`.execute(db);
      return;
    } catch (error) {
      if (!messageOf(error).includes("locked") || Date.now() > deadline) throw error;
      await sleep(10);
    }
  }
}
