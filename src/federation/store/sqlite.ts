import { DatabaseSync, type SQLInputValue } from "node:sqlite";
import { setTimeout as sleep } from "node:timers/promises";
import {
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type QueryResult,
  SqliteAdapter,
  type SqliteDatabase,
  SqliteDialect,
  SqliteDriver,
  sql,
  type TransactionSettings,
} from "kysely";
import type { Database } from "./schema.ts";

const BUSY_TIMEOUT_MS = 5000;
const LONGEST_PAUSE_MS = 50;
const SQLITE_BUSY = 5;

function isBusy(error: unknown): boolean {
  return error instanceof Error && "errcode" in error && (Number(error.errcode) & 0xff) === SQLITE_BUSY;
}

/**
 * Waits for another process's lock with timers, since SQLite's own wait would stop the event loop.
 * Callers take turns at the one connection, and one that waits gives up its turn, so reading goes on.
 */
class PatientDriver extends SqliteDriver {
  readonly #isInTransaction: () => boolean;
  #lastTurn: Promise<void> = Promise.resolve();
  #endTurn: () => void = () => {};

  constructor(file: string) {
    let database: DatabaseSync | undefined;
    super({
      async database() {
        database = new DatabaseSync(file);
        return adapt(database);
      },
    });
    this.#isInTransaction = () => database?.isTransaction ?? false;
  }

  async #takeTurn(): Promise<void> {
    const earlier = this.#lastTurn;
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#lastTurn = promise;
    await earlier;
    this.#endTurn = resolve;
  }

  async #execute<Row>(connection: DatabaseConnection, query: CompiledQuery): Promise<QueryResult<Row>> {
    const deadline = performance.now() + BUSY_TIMEOUT_MS;
    for (let pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      try {
        return await connection.executeQuery(query);
      } catch (error) {
        if (!isBusy(error) || performance.now() > deadline) throw error;
      }
      const givesWay = !this.#isInTransaction();
      if (givesWay) this.#endTurn();
      await sleep(pause);
      if (givesWay) await this.#takeTurn();
    }
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    const connection = await super.acquireConnection();
    await this.#takeTurn();
    return {
      executeQuery: (query) => this.#execute(connection, query),
      streamQuery: (query, chunkSize) => connection.streamQuery(query, chunkSize),
    };
  }

  override async releaseConnection(): Promise<void> {
    this.#endTurn();
  }

  /** Takes the write lock first: a transaction that reads and then writes cannot wait for another process. */
  override async beginTransaction(
    connection: DatabaseConnection,
    settings?: TransactionSettings,
  ): Promise<void> {
    const begin = settings?.accessMode === "read only" ? "begin" : "begin immediate";
    await connection.executeQuery(CompiledQuery.raw(begin));
  }
}

/** Turns off Kysely's own queue for the connection, which a caller cannot leave while it waits. */
class SelfQueuingAdapter extends SqliteAdapter {
  override get supportsMultipleConnections(): boolean {
    return true;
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
  const { createQueryCompiler, createIntrospector } = SqliteDialect.prototype;
  return {
    createQueryCompiler,
    createIntrospector,
    createDriver: (): Driver => new PatientDriver(file),
    createAdapter: () => new SelfQueuingAdapter(),
  };
}

/** Lets commands read while the server writes. */
export async function useWriteAheadLog(db: Database): Promise<void> {
  await sql`pragma journal_mode = wal`.execute(db);
}
