import { DatabaseSync, type SQLInputValue } from "node:sqlite";
import {
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type SqliteDatabase,
  SqliteDialect,
  type SqliteDialectConfig,
  SqliteDriver,
} from "kysely";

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
    prepare(sql) {
      const statement = database.prepare(sql);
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
