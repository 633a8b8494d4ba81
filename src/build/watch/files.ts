// Ours rather than chokidar, which holds a watch for each of a blog's thousands of files and not only its folders.
import { type FSWatcher, readdirSync, realpathSync, statSync, watch } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { type FilePoller, pollFiles } from "../../common/poll-files.ts";
import type { Folders } from "../../config/folders.ts";
import { isLitter } from "../content/scan.ts";

function isSource(folders: Folders, directory: string, name: string): boolean {
  if (isLitter(name) || (name.startsWith(".") && !directory.startsWith(folders.public))) return false;
  if (directory !== folders.root) return true;
  const isGenerated = [folders.dist, folders.preview, folders.data].includes(join(directory, name));
  // A log kept in the blog's folder would otherwise start a build with every line that a build prints.
  return !isGenerated && (!name.includes(".") || /\.([cm]?[jt]s|json|css|png|jpe?g|gif|webp)$/.test(name));
}

/** Whether `watchBlog` sees a file by itself. */
export function isWatched(folders: Folders, file: string): boolean {
  let path = folders.root;
  return relative(folders.root, file)
    .split(sep)
    .every((name) => {
      path = join(path, name);
      return name === "" || (name !== ".." && isSource(folders, dirname(path), name));
    });
}

/**
 * Calls `onChange` with the path of anything that changes in the blog's own files, and in those that are added.
 * It watches folders, not files, because editors save by renaming a new file over the old.
 */
export function watchBlog(folders: Folders, onChange: (path: string) => void): FilePoller {
  const watchers = new Map<string, FSWatcher>();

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
        if (!name || !isSource(folders, directory, name)) return;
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
        if (!entry.isFile() && isSource(folders, directory, entry.name))
          follow(join(directory, entry.name), chain);
      }
    } catch (error) {
      // A folder that vanished is reported by its parent's watcher.
      if ((error as NodeJS.ErrnoException).code !== "ENOENT")
        console.error(`Cannot watch ${directory}: ${error}`);
    }
  }

  follow(folders.root, []);
  const poller = pollFiles((path, isFolder) => {
    // A linked folder was replaced, and the watch on it has ended.
    if (isFolder && isWatched(folders, path)) {
      forget(path);
      follow(path, []);
    }
    onChange(path);
  });
  // Polled, since `data/` may not exist yet and its database changes all the time.
  poller.add(folders.snapshot);
  return {
    add: poller.add,
    close(): void {
      forget(folders.root);
      poller.close();
    },
  };
}
