import pg from "pg";
import { UserError } from "../../../common/errors.ts";
import { SECOND } from "../../time.ts";

const MAX_CONNECTIONS = 10;

/** Counts and times all fit in a number. */
function bigintsAsNumbers(): pg.CustomTypesConfig {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  return types;
}

/** The database for a message: without the user, the password and the query, which can hold one too. */
export function nameOfDatabase(url: string): string {
  const parsed = URL.parse(url);
  // An unescaped character can push a part of the password into the host or the path.
  const isMisread = parsed && `${parsed.pathname}${parsed.hash}`.includes("@");
  if (!parsed || isMisread || !/^postgres(ql)?:\/\//.test(url) || /^[^@]*\?[^=]*@/.test(url)) {
    throw new UserError(
      "POSTRIDER_DATABASE_URL is not the address of a PostgreSQL database",
      "write postgres://user:password@host/database, with the password percent-encoded; unset it for SQLite",
    );
  }
  return `postgres://${parsed.host}${parsed.pathname}`;
}

/** Every wait has an end, so that a dead database gives errors and not a hang. */
export function createPool(connectionString: string): pg.Pool {
  const pool = new pg.Pool({
    connectionString,
    application_name: "postrider",
    max: MAX_CONNECTIONS,
    types: bigintsAsNumbers(),
    keepAlive: true,
    connectionTimeoutMillis: 5 * SECOND,
    lock_timeout: 10 * SECOND,
    // The server's own limit comes first, since only that ends the query and frees its locks.
    statement_timeout: 14 * SECOND,
    query_timeout: 15 * SECOND,
    // A process that has frozen or lost its network must let go of the write lock.
    idle_in_transaction_session_timeout: 45 * SECOND,
  });
  // A lost connection also fails its next query, and is reported there. Unheard, these would end the process.
  return pool.on("error", () => undefined).on("connect", (client) => client.on("error", () => undefined));
}
