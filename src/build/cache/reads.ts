// Sees what a build takes from outside. A config is code and may read anything, so no list of ours could be whole.
import { AsyncLocalStorage } from "node:async_hooks";
import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { onUserImport } from "../../config/import-user-module.ts";

const OURS = ["../../", "../../../themes/"].map((folder) => fileURLToPath(new URL(folder, import.meta.url)));

/**
 * `name` is an absolute path, or for "env" a variable's. "unknown" is another program or the network.
 * `byCode` says that a config or plugin may depend on it.
 */
export type Read = {
  kind: "import" | "file" | "list" | "tree" | "stat" | "exists" | "env" | "unknown";
  name: string;
  byCode: boolean;
};

const TIDY_PATH = /^(\/[^/.][^/]*)+$/;

const MODULE = /(\.([cm]?js|node|wasm)|package\.json)$/;

const KINDS = {
  readFile: "file",
  createReadStream: "file",
  open: "file",
  readdir: "list",
  opendir: "list",
  stat: "stat",
  lstat: "stat",
  access: "exists",
  exists: "exists",
  realpath: "exists",
} as const;

const STARTERS = ["spawn", "spawnSync", "exec", "execSync", "execFile", "execFileSync", "fork"];

const reader = new AsyncLocalStorage<"code" | "nobody" | undefined>();

/** Runs what calls the blog's own code. */
export const asCode = <Result>(work: () => Result): Result => reader.run("code", work);

/** Runs a part of ours that such code has called. */
export const asOurs = <Result>(work: () => Result): Result => reader.run(undefined, work);

/** Runs what reads only the build's own records and output. */
export const unwatched = <Result>(work: () => Result): Result => reader.run("nobody", work);

function before(owner: object, name: string, listener: (args: unknown[]) => void): void {
  const original = Reflect.get(owner, name);
  if (typeof original !== "function") return;
  const apply = (target: typeof original, self: unknown, args: unknown[]): unknown => {
    listener(args);
    return Reflect.apply(target, self, args);
  };
  const standIn = Object.assign((...args: unknown[]) => apply(original, owner, args), original);
  // `promisify` would otherwise go round the stand-in.
  if (promisify.custom in original) {
    const promised = (...args: unknown[]): unknown =>
      apply(Reflect.get(original, promisify.custom), owner, args);
    Reflect.set(standIn, promisify.custom, promised);
  }
  Reflect.set(owner, name, standIn);
}

/** Tells of each read before it happens, for the rest of this process. */
export function watchReads(cacheFolder: string, tell: (read: Read) => void): void {
  const ignored = [...OURS, join(cacheFolder, sep), "/proc/", "/sys/", "/dev/"];
  let isTelling = false;
  const isWatched = (): boolean => !isTelling && reader.getStore() !== "nobody";

  function note(kind: Read["kind"], name: string): void {
    if (!isWatched()) return;
    isTelling = true;
    try {
      tell({ kind, name, byCode: reader.getStore() !== undefined || kind === "import" });
    } finally {
      isTelling = false;
    }
  }

  function notePath(kind: Read["kind"], path: unknown): void {
    if (!isWatched() || (typeof path !== "string" && !(path instanceof URL))) return;
    const name = String(path);
    const file = name.startsWith("file:") ? fileURLToPath(name) : TIDY_PATH.test(name) ? name : resolve(name);
    // Node reads modules this way too. Ours are covered by their versions, and the blog's as imports.
    const isPackage = kind !== "import" && file.includes(`${sep}node_modules${sep}`) && MODULE.test(file);
    if (!isPackage && !ignored.some((folder) => file.startsWith(folder))) note(kind, file);
  }

  for (const [name, kind] of Object.entries(KINDS)) {
    const listener = ([path, how]: unknown[]): void => {
      if (name === "open" && /[wa]/.test(String(how ?? "r"))) return;
      notePath(kind === "list" && Object(how).recursive ? "tree" : kind, path);
    };
    before(fs, name, listener);
    before(fs, `${name}Sync`, listener);
    before(fs.promises, name, listener);
  }
  const noteUnknown = (): void => void (reader.getStore() && note("unknown", "/"));
  for (const name of STARTERS) before(childProcess, name, noteUnknown);
  before(globalThis, "fetch", noteUnknown);
  onUserImport((url) => notePath("import", url));

  function variable(variables: NodeJS.ProcessEnv, name: string | symbol): unknown {
    if (typeof name === "string") note("env", name);
    return Reflect.get(variables, name);
  }
  process.env = new Proxy(process.env, {
    get: variable,
    has: (variables, name) => variable(variables, name) !== undefined,
    set: (variables, name, value) => Reflect.set(variables, name, value),
  });
  syncBuiltinESMExports();
}
