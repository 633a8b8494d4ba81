// Sees what a build takes from outside. A config is code and may read anything, so no list of ours could be whole.
import { AsyncLocalStorage } from "node:async_hooks";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { onUserImport } from "../../config/import-user-module.ts";

const OURS = ["../../", "../../../themes/"].map((folder) => fileURLToPath(new URL(folder, import.meta.url)));

/** `name` is an absolute path, or for "env" a variable's. `byCode` says that a config or plugin may depend on it. */
export type Read = {
  kind: "import" | "file" | "list" | "stat" | "exists" | "env";
  name: string;
  byCode: boolean;
};

const TIDY_PATH = /^(\/[^/.][^/]*)+$/;

const KINDS = {
  readFile: "file",
  createReadStream: "file",
  readdir: "list",
  stat: "stat",
  lstat: "stat",
  access: "exists",
  exists: "exists",
  realpath: "exists",
} as const;

const reader = new AsyncLocalStorage<"code" | "nobody" | undefined>();

/** Runs what calls the blog's own code. */
export const asCode = <Result>(work: () => Result): Result => reader.run("code", work);

/** Runs a part of ours that such code has called. */
export const asOurs = <Result>(work: () => Result): Result => reader.run(undefined, work);

/** Runs what reads only the build's own records and output. */
export const unwatched = <Result>(work: () => Result): Result => reader.run("nobody", work);

/** Tells of each read before it happens, for the rest of this process. */
export function watchReads(cacheFolder: string, tell: (read: Read) => void): void {
  const ignored = [...OURS, join(cacheFolder, sep), "/proc/", "/sys/"];

  let isTelling = false;

  function note(kind: Read["kind"], name: string): void {
    const who = reader.getStore();
    if (who === "nobody" || isTelling) return;
    isTelling = true;
    try {
      tell({ kind, name, byCode: who === "code" || kind === "import" });
    } finally {
      isTelling = false;
    }
  }

  function notePath(kind: Read["kind"], path: unknown): void {
    if (reader.getStore() === "nobody" || isTelling) return;
    if (typeof path !== "string" && !(path instanceof URL)) return;
    const name = String(path);
    const file = name.startsWith("file:") ? fileURLToPath(name) : TIDY_PATH.test(name) ? name : resolve(name);
    // Packages that we load ourselves are covered by their versions.
    const isPackage = kind !== "import" && file.includes(`${sep}node_modules${sep}`);
    if (!isPackage && !ignored.some((folder) => file.startsWith(folder))) note(kind, file);
  }

  function watch(owner: object, name: string, kind: Read["kind"]): void {
    const original = Reflect.get(owner, name);
    if (typeof original !== "function") return;
    const apply = (target: typeof original, self: unknown, args: unknown[]): unknown => {
      notePath(kind, args[0]);
      return Reflect.apply(target, self, args);
    };
    Reflect.set(owner, name, new Proxy(original, { apply }));
  }

  for (const [name, kind] of Object.entries(KINDS)) {
    watch(fs, name, kind);
    watch(fs, `${name}Sync`, kind);
    watch(fs.promises, name, kind);
  }
  syncBuiltinESMExports();
  onUserImport((url) => notePath("import", url));
  process.env = new Proxy(process.env, {
    get(variables, name): unknown {
      if (typeof name === "string") note("env", name);
      return Reflect.get(variables, name);
    },
    set: (variables, name, value) => Reflect.set(variables, name, value),
  });
}
