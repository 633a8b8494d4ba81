// Once the database is gone or replaced, every query fails. The server then answers 503, and peers try again.
import type { KyselyPlugin } from "kysely";
import type { Database } from "./schema.ts";
import { settingsStore } from "./settings.ts";
import { type SqliteWatch, watchSqliteFile } from "./sqlite-watch.ts";

export type Presence = {
  /** Call it every second or so. Gives why the database is not the one that it was at the first call. */
  verify(): Promise<string | undefined>;
  /** Saves what can still be read of a deleted SQLite file, and gives the new file. */
  rescue(): Promise<string | undefined>;
};

type Guard = Presence & { plugin: KyselyPlugin; requireFile(): void; close(): void };

/** `db` must be without the plugin. `file` is SQLite's. */
export function guardPresence(db: Database, file: string | undefined): Guard {
  const settings = settingsStore(db);
  let watch: SqliteWatch | undefined;
  let account: string | undefined;
  let problem: string | undefined;

  function unlessLost<Value>(value: Value): Value {
    if (problem) throw new Error(problem);
    return value;
  }

  async function isSameAccount(): Promise<boolean> {
    const now = `${(await settings.get("keys"))?.createdAt} ${(await settings.get("restored"))?.at}`;
    account ??= now;
    return now === account;
  }

  return {
    plugin: {
      transformQuery: ({ node }) => unlessLost(node),
      transformResult: async ({ result }) => unlessLost(result),
    },
    requireFile() {
      problem ??= watch?.problem();
      unlessLost(undefined);
    },
    async verify() {
      watch ??= file === undefined ? undefined : watchSqliteFile(file, db);
      problem =
        watch?.problem() ?? ((await isSameAccount()) ? undefined : "the database was emptied or replaced");
      // A locked database or a full disk has its own answer.
      if (!problem) watch?.count().catch(() => undefined);
      return problem;
    },
    rescue: async () => watch?.rescue(),
    close: () => watch?.close(),
  };
}
