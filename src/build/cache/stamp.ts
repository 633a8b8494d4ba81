import type { Stats } from "node:fs";

/** The stamp of a file that changed too recently to trust its times. It never matches, so the file is read again. */
export const UNSURE = "unsure";

/** A file can change again within one tick of the disk's clock, which on some disks is two seconds. */
function isFresh({ ctimeMs }: Stats): boolean {
  return Date.now() - ctimeMs < (ctimeMs % 1000 === 0 ? 2000 : 20);
}

/** A copy can keep its original's size and mtime, but not its ctime. */
export function stampOf(stats: Stats): string {
  return isFresh(stats) ? UNSURE : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}
