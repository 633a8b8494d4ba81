import { lstatSync, readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { shortHash } from "../../common/hash.ts";
import { stampOf, UNSURE } from "../cache/inputs.ts";
import type { OutputFile } from "./output.ts";

/** For each file of an output folder: what went into it, and how it stood on the disk then. */
export type Written = Record<string, [content: string, mark: string]>;

/** With no ctime, which a new hard link changes. */
export const markOf = ({ ino, size, mtimeMs }: Stats): string => `${ino} ${size} ${mtimeMs}`;

/** The mark of everything in an output folder but its Git folder. An empty folder counts as a file. */
export function survey(folder: string): Map<string, string> {
  const marks = new Map<string, string>();
  const walk = (prefix: string): void => {
    const entries = readdirSync(`${folder}/${prefix}`, { withFileTypes: true });
    if (entries.length === 0 && prefix) marks.set(prefix, "");
    for (const entry of entries) {
      const name = prefix + entry.name;
      if (name === ".git") continue;
      if (entry.isDirectory()) walk(`${name}/`);
      else marks.set(name, entry.isFile() ? markOf(lstatSync(`${folder}/${name}`)) : "");
    }
  };
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) walk("");
  return marks;
}

export function isAsWritten(folder: string, written: Written): boolean {
  const marks = survey(folder);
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
  try {
    const size = "data" in file ? Buffer.byteLength(file.data) : statSync(file.copyOf).size;
    return (
      statSync(existing).size === size &&
      readFileSync(existing).equals("data" in file ? Buffer.from(file.data) : readFileSync(file.copyOf))
    );
  } catch {
    return false;
  }
}
