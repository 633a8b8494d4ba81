import { type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";

export type DependencyWatcher = { add(file: string): void; close(): void };

/** Watches single files wherever they are, whether or not they exist yet. */
export function watchDependencies(onChange: (file: string) => void): DependencyWatcher {
  const paths = new Set<string>();
  const watchers = new Map<string, FSWatcher>();

  function follow(path: string): void {
    paths.add(path);
    // The folder, because editors save by renaming a new file over the old.
    const folder = dirname(path);
    if (watchers.has(folder) || folder === path) return;
    try {
      const watcher = watch(folder, (_event, name) => {
        const changed = join(folder, name ?? "");
        if (!paths.has(changed)) return;
        for (const below of [...paths]) if (dirname(below) === changed) follow(below);
        onChange(changed);
      });
      watchers.set(
        folder,
        watcher.on("error", () => watchers.delete(folder)),
      );
    } catch {
      follow(folder);
    }
  }

  return {
    add: follow,
    close(): void {
      for (const watcher of watchers.values()) watcher.close();
    },
  };
}
