import { globSync, readFileSync, statSync } from "node:fs";
import { relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { shortHash } from "../../common/hash.ts";
import type { Folders } from "../../config/folders.ts";
import { onUserImport } from "../../config/import-user-module.ts";
import { CONFIG_FILES, loadConfig } from "../../config/load.ts";
import type { Config } from "../../config/schema.ts";
import { createSources, type Read, type Sources } from "./sources.ts";
import { stampOf, UNSURE } from "./stamp.ts";

/** What was read and how it stood then. */
export type Seen = [kind: Read["kind"], name: string, state: string][];

/** The record of what one process has read. */
export type Inputs = {
  sources: Sources;
  loadConfig(): Promise<Config>;
  /** Records what `cache.inputs` and `cache.env` name. Gives the files that match now. */
  declare(config: Config): string[];
  /** What every rendering depends on, by content. A path is relative to the blog, which CI may put anywhere. */
  ofCode(): Seen;
  /** All that has been read, by the times of files. Quick to check, and of no use after a checkout. */
  all(): Seen;
  holdByContent(seen: Seen): boolean;
  holdByTime(seen: Seen): boolean;
};

type Method = "content" | "time";

const isPath = (kind: Read["kind"]): boolean => kind !== "env" && kind !== "glob";

/** A pattern that names a folder means all that is in it. */
function matchesOf(pattern: string, root: string): string[] {
  return globSync([pattern, `${pattern}/**`], { cwd: root, followSymlinks: true }).sort();
}

function stateOf(kind: Read["kind"], name: string, by: Method, root: string): string {
  // Hashed, since it may be a secret.
  if (kind === "env") return shortHash(JSON.stringify([process.env[name]]));
  if (kind === "glob") return shortHash(JSON.stringify(matchesOf(name, root)));
  try {
    if (by === "content") return shortHash(readFileSync(name));
    const stats = statSync(name, { throwIfNoEntry: false });
    if (!stats) return "missing";
    if (kind !== "list" && stats.isDirectory()) return "folder";
    return kind === "exists" ? "file" : stampOf(stats);
  } catch {
    return "missing";
  }
}

/** Call it once in a process, before the config is loaded. */
export function recordInputs({ root }: Folders, tell?: (read: Read) => void): Inputs {
  const records = { content: new Map<string, Seen[number]>(), time: new Map<string, Seen[number]>() };
  const inBlog = (kind: Read["kind"], name: string): string => (isPath(kind) ? resolve(root, name) : name);

  function record({ kind, name }: Read, by: Method): void {
    const id = `${kind} ${name}`;
    if (!records[by].has(id)) records[by].set(id, [kind, name, stateOf(kind, name, by, root)]);
  }

  function hold(seen: Seen, by: Method): boolean {
    return seen.every(
      ([kind, name, state]) => state !== UNSURE && stateOf(kind, inBlog(kind, name), by, root) === state,
    );
  }

  function note(read: Read): void {
    if (read.byCode) record(read, "content");
    record(read, "time");
    tell?.(read);
  }

  const noteCode = (kind: Read["kind"], name: string): void =>
    note({ kind, name: inBlog(kind, name), byCode: true });

  function declare({ cache }: Config): string[] {
    for (const name of cache?.env ?? []) noteCode("env", name);
    for (const pattern of cache?.inputs ?? []) {
      noteCode("glob", pattern);
      // As a name too: the file may be missing as yet, or have brackets in its name.
      noteCode("file", pattern);
    }
    const files = cache?.inputs.flatMap((pattern) => matchesOf(pattern, root)) ?? [];
    for (const file of files) noteCode("file", file);
    return files;
  }

  onUserImport((url) => noteCode("file", fileURLToPath(url)));
  return {
    sources: createSources(note),
    async loadConfig() {
      for (const name of CONFIG_FILES) noteCode("file", name);
      const config = await loadConfig(root);
      declare(config);
      return config;
    },
    declare,
    ofCode: () =>
      [...records.content.values()].map(([kind, name, state]) => [
        kind,
        isPath(kind) ? relative(root, name) : name,
        state,
      ]),
    all: () => [...records.time.values()],
    holdByContent(seen) {
      const holds = hold(seen, "content");
      // What rests on these is about to be reused, so they are inputs of this build too.
      for (const [kind, name] of holds ? seen : []) noteCode(kind, name);
      return holds;
    },
    holdByTime: (seen) => hold(seen, "time"),
  };
}
