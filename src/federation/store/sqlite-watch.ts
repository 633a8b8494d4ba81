// SQLite goes on with a file that has been deleted or replaced, and all that it then writes is lost.
import { randomInt } from "node:crypto";
import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  statSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { sql } from "kysely";
import { SECOND } from "../time.ts";
import type { Database } from "./schema.ts";

/** Where the header keeps `user_version`. We count up there, so that a file copied over ours shows. */
const COUNTER_OFFSET = 60;
const COUNT_EVERY = 20 * SECOND;

export const RESCUED_FILE = /^rescued-.*\.sqlite$/;

export type SqliteWatch = {
  /** Why the file at its path is not the one that is open, if it is not. */
  problem(): string | undefined;
  /** Call it often while there is no problem. */
  count(): Promise<void>;
  /** Writes the database to a new file if no name leads to it any more, and gives that file. */
  rescue(): Promise<string | undefined>;
  /** Only after the database: closing any descriptor of a file ends the process's locks on it. */
  close(): void;
};

const inodeOf = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.ino;

export function watchSqliteFile(file: string, db: Database): SqliteWatch {
  const descriptor = openSync(file, "r");
  const [inode, logInode] = [fstatSync(descriptor).ino, inodeOf(`${file}-wal`)];
  const header = Buffer.alloc(4);
  const readCounter = (): number =>
    readSync(descriptor, header, 0, header.length, COUNTER_OFFSET) === header.length
      ? header.readInt32BE()
      : -1;
  let seen = readCounter();
  let countedAt = Number.NEGATIVE_INFINITY;
  let written = Number.POSITIVE_INFINITY;

  return {
    problem() {
      const present = inodeOf(file);
      if (present === undefined) return `${file} is gone`;
      const counter = readCounter();
      if (present !== inode || counter < seen || counter > written) return `${file} was replaced`;
      seen = counter;
      return logInode === undefined || inodeOf(`${file}-wal`) === logInode
        ? undefined
        : `${file}-wal is gone`;
    },
    async count() {
      if (performance.now() - countedAt < COUNT_EVERY) return;
      countedAt = performance.now();
      const { rows } = await sql<{ userVersion: number }>`pragma user_version`.execute(db);
      // A random start tells this database from any other.
      const next = (rows[0]?.userVersion || randomInt(2 ** 30)) + 1;
      // Room for a second server that was started by mistake, and counts too.
      written = next + 10;
      await sql`pragma user_version = ${sql.lit(next)}`.execute(db);
      await sql`pragma wal_checkpoint(passive)`.execute(db);
    },
    async rescue() {
      const folder = dirname(file);
      if (fstatSync(descriptor).nlink > 0 || !existsSync(dirname(folder))) return undefined;
      const target = join(folder, `rescued-${new Date().toISOString().replace(/\W|\.\d+/g, "")}.sqlite`);
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      appendFileSync(target, "", { mode: 0o600 });
      await sql`vacuum into ${target}`.execute(db);
      return target;
    },
    close: () => closeSync(descriptor),
  };
}
