import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { relative, resolve } from "node:path";
import { shortHash } from "../../common/hash.ts";
import type { Folders } from "../../config/folders.ts";
import { loadConfig } from "../../config/load.ts";
import { hasPlugins } from "../../config/own-code.ts";
import type { Config } from "../../config/schema.ts";
import { asCode, type Read, unwatched, watchReads } from "./reads.ts";

/** What was read and how it stood then. A path is relative to the blog, which a CI job may put anywhere. */
export type Seen = [kind: Read["kind"], name: string, state: string][];

export type Inputs = {
  loadConfig(): Promise<Config>;
  /** What the config and plugins have read, by content. */
  ofCode(): Seen;
  /** All that has been read, by the times of files. Quick to check, and of no use after a checkout. */
  all(): Seen;
  holdByContent(seen: Seen): boolean;
  holdByTime(seen: Seen): boolean;
};

/** No state equals this, so whatever has it is read again. */
export const UNSURE = "unsure";

/** A file can change again within one tick of the disk's clock, which on some disks is two seconds. */
function isFresh({ ctimeMs }: Stats): boolean {
  return Date.now() - ctimeMs < (ctimeMs % 1000 === 0 ? 2000 : 20);
}

/** A copy can keep its original's size and mtime, but not its ctime. */
export function stampOf(stats: Stats): string {
  return isFresh(stats) ? UNSURE : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

function stateOf(kind: Read["kind"], name: string, by: "content" | "time"): string {
  // Hashed, since it may be a secret.
  if (kind === "env") return shortHash(JSON.stringify([process.env[name]]));
  if (kind === "unknown") return UNSURE;
  try {
    if (kind === "tree") return shortHash(readdirSync(name, { recursive: true }).sort().join("//"));
    if (by === "content" && kind === "list") return shortHash(readdirSync(name).join("/"));
    if (by === "content" && (kind === "file" || kind === "import")) return shortHash(readFileSync(name));
    const stats = statSync(name, { throwIfNoEntry: false });
    if (!stats) return "missing";
    if (kind !== "list" && stats.isDirectory()) return "folder";
    return kind === "exists" ? "file" : stampOf(stats);
  } catch {
    return "missing";
  }
}

/** Call it once in a process, before the config is loaded. */
export function recordInputs({ root, cache }: Folders, tell?: (read: Read) => void): Inputs {
  const records = { content: new Map<string, Seen[number]>(), time: new Map<string, Seen[number]>() };

  function record({ kind, name }: Read, by: keyof typeof records): void {
    const id = `${by === "time" && kind === "stat" ? "file" : kind} ${name}`;
    if (!records[by].has(id)) records[by].set(id, [kind, name, stateOf(kind, name, by)]);
  }

  function hold(seen: Seen, by: keyof typeof records): boolean {
    return unwatched(() =>
      seen.every(
        ([kind, name, state]) =>
          state !== UNSURE && stateOf(kind, kind === "env" ? name : resolve(root, name), by) === state,
      ),
    );
  }

  function note(read: Read): void {
    if (read.byCode) record(read, "content");
    record(read, "time");
    tell?.(read);
  }

  watchReads(cache, note);
  return {
    async loadConfig() {
      const config = await asCode(() => loadConfig(root));
      // With no plugin to hide it in, what the config learnt elsewhere is in its settings or its templates.
      if (!hasPlugins(config)) for (const seen of Object.values(records)) seen.delete("unknown /");
      return config;
    },
    ofCode: () =>
      [...records.content.values()].map(([kind, name, state]) => [
        kind,
        kind === "env" ? name : relative(root, name),
        state,
      ]),
    all: () => [...records.time.values()],
    holdByContent(seen) {
      // What rests on these is about to be reused, so they are inputs of this build too.
      const holds = hold(seen, "content");
      for (const [kind, name] of holds ? seen : []) {
        unwatched(() => note({ kind, name: kind === "env" ? name : resolve(root, name), byCode: true }));
      }
      return holds;
    },
    holdByTime: (seen) => hold(seen, "time"),
  };
}
