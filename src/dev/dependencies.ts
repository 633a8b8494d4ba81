import fs from "node:fs";
import { registerHooks, syncBuiltinESMExports } from "node:module";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Folders } from "../config/folders.ts";
import type { Dependency } from "./protocol.ts";

const OUR_SOURCE = fileURLToPath(new URL("../", import.meta.url));

export type Dependencies = {
  /** Whatever is read during `load` counts as code: the config may have built anything from it. */
  loadingCode<Result>(load: () => Promise<Result>): Promise<Result>;
  add(file: string, kind: Dependency["kind"]): void;
};

/** Tells of each file that this process imports or reads, once. For the builder process only. */
export function trackDependencies(folders: Folders, tell: (dependency: Dependency) => void): Dependencies {
  const told = new Set<string>();
  const isIn = (file: string, ...homes: string[]): boolean =>
    homes.some((home) => file.startsWith(join(home, sep)));
  let kindOfRead: Dependency["kind"] = "data";

  function note(path: unknown, kind: Dependency["kind"]): void {
    if (typeof path !== "string" && !(path instanceof URL)) return;
    const key = `${kind} ${path}`;
    if (told.has(key)) return;
    told.add(key);
    const file = String(path).startsWith("file:") ? fileURLToPath(path) : resolve(String(path));
    if (file.includes(`${sep}node_modules${sep}`) || isIn(file, OUR_SOURCE, folders.cache, "/proc", "/sys"))
      return;
    if (kind === "code" || !isIn(file, folders.content, folders.public)) tell({ file, kind });
  }

  function noting<Read extends (...args: never[]) => unknown>(read: Read): Read {
    return new Proxy(read, {
      apply(target, self, args): unknown {
        note(args[0], kindOfRead);
        return Reflect.apply(target, self, args);
      },
    });
  }

  registerHooks({
    resolve(specifier, context, next) {
      // Before it resolves, so that a missing file is noticed when it appears.
      if (specifier.startsWith(".") && context.parentURL?.startsWith("file:")) {
        note(new URL(specifier, context.parentURL), "code");
      }
      const found = next(specifier, context);
      if (found.url.startsWith("file:")) note(found.url, "code");
      return found;
    },
  });
  fs.readFileSync = noting(fs.readFileSync);
  fs.promises.readFile = noting(fs.promises.readFile);
  syncBuiltinESMExports();

  return {
    async loadingCode(load) {
      kindOfRead = "code";
      try {
        return await load();
      } finally {
        kindOfRead = "data";
      }
    },
    add: note,
  };
}
