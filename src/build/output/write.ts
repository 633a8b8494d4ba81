import {
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import type { OutputFile } from "./output.ts";

/** Beside the target, since a rename cannot cross from one disk to another. */
function siblingsOf(folder: string): Record<"target" | "next" | "previous", string> {
  const target = existsSync(folder) ? realpathSync(folder) : folder;
  const sibling = (role: string): string => join(dirname(target), `.${basename(target)}.${role}`);
  return { target, next: sibling("next"), previous: sibling("previous") };
}

function holds(existing: string, file: OutputFile): boolean {
  try {
    const found = statSync(existing, { throwIfNoEntry: false });
    if (!found?.isFile()) return false;
    const size = "data" in file ? Buffer.byteLength(file.data) : statSync(file.copyOf).size;
    return (
      found.size === size &&
      readFileSync(existing).equals("data" in file ? Buffer.from(file.data) : readFileSync(file.copyOf))
    );
  } catch {
    return false;
  }
}

/** An unchanged file keeps its inode and time, and so its ETag; a disk without hard links gets a new one. */
function reuse(existing: string, destination: string): boolean {
  try {
    linkSync(existing, destination);
    return true;
  } catch {
    return false;
  }
}

/** Finishes or undoes a swap that a killed build left half done. */
export function recoverOutput(folder: string): void {
  const { target, next, previous } = siblingsOf(folder);
  if (existsSync(previous)) {
    if (!existsSync(target)) renameSync(previous, target);
    // Some people keep the output as a Git work tree, to push it to their host.
    else if (existsSync(join(previous, ".git"))) renameSync(join(previous, ".git"), join(target, ".git"));
  }
  for (const leftover of [previous, next]) rmSync(leftover, { recursive: true, force: true });
}

/** Writes the whole site beside `folder` and swaps it in, so that readers see one build or the other. */
export function writeOutput(files: ReadonlyMap<string, OutputFile>, folder: string): { written: number } {
  const { target, next, previous } = siblingsOf(folder);
  let written = 0;
  try {
    for (const directory of new Set(files.keys().map((name) => dirname(join(next, name))))) {
      mkdirSync(directory, { recursive: true });
    }
    for (const [name, file] of files) {
      const [existing, destination] = [join(target, name), join(next, name)];
      if (holds(existing, file) && reuse(existing, destination)) continue;
      // Never write through a name that is there: on a disk that ignores case it may be a link into the live site.
      if ("data" in file) writeFileSync(destination, file.data, { flag: "wx" });
      else copyFileSync(file.copyOf, destination, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
      written++;
    }
    if (existsSync(target)) renameSync(target, previous);
    renameSync(next, target);
  } finally {
    recoverOutput(folder);
  }
  return { written };
}
