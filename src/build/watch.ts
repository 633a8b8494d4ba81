import { type ChildProcess, spawn } from "node:child_process";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import type { Folders } from "../config/folders.ts";
import type { BuildReport } from "./build.ts";
import { watchBlog } from "./watch-files.ts";

const COMMAND = fileURLToPath(new URL("../../bin/postrider.js", import.meta.url));
const QUIET_MS = 150;
const RETRY_MS = 60_000;

/**
 * Builds now, on every change, and when a scheduled post falls due. Each build is a process of its own: it
 * reads the config afresh, cannot stall the server, and gives its memory back.
 */
export async function watchAndBuild(folders: Folders): Promise<{ close(): Promise<void> }> {
  let child: ChildProcess | undefined;
  let running: Promise<void> | undefined;
  let changed = false;
  let closed = false;
  let quiet: NodeJS.Timeout | undefined;
  let dueAt = Number.POSITIVE_INFINITY;

  async function buildOnce(): Promise<void> {
    const build = spawn(process.execPath, [COMMAND, "build", "--json", "--root", folders.root], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    child = build.on("error", (error) => console.error(`Cannot start a build: ${error.message}`));
    const report = parseReport(await text(build.stdout));
    if (report?.ok) dueAt = report.nextDue ? Date.parse(report.nextDue) : Number.POSITIVE_INFINITY;
    // The post that was due is still not out.
    else if (dueAt <= Date.now()) dueAt = Date.now() + RETRY_MS;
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
  // By the wall clock: one long timer would run late after the machine has slept.
  const schedule = setInterval(() => !running && Date.now() >= dueAt && requestBuild(), 500);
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

/** The report ends the output; a user's plugin may have printed before it. */
function parseReport(output: string): BuildReport | undefined {
  try {
    return JSON.parse(output.slice(output.lastIndexOf('{\n  "ok"')));
  } catch {
    return undefined;
  }
}
