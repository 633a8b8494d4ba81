import {
  type ColumnDefinitionNode,
  CompiledQuery,
  DataTypeNode,
  type Dialect,
  type Driver,
  PostgresDialect,
  type PostgresDialectConfig,
  PostgresDriver,
  type PostgresPoolClient,
  PostgresQueryCompiler,
  type QueryCompiler,
  type TransactionSettings,
} from "kysely";
import pg from "pg";

/** "post" in ASCII. Any number would do, as long as every version uses the same. */
const WRITE_LOCK = 0x706f7374;

type Connection = Parameters<PostgresDriver["rollbackTransaction"]>[0];

/** Transactions that may write go one at a time, as on SQLite. */
class LockingDriver extends PostgresDriver {
  override async beginTransaction(connection: Connection, settings: TransactionSettings): Promise<void> {
    if (settings.accessMode === "read only") return super.beginTransaction(connection, settings);
    // At a stricter level, the snapshot would date from before the wait for the lock.
    await super.beginTransaction(connection, { isolationLevel: "read committed" });
    try {
      await connection.executeQuery(CompiledQuery.raw(`select pg_advisory_xact_lock(${WRITE_LOCK})`));
    } catch (error) {
      await this.rollbackTransaction(connection);
      throw error;
    }
  }
}

class PortableCompiler extends PostgresQueryCompiler {
  /** Text sorts by its bytes, as on SQLite, whatever the database's locale. */
  protected override visitColumnDefinition(node: ColumnDefinitionNode): void {
    super.visitColumnDefinition(node);
    if (DataTypeNode.is(node.dataType) && node.dataType.dataType === "text") this.append(' collate "C"');
  }

  /** PostgreSQL's text cannot hold NUL, and peers can send it. */
  protected override addParameter(value: unknown): void {
    super.addParameter(typeof value === "string" ? value.replaceAll("\0", "\uFFFD") : value);
  }
}

/** After a timeout nobody knows what state a connection is in, so it is never used again. */
async function borrow(pool: pg.Pool): Promise<PostgresPoolClient> {
  const client = await pool.connect();
  let failure: unknown;
  async function query(text: string, values: unknown[]): Promise<pg.QueryResult> {
    if (failure) throw failure;
    try {
      return await client.query(text, values);
    } catch (error) {
      if (!(error instanceof pg.DatabaseError) || error.severity !== "ERROR") failure = error;
      throw error;
    }
  }
  const release = (discard?: boolean): void => client.release(discard || failure !== undefined);
  // Kysely's type also has a `query` for cursors, which we do not use.
  return { query, release } as unknown as PostgresPoolClient;
}

export function postgresDialect(pool: pg.Pool): Dialect {
  const config: PostgresDialectConfig = {
    pool: { connect: () => borrow(pool), end: () => pool.end(), options: pool.options },
  };
  return Object.assign(new PostgresDialect(config), {
    createDriver: (): Driver => new LockingDriver(config),
    createQueryCompiler: (): QueryCompiler => new PortableCompiler(),
  });
}
