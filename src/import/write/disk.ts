import { randomUUID } from "node:crypto";
import {
  accessSync,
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
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, sep } from "node:path";
import type { OutputFile } from "../../build/output-file.ts";
import { codeOf, messageOf, UserError } from "../../common/errors.ts";

/** The blog's folder, as far as an import may touch it. Names are relative, with forward slashes. */
export type Disk = {
  /** False for a name that climbs out, also through a link. */
  isInside(name: string): boolean;
  has(name: string): boolean;
  holds(name: string, content: OutputFile): boolean;
  /** In the staging folder, and never over another file. */
  create(name: string, content: OutputFile): void;
  /** Brings all that was created into the blog's folder, or nothing. */
  commit(): void;
};

const isDiskFull = (error: unknown): boolean => /^(ENOSPC|EDQUOT|EFBIG)$/.test(codeOf(error) ?? "");

function isThere(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** Puts a file into the staging folder without copying it, unless the system allows no links. */
export function stageFile(original: string, file: string): void {
  accessSync(original, constants.R_OK);
  mkdirSync(dirname(file), { recursive: true });
  try {
    symlinkSync(original, file);
  } catch {
    copyFileSync(original, file, constants.COPYFILE_EXCL);
  }
}

function copyWhole(original: string, file: string): void {
  // Named as an editor's leftover, which builds pass over.
  const draft = join(dirname(file), `.#${randomUUID()}`);
  try {
    copyFileSync(original, draft);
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

const notWritten = (file: string, error: unknown): UserError =>
  new UserError(
    `${file} could not be written: ${messageOf(error)}`,
    "mend that, and import again; the blog's folder is as it was",
  );

function copyAll(names: Iterable<string>, stage: string, root: string): void {
  const made: string[] = [];
  for (const name of names) {
    const file = join(root, name);
    try {
      const folder = mkdirSync(dirname(file), { recursive: true });
      if (folder) made.push(folder);
      copyWhole(join(stage, name), file);
      made.push(file);
    } catch (error) {
      for (const path of made) rmSync(path, { recursive: true, force: true });
      throw notWritten(file, error);
    }
  }
}

/** `stage` is an empty folder, where files wait until the whole import has succeeded. */
export function openDisk(root: string, stage: string): Disk {
  const created = new Set<string>();
  let failure: UserError | undefined;
  return {
    isInside(name) {
      if (name.split("/").some((part) => /^\.{0,2}$|[\\\0]/.test(part))) return false;
      if (!existsSync(root)) return true;
      let nearest = dirname(join(root, name));
      while (!isThere(nearest)) nearest = dirname(nearest);
      return existsSync(nearest) && (realpathSync(nearest) + sep).startsWith(join(realpathSync(root), sep));
    },
    has: (name) => created.has(name) || isThere(join(root, name)),
    holds(name, content) {
      const file = join(created.has(name) ? stage : root, name);
      const found = isThere(file) ? statSync(file, { throwIfNoEntry: false }) : undefined;
      if (!found?.isFile()) return false;
      const bytes = "data" in content ? Buffer.from(content.data) : readFileSync(content.copyOf);
      return found.size === bytes.length && readFileSync(file).equals(bytes);
    },
    create(name, content) {
      const file = join(stage, name);
      try {
        mkdirSync(dirname(file), { recursive: true });
        if ("data" in content) writeFileSync(file, content.data, { flag: "wx" });
        else stageFile(content.copyOf, file);
        created.add(name);
      } catch (error) {
        // Callers report a file that fails and go on, which after this would give half a blog.
        if (isDiskFull(error)) failure ??= notWritten(file, error);
        throw failure ?? error;
      }
    },
    commit() {
      if (failure) throw failure;
      copyAll(created, stage, root);
    },
  };
}
