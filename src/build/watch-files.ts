import { type FSWatcher, readdirSync, realpathSync, statSync, watch } from "node:fs";
import { join } from "node:path";
import type { Folders } from "../config/folders.ts";
import { isLitter } from "./content/scan.ts";

/**
 * Calls `onChange` with the path of anything that changes in the blog's own files. It watches folders, not
 * files, because editors save by renaming a new file over the old.
 */
export function watchBlog(folders: Folders, onChange: (path: string) => void): { close(): void } {
  const generated = new Set([folders.dist, folders.preview, folders.data]);
  const watchers = new Map<string, FSWatcher>();

  const isSource = (directory: string, name: string): boolean =>
    !isLitter(name) &&
    !generated.has(join(directory, name)) &&
    (!name.startsWith(".") || directory.startsWith(folders.public)) &&
    // A log kept in the blog's folder would otherwise start a build with every line that a build prints.
    (directory !== folders.root ||
      !name.includes(".") ||
      /\.([cm]?[jt]s|json|css|png|jpe?g|gif|webp)$/.test(name));

  function forget(folder: string): void {
    for (const [directory, watcher] of watchers) {
      if (directory !== folder && !directory.startsWith(join(folder, "/"))) continue;
      watcher.close();
      watchers.delete(directory);
    }
  }

  function follow(directory: string, above: readonly string[]): void {
    try {
      const real = realpathSync(directory);
      if (above.includes(real) || !statSync(real).isDirectory()) return;
      const chain = [...above, real];
      const watcher = watch(directory, (event, name) => {
        if (!name || !isSource(directory, name)) return;
        const path = join(directory, name);
        if (event === "rename") {
          forget(path);
          follow(path, chain);
        }
        onChange(path);
      });
      watchers.set(
        directory,
        watcher.on("error", () => forget(directory)),
      );
      for (const entry of readdirSync(directory, { withFileTypes: true })) {
        if (!entry.isFile() && isSource(directory, entry.name)) follow(join(directory, entry.name), chain);
      }
    } catch (error) {
      // A folder that vanished is reported by its parent's watcher.
      if ((error as NodeJS.ErrnoException).code !== "ENOENT")
        console.error(`Cannot watch ${directory}: ${error}`);
    }
  }

  follow(folders.root, []);
  const dataWatcher = watchSnapshot(folders, onChange);
  return {
    close(): void {
      forget(folders.root);
      clearInterval(dataWatcher);
    },
  };
}

/** Polled, since `data/` may not exist yet and its database changes all the time. */
function watchSnapshot({ snapshot }: Folders, onChange: (path: string) => void): NodeJS.Timeout {
  const stamp = (): number | undefined => statSync(snapshot, { throwIfNoEntry: false })?.mtimeMs;
  let last = stamp();
  return setInterval(() => {
    const now = stamp();
    if (now !== last) onChange(snapshot);
    last = now;
  }, 1000);
}
