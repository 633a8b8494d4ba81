import { UserError } from "../../common/errors.ts";
import { createFirstTables } from "./migrations/001-first-tables.ts";
import { addConversation } from "./migrations/002-conversation.ts";
import { addModeration } from "./migrations/003-moderation.ts";
import { addMedia } from "./migrations/004-media.ts";
import { addOutreach } from "./migrations/005-outreach.ts";
import { addAccidentRecords } from "./migrations/006-accidents.ts";
import { addChannels } from "./migrations/007-channels.ts";
import { addMembership } from "./migrations/008-membership.ts";
import type { Database } from "./schema.ts";

/** Append only: a database's version is how many of these it has had. */
const MIGRATIONS: readonly ((db: Database) => Promise<void>)[] = [
  createFirstTables,
  addConversation,
  addModeration,
  addMedia,
  addOutreach,
  addAccidentRecords,
  addChannels,
  addMembership,
];

export const LATEST_VERSION = MIGRATIONS.length;

export function refuseNewer(version: number): void {
  if (version <= LATEST_VERSION) return;
  throw new UserError(
    `the database has version ${version}, and this Postrider knows only up to ${LATEST_VERSION}`,
    "upgrade Postrider; the database was not changed",
  );
}

export async function versionOf(db: Database): Promise<number> {
  const tables = await db.introspection.getTables();
  if (!tables.some(({ name }) => name === "schema_version")) return 0;
  const { version } = await db.selectFrom("schemaVersion").select("version").executeTakeFirstOrThrow();
  refuseNewer(version);
  return version;
}

/** Call it in a transaction. */
export async function applyMigrations(db: Database, version = LATEST_VERSION): Promise<void> {
  for (const migration of MIGRATIONS.slice(await versionOf(db), version)) await migration(db);
  await db.updateTable("schemaVersion").set({ version }).execute();
}

/** Kysely's own migrator takes no lock on SQLite, and a command may start at the same time as the server. */
export async function migrate(db: Database): Promise<void> {
  if ((await versionOf(db)) === LATEST_VERSION) return;
  await db.transaction().execute((tx) => applyMigrations(tx));
}
