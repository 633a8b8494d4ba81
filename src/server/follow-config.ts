import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pollFiles } from "../common/poll-files.ts";
import { CONFIG_FILES } from "../config/load.ts";
import { log } from "../federation/logging.ts";
import type { PlainConfig } from "../federation/reconfigure.ts";
import { repeat } from "../federation/repeat.ts";
import { SECOND } from "../federation/time.ts";

/** `imports` are the blog's files that the config is made of. */
export type ConfigMessage = { imports: string[] } & ({ config: PlainConfig } | { problem: string });

const TIMEOUT = 30 * SECOND;

/** In a process of its own, since Node cannot load a module twice. */
async function readAgain(root: string, signal: AbortSignal): Promise<ConfigMessage | undefined> {
  let message: ConfigMessage | undefined;
  const child = fork(new URL("config-process.ts", import.meta.url), [root], {
    execArgv: [],
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    timeout: TIMEOUT,
    signal,
  }).on("message", (sent: ConfigMessage) => {
    message = sent;
  });
  await once(child, "close").catch(() => undefined);
  return message;
}

/** Calls `apply` whenever the config, or a file that it imports, has changed. `since` is when it was first read. */
export function followConfig(
  root: string,
  { imports, since }: { imports: readonly string[]; since: number },
  apply: (config: PlainConfig) => Promise<void>,
): { close(): Promise<void> } {
  const stopping = new AbortController();
  let changes = 0;
  let applied = 0;
  const reading = repeat("Reading the config", 5 * SECOND, async () => {
    const [seen, startedAt] = [changes, Date.now()];
    if (seen === applied) return;
    const message = await readAgain(root, stopping.signal);
    for (const file of message?.imports ?? []) files.add(file, startedAt);
    if (message && "config" in message) await apply(message.config);
    else if (!stopping.signal.aborted) {
      log.warn("The server keeps its settings, since the config cannot be read: {problem}", {
        problem: message?.problem ?? "it does not finish loading",
      });
    }
    applied = seen;
  });
  const files = pollFiles(() => {
    changes++;
    reading.wake();
  });
  for (const file of [...CONFIG_FILES.map((name) => join(root, name)), ...imports]) files.add(file, since);
  return {
    close() {
      files.close();
      stopping.abort();
      return reading.stop();
    },
  };
}
