import { type Dirent, existsSync, readdirSync, readFileSync, type Stats, statSync } from "node:fs";

/**
 * `name` is an absolute path, or for "env" a variable's name and for "glob" a pattern from the blog's folder.
 * `byCode` says that every rendering may depend on it.
 */
export type Read = { kind: "file" | "list" | "exists" | "env" | "glob"; name: string; byCode: boolean };

/** A build reads files and variables through this. A change to anything read in another way may go unnoticed. */
export type Sources = {
  /** Records a file, which may be missing, for a reader that opens it later or in native code. */
  track(file: string): void;
  stat(file: string): Stats | undefined;
  exists(file: string): boolean;
  read(file: string): Buffer;
  /** For a grammar or the like, on which every rendering depends. */
  readCode(file: string): Buffer;
  list(folder: string): Dirent[];
  env(name: string): string | undefined;
};

/** It tells of each read before it happens, so that a change during the build is seen by the next. */
export function createSources(tell: (read: Read) => void): Sources {
  const telling =
    <Result>(kind: Read["kind"], get: (name: string) => Result, byCode = false) =>
    (name: string): Result => {
      tell({ kind, name, byCode });
      return get(name);
    };
  return {
    track: telling("file", () => {}),
    stat: telling("file", (file) => statSync(file, { throwIfNoEntry: false })),
    exists: telling("exists", existsSync),
    read: telling("file", (file) => readFileSync(file)),
    readCode: telling("file", (file) => readFileSync(file), true),
    list: telling("list", (folder) => readdirSync(folder, { withFileTypes: true })),
    env: telling("env", (name) => process.env[name]),
  };
}

/** For those who keep no record of what they read. */
export const UNRECORDED: Sources = createSources(() => {});
