import { posix } from "node:path";
import { type Diagnostic, FILE_START, type Position, reporterFor } from "../../common/diagnostic.ts";
import { shortHash } from "../../common/hash.ts";
import { fileOfPath, filesAnswering, pathOfFile } from "../../common/paths.ts";
import type { OutputFile } from "../output-file.ts";

/** With its data made, once. */
export const resolved = (file: OutputFile): OutputFile => ("data" in file ? { data: file.data } : file);

/** Who asked for a file: a place in the user's files, or the name of something that we generate. */
export type Owner = { file: string; at?: Position } | string;

/** The site in memory. Nothing touches the disk until all of it is known to be sound. */
export type Output = {
  /** By path under the output folder. */
  files: ReadonlyMap<string, OutputFile>;
  /** Reports an error that names both owners if the path is taken. */
  add(path: string, file: OutputFile, owner: Owner): void;
  /** Adds a file under a name that holds its hash, so that it can be cached for ever. Gives its site path. */
  addAsset(name: string, data: string | Uint8Array): string;
  /** Gives a path that has been added other contents. */
  replace(path: string, file: OutputFile): void;
  remove(path: string): void;
  isFree(path: string): boolean;
  /** Whether a host would answer at this site path. */
  answers(path: string): boolean;
};

export function createOutput(diagnostics: Diagnostic[]): Output {
  const files = new Map<string, OutputFile>();
  const owners = new Map<string, Owner>();
  const folderOwners = new Map<string, Owner>();

  /** Innermost first, up to the first that is known to be a folder: those above it are too. */
  function newFoldersAbove(name: string): string[] {
    const folders: string[] = [];
    for (let end = name.lastIndexOf("/"); end > 0; end = name.lastIndexOf("/", end - 1)) {
      const folder = name.slice(0, end);
      if (folderOwners.has(folder)) break;
      folders.push(folder);
    }
    return folders;
  }

  /** A name cannot be both a file and a folder either. */
  function rivalFor(name: string): Owner | undefined {
    return (
      owners.get(name) ??
      folderOwners.get(name) ??
      newFoldersAbove(name)
        .map((folder) => owners.get(folder))
        .find(Boolean)
    );
  }

  function reportClash(path: string, owner: Owner, rival: Owner): void {
    const [blamed, other] = typeof owner === "string" ? [rival, owner] : [owner, rival];
    const { file, at = FILE_START } = typeof blamed === "string" ? { file: blamed } : blamed;
    reporterFor(file, diagnostics).error(
      at,
      `the URL ${path} also belongs to ${typeof other === "string" ? other : other.file}`,
      "give one of them another name, slug, path or alias",
    );
  }

  const output: Output = {
    files,
    add(path, file, owner) {
      const name = fileOfPath(path);
      const rival = rivalFor(name);
      if (rival) return reportClash(path, owner, rival);
      files.set(name, file);
      owners.set(name, owner);
      for (const folder of newFoldersAbove(name)) folderOwners.set(folder, owner);
    },
    addAsset(name, data) {
      const { name: stem, ext } = posix.parse(name);
      const path = pathOfFile(`assets/${stem}.${shortHash(data)}${ext}`);
      if (!output.answers(path)) output.add(path, { data }, `the asset ${name}`);
      return path;
    },
    replace: (path, file) => void files.set(fileOfPath(path), file),
    remove(path) {
      for (const map of [files, owners]) map.delete(fileOfPath(path));
    },
    isFree: (path) => !rivalFor(fileOfPath(path)),
    answers: (path) => filesAnswering(path).some((name) => files.has(name)),
  };
  return output;
}
