import { randomUUID } from "node:crypto";
import {
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, sep } from "node:path";
import type { OutputFile } from "../../build/output-file.ts";
import { codeOf } from "../../common/errors.ts";

/** The blog's folder, as far as an import may touch it. Names are relative, with forward slashes. */
export type Disk = {
  /** False for a name that climbs out, also through a link. */
  isInside(name: string): boolean;
  has(name: string): boolean;
  holds(name: string, content: OutputFile): boolean;
  /** Whole or not at all, and never over another file. */
  create(name: string, content: OutputFile): void;
};

function isThere(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

function createWhole(file: string, content: OutputFile): void {
  mkdirSync(dirname(file), { recursive: true });
  // Named as an editor's leftover, which builds pass over.
  const draft = join(dirname(file), `.#${randomUUID()}`);
  try {
    if ("data" in content) writeFileSync(draft, content.data);
    else copyFileSync(content.copyOf, draft);
    try {
      linkSync(draft, file);
    } catch (error) {
      if (codeOf(error) === "EEXIST") throw error;
      // A disk without hard links.
      copyFileSync(draft, file, constants.COPYFILE_EXCL);
    }
  } finally {
    rmSync(draft, { force: true });
  }
}

export function openDisk(root: string, dryRun: boolean): Disk {
  return {
    isInside(name) {
      if (name.split("/").some((part) => /^\.{0,2}$|[\\\0]/.test(part))) return false;
      if (!existsSync(root)) return true;
      let nearest = dirname(join(root, name));
      while (!isThere(nearest)) nearest = dirname(nearest);
      return existsSync(nearest) && (realpathSync(nearest) + sep).startsWith(join(realpathSync(root), sep));
    },
    has: (name) => isThere(join(root, name)),
    holds(name, content) {
      const bytes = "data" in content ? Buffer.from(content.data) : readFileSync(content.copyOf);
      const file = join(root, name);
      const found = statSync(file, { throwIfNoEntry: false });
      return found?.isFile() === true && found.size === bytes.length && readFileSync(file).equals(bytes);
    },
    create(name, content) {
      if (!dryRun) createWhole(join(root, name), content);
    },
  };
}
