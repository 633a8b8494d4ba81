import { randomUUID } from "node:crypto";
import { realpathSync } from "node:fs";
import { join, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { diagnosticsOfFailure } from "../build/failure.ts";
import { watchBlog } from "../build/watch/files.ts";
import { pauseAfter } from "../build/watch/retry.ts";
import type { Folders } from "../config/folders.ts";
import { type Builder, startBuilder } from "./builder.ts";
import type { BuildResult } from "./protocol.ts";

/** One save is several events, and an editor may empty a file before it fills it. */
const QUIET_MS = 12;

export type State = BuildResult & { version: string; milliseconds: number; builder: Builder };

export type Session = {
  /** Waits for the build of every change that has been seen. */
  latest(): Promise<State>;
  close(): void;
};

/** Keeps a site in memory up to date with the blog's files. */
export function startSession(folders: Folders, onBuilt: (state: State) => void): Session {
  const code = new Set<string>();
  const blog = watchBlog(folders, onChange);
  let builder = newBuilder();
  let changedAt: number | undefined = performance.now();
  let hasSite = true;
  let isRunning = false;
  let closed = false;
  let startedAt = Date.now();
  let failures = 0;
  let retry: NodeJS.Timeout | undefined;
  let latest = run();

  function newBuilder(): Builder {
    return startBuilder(folders.root, ({ file, kind, needsPolling }) => {
      if (kind === "code") code.add(file);
      if (needsPolling) blog.add(file, startedAt);
    });
  }

  function needsNewProcess(path: string): boolean {
    if (code.has(path) || code.has(realPathOf(path))) return true;
    const homes = [folders.content, folders.public, folders.data];
    if (homes.some((home) => path.startsWith(join(home, sep)))) return false;
    // A failed import stays failed for as long as its process lives, and a new script may be a config or theme.
    return !hasSite || /\.[cm]?[jt]s$/.test(path);
  }

  function onChange(path: string): void {
    if (closed) return;
    if (needsNewProcess(path)) builder.stop();
    changedAt ??= performance.now();
    if (!isRunning) latest = run();
  }

  async function run(): Promise<State> {
    isRunning = true;
    for (;;) {
      await sleep(QUIET_MS);
      const start = changedAt ?? performance.now();
      changedAt = undefined;
      startedAt = Date.now();
      clearTimeout(retry);
      if (!builder.isAlive() && !closed) builder = newBuilder();
      const result = await builder
        .build()
        .catch(
          (error): BuildResult => ({ diagnostics: diagnosticsOfFailure(folders.root, error), mayPass: true }),
        );
      if (changedAt !== undefined && !closed) continue;
      isRunning = false;
      hasSite = result.site !== undefined;
      failures = result.mayPass ? failures + 1 : 0;
      if (failures > 0 && !closed) retry = setTimeout(onChange, pauseAfter(failures), folders.root);
      const state = { ...result, builder, version: randomUUID(), milliseconds: performance.now() - start };
      if (!closed) onBuilt(state);
      return state;
    }
  }

  return {
    latest: () => latest,
    close(): void {
      closed = true;
      blog.close();
      clearTimeout(retry);
      builder.stop();
    },
  };
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
