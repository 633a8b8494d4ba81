import type { Stats } from "node:fs";
import { statsOf } from "./stats.ts";

const LEAST_PAUSE_MS = 100;

export type FilePoller = {
  /** A file that changed after the time `since` is reported at the first look. */
  add(file: string, since?: number): void;
  close(): void;
};

/** A folder counts as changed only when another takes its place. */
function stateOf(stats: Stats | undefined): string {
  if (!stats) return "missing";
  return stats.isDirectory() ? `folder ${stats.ino}` : `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
}

/** Watches single files wherever they are. Unlike a watcher of the system, it follows links and waits for what is missing. */
export function pollFiles(onChange: (file: string, isFolder: boolean) => void): FilePoller {
  const states = new Map<string, string>();
  let timer: NodeJS.Timeout | undefined;

  function look(): void {
    // A millisecond for each file, so that thousands of links cost little.
    timer = setTimeout(look, Math.max(LEAST_PAUSE_MS, states.size));
    for (const [file, before] of states) {
      const stats = statsOf(file);
      states.set(file, stateOf(stats));
      if (stateOf(stats) !== before) onChange(file, stats?.isDirectory() ?? false);
    }
  }

  look();
  return {
    add(file, since = Number.POSITIVE_INFINITY) {
      if (states.has(file)) return;
      const stats = statsOf(file);
      states.set(file, stats?.isFile() && stats.ctimeMs >= since ? "changed" : stateOf(stats));
    },
    close: () => clearTimeout(timer),
  };
}
