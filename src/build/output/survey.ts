import { lstatSync, readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { shortHash } from "../../common/hash.ts";
import { stampOf, UNSURE } from "../cache/stamp.ts";
import type { OutputFile } from "../output-file.ts";

/** For each folder and file of an output, folders first: what went into it, and how it stood on the disk then. */
export type Written = Record<string, [content: string, mark: string]>;

/** A file's inode, size and mtime. The ctime is left out, since a new hard link changes it. */
export const markOf = ({ ino, size, mtimeMs }: Stats): string => `${ino} ${size} ${mtimeMs}`;

/** With a slash at its end, or "" at the top. */
export const parentOf = (name: string): string => name.slice(0, name.lastIndexOf("/", name.length - 2) + 1);

const markAt = (path: string): string | undefined => {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats && (stats.isFile() || stats.isDirectory() ? markOf(stats) : "");
};

/** The mark of everything in an output folder but its Git folder. A folder's name ends in a slash. */
export function survey(folder: string, before: Written): Map<string, string> {
  const marks = new Map<string, string>();
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return marks;
  const visit = (name: string): void => {
    const mark = markAt(`${folder}/${name}`);
    if (mark === undefined) return;
    marks.set(name, mark);
    // A folder whose mark has not changed has the same entries, so it need not be listed.
    if (name.endsWith("/") && before[name]?.[1] !== mark) list(name);
  };
  const list = (prefix: string): void => {
    for (const entry of readdirSync(`${folder}/${prefix}`, { withFileTypes: true })) {
      const name = prefix + entry.name + (entry.isDirectory() ? "/" : "");
      if (!/^\.git\/?$/.test(name) && !marks.has(name)) visit(name);
    }
  };
  list("");
  // Folders come before what they hold, so nothing is reached through a link.
  for (const name of Object.keys(before)) {
    const parent = parentOf(name);
    if (!marks.has(name) && marks.get(parent) === (before[parent]?.[1] ?? UNSURE)) visit(name);
  }
  return marks;
}

export function isAsWritten(folder: string, written: Written): boolean {
  const marks = survey(folder, written);
  const names = Object.keys(written);
  return marks.size === names.length && names.every((name) => written[name]?.[1] === marks.get(name));
}

/** Equal for equal bytes, unless it is `UNSURE`. */
export function contentOf(file: OutputFile): string {
  if ("copyOf" in file) return stampOf(statSync(file.copyOf));
  return file.hash ?? shortHash(file.data);
}

export function isKnownToHold(known: Written[string] | undefined, content: string, mark: string): boolean {
  return content !== UNSURE && known?.[0] === content && known[1] === mark;
}

export function holds(existing: string, file: OutputFile): boolean {
  const size = "data" in file ? Buffer.byteLength(file.data) : statSync(file.copyOf).size;
  try {
    return (
      statSync(existing).size === size &&
      readFileSync(existing).equals("data" in file ? Buffer.from(file.data) : readFileSync(file.copyOf))
    );
  } catch {
    return false;
  }
}
