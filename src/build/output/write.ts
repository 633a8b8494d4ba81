import {
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { MANIFEST_FILE } from "../../manifest/files.ts";
import type { OutputFile } from "../output-file.ts";
import { resolved } from "./output.ts";
import { contentOf, holds, isKnownToHold, markOf, parentOf, survey, type Written } from "./survey.ts";

/** Up to this many changed files are renamed into place, which is far quicker than linking a whole new folder. */
const MAX_CHANGES_IN_PLACE = 300;

/** Named by their content, so that an edit leaves some behind. */
const SUPERSEDED = /^(federation\/posts|assets|pagefind(\/.+)?)\/[^/]+$/;

type Files = ReadonlyMap<string, OutputFile>;
type Siblings = Record<"target" | "next" | "previous", string>;

/** Beside the target, since a rename cannot cross from one disk to another. */
function siblingsOf(folder: string): Siblings {
  const target = existsSync(folder) ? realpathSync(folder) : folder;
  const sibling = (role: string): string => join(dirname(target), `.${basename(target)}.${role}`);
  return { target, next: sibling("next"), previous: sibling("previous") };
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

/** Fails if the name is taken, and never overwrites: on a disk that ignores case it may be a hard link into the live site. */
function create(destination: string, file: OutputFile): void {
  if ("data" in file) writeFileSync(destination, file.data, { flag: "wx" });
  else copyFileSync(file.copyOf, destination, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
}

/** Every folder above the names, with a slash at its end, and each after the one that holds it. */
function foldersAbove(names: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  const add = (name: string): void => {
    const folder = parentOf(name);
    if (!folder || folders.has(folder)) return;
    add(folder);
    folders.add(folder);
  };
  for (const name of names) {
    add(name);
  }
  return folders;
}

/** `recursive` forgives a folder that is there, as two spellings of one are on a disk that ignores case. */
function makeFolders(top: string, names: Iterable<string>): void {
  for (const folder of ["", ...foldersAbove(names)]) mkdirSync(`${top}/${folder}`, { recursive: true });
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

/** Writes the whole site beside the target and swaps it in. Gives the names whose files are new. */
function swap(files: Files, changed: Files, { target, next, previous }: Siblings): string[] {
  const created: string[] = [];
  makeFolders(next, files.keys());
  for (const [name, file] of files) {
    if (!changed.has(name) && reuse(`${target}/${name}`, `${next}/${name}`)) continue;
    create(`${next}/${name}`, file);
    created.push(name);
  }
  if (existsSync(target)) renameSync(target, previous);
  renameSync(next, target);
  return created;
}

/** Writes the changes beside the target, and then moves them in: what is linked to first, and the manifest last. */
function patch(
  changed: Files,
  present: ReadonlyMap<string, string>,
  stale: readonly string[],
  { target, next }: Siblings,
): string[] {
  const rank = (name: string): number => (name === MANIFEST_FILE ? 2 : Number(present.has(name)));
  const queue = [...changed].sort(([a], [b]) => rank(a) - rank(b));
  mkdirSync(next);
  for (const [index, [, file]] of queue.entries()) create(`${next}/${index}`, file);
  makeFolders(target, changed.keys());
  // With a listener, a signal cannot end the process between two renames.
  const wait = (): void => {};
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
  for (const signal of signals) process.on(signal, wait);
  try {
    for (const [index, [name]] of queue.entries()) renameSync(`${next}/${index}`, `${target}/${name}`);
    for (const name of stale) rmSync(`${target}/${name}`);
  } finally {
    for (const signal of signals) process.off(signal, wait);
  }
  return [...changed.keys()];
}

function canPatch(changed: Files, present: ReadonlyMap<string, string>, stale: readonly string[]): boolean {
  if (present.size === 0 || changed.size + stale.length > MAX_CHANGES_IN_PLACE) return false;
  const names = [...changed.keys()].map((name) => name.toLowerCase());
  // In lower case, since on some disks the old name may be the new file's too.
  const taken = new Set([...names, ...foldersAbove(names)].map((name) => name.replace(/\/$/, "")));
  return stale.every((name) => SUPERSEDED.test(name) && !taken.has(name.toLowerCase()));
}

/** Brings `folder` up to date. Until every new file is whole on the disk, the last output stays as it is. */
export function writeOutput(
  files: Files,
  folder: string,
  before: Written = {},
): { count: number; written: Written } {
  const contents = new Map(files.entries().map(([name, file]) => [name, contentOf(file)]));

  const siblings = siblingsOf(folder);
  const { target } = siblings;
  const marks = survey(target, before);
  const changed = new Map<string, OutputFile>();
  for (const [name, file] of files) {
    const mark = marks.get(name);
    if (mark && isKnownToHold(before[name], contents.get(name) ?? "", mark)) continue;
    if (!mark || !holds(`${target}/${name}`, resolved(file))) changed.set(name, file);
  }
  const folders = foldersAbove(files.keys());
  const stale = [...marks.keys().filter((name) => !files.has(name) && !folders.has(name))];
  try {
    const isPatch = canPatch(changed, marks, stale);
    const created = isPatch ? patch(changed, marks, stale, siblings) : swap(files, changed, siblings);
    for (const name of [...created, ...(isPatch ? foldersAbove([...created, ...stale]) : folders)]) {
      marks.set(name, markOf(lstatSync(`${target}/${name}`)));
    }
    const written = [...folders, ...files.keys()].map((name) => [
      name,
      [contents.get(name) ?? "", marks.get(name) ?? ""],
    ]);
    return { count: created.length, written: Object.fromEntries(written) };
  } finally {
    recoverOutput(folder);
  }
}

/** Replaces one file of an output that is otherwise up to date, and notes that in `written`. */
export function replaceInOutput(folder: string, name: string, file: OutputFile, written: Written): void {
  const siblings = siblingsOf(folder);
  try {
    patch(new Map([[name, file]]), new Map(), [], siblings);
    for (const one of [...foldersAbove([name]), name]) {
      written[one] = [one === name ? contentOf(file) : "", markOf(lstatSync(`${siblings.target}/${one}`))];
    }
  } finally {
    recoverOutput(folder);
  }
}
