import { type ChildProcess, fork } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { FILE_START } from "../../common/diagnostic.ts";
import type { Folders } from "../../config/folders.ts";
import { recordFailure } from "../../manifest/failed-build.ts";
import { MANIFEST_FILE } from "../../manifest/files.ts";
import type { Dependency } from "./dependencies.ts";
import { watchBlog } from "./files.ts";
import { pauseAfter } from "./retry.ts";

const QUIET_MS = 150;

type Outcome = { ok: boolean; nextDue: string | null };

/** A build that is stopped by a fault, such as a full disk, sends no outcome. */
export type BuildMessage = Dependency | Outcome;

/**
 * Builds now, on every change, when a scheduled post falls due, and when dist/ is lost. Each build is a process
 * of its own: it reads the config afresh, cannot stall the server, and gives its memory back.
 */
export async function watchAndBuild(folders: Folders): Promise<{ close(): Promise<void> }> {
  let child: ChildProcess | undefined;
  let running: Promise<void> | undefined;
  let changed = false;
  let closed = false;
  let quiet: NodeJS.Timeout | undefined;
  let dueAt = Number.POSITIVE_INFINITY;
  let failures = 0;

  function runBuild(): Promise<Outcome | undefined> {
    const startedAt = Date.now();
    const { promise, resolve } = Promise.withResolvers<Outcome | undefined>();
    let outcome: Outcome | undefined;

    function died(how: string): void {
      const [cause, fix] = [`the build stopped: ${how}`, "see the server's log, and the machine's memory"];
      console.error(`error: ${cause}`);
      recordFailure(folders, [{ severity: "error", file: "content", ...FILE_START, cause, fix }]);
      resolve(undefined);
    }
    child = fork(new URL("build-process.ts", import.meta.url), [folders.root], {
      execArgv: [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    })
      .on("message", (message: BuildMessage) => {
        if ("ok" in message) outcome = message;
        else if (message.needsPolling) watcher.add(message.file, startedAt);
      })
      .on("error", (error) => died(error.message))
      .on("close", (code, signal) =>
        code === 0 || outcome || closed
          ? resolve(outcome)
          : died(`its process ended with ${signal ?? `code ${code}`}`),
      );
    return promise;
  }

  async function buildOnce(): Promise<void> {
    const outcome = await runBuild();
    failures = outcome?.ok ? 0 : failures + 1;
    // An error in a file is mended by saving it, which starts a build.
    if (outcome) dueAt = outcome.nextDue ? Date.parse(outcome.nextDue) : Number.POSITIVE_INFINITY;
    else dueAt = Date.now() + pauseAfter(failures);
  }

  function requestBuild(): Promise<void> {
    changed = true;
    running ??= (async () => {
      while (changed && !closed) {
        changed = false;
        await buildOnce();
      }
    })().finally(() => {
      running = undefined;
    });
    return running;
  }

  const watcher = watchBlog(folders, () => {
    clearTimeout(quiet);
    quiet = setTimeout(requestBuild, QUIET_MS);
  });
  const isLost = (): boolean =>
    failures === 0 && [MANIFEST_FILE, "index.html"].some((name) => !existsSync(join(folders.dist, name)));
  // By the wall clock: one long timer would run late after the machine has slept.
  const schedule = setInterval(() => !running && (Date.now() >= dueAt || isLost()) && requestBuild(), 500);
  await requestBuild();

  return {
    async close(): Promise<void> {
      closed = true;
      watcher.close();
      clearTimeout(quiet);
      clearInterval(schedule);
      child?.kill();
      await running;
    },
  };
}
