import { lstatSync } from "node:fs";
import { join, sep } from "node:path";
import type { Folders } from "../../config/folders.ts";
import type { Read } from "../cache/sources.ts";
import { isWatched } from "./files.ts";

/**
 * A file that a build used. A change to `code` takes a new process, since Node cannot unload a module.
 * `needsPolling` if the watch on the blog's folders would miss a change to it.
 */
export type Dependency = { file: string; kind: "code" | "data"; needsPolling: boolean };

function isLink(file: string): boolean {
  try {
    return lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}

/** Gives a function that tells, once, of each file that a watcher must know of. */
export function dependencyTeller(
  folders: Folders,
  tell: (dependency: Dependency) => void,
): (read: Read) => void {
  const told = new Set<string>();
  const generated = [folders.dist, folders.preview, folders.data].map((folder) => join(folder, sep));
  return ({ kind: how, name: file, byCode }) => {
    const kind = byCode ? "code" : "data";
    if ((how !== "file" && how !== "exists") || told.has(`${kind} ${file}`)) return;
    told.add(`${kind} ${file}`);
    if (file.includes(`${sep}node_modules${sep}`) || generated.some((one) => join(file, sep).startsWith(one)))
      return;
    const needsPolling = !isWatched(folders, file) || isLink(file);
    if (byCode || needsPolling) tell({ file, kind, needsPolling });
  };
}
