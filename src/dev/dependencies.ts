import { join, sep } from "node:path";
import type { Read } from "../build/cache/reads.ts";
import type { Folders } from "../config/folders.ts";
import type { Dependency } from "./protocol.ts";

/** Gives a function that tells, once, of each file that a build used and that needs watching on its own. */
export function dependencyTeller(
  folders: Folders,
  tell: (dependency: Dependency) => void,
): (read: Read) => void {
  const told = new Set<string>();
  const watched = [folders.content, folders.public].map((folder) => join(folder, sep));
  return ({ kind: how, name: file, byCode }) => {
    const kind = byCode ? "code" : "data";
    if (!["import", "file", "exists"].includes(how) || told.has(`${kind} ${file}`)) return;
    told.add(`${kind} ${file}`);
    const isFolder = Object.values(folders).includes(file);
    if (isFolder || file.includes(`${sep}node_modules${sep}`)) return;
    if (byCode || !watched.some((folder) => file.startsWith(folder))) tell({ file, kind });
  };
}
