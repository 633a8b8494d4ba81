import { randomUUID } from "node:crypto";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { Folders } from "../../config/folders.ts";
import { lazyFile, type OutputFile } from "../output-file.ts";
import { Stale } from "./stale.ts";

const DAY = 24 * 60 * 60 * 1000;

export type CacheOptions = {
  folders: Folders;
  /** False with `--no-cache`: nothing in `.cache/` may be read. */
  useCache: boolean;
  /** Whether a `Stale` from a file of the output leads to a second attempt, which checks the cache first. */
  canStartAgain?: boolean;
};

/** Files in one folder of `.cache/`. A key is a file name with no dot, as a rule from `keyOf`. */
export type Cache = {
  read(key: string): Buffer | undefined;
  /**
   * The entry as a file for the output, so that it need not stay in memory. In a build that can start again
   * it is read and checked only if it has to be written, and throws `Stale` then if it is damaged.
   */
  find(key: string): OutputFile | undefined;
  store(key: string, data: Uint8Array): OutputFile;
  /** Stores an entry, and gives it with the hash that `find` will give later, so that the next build does not write it again. */
  storeFile(key: string, data: Uint8Array): OutputFile;
  /** Removes what no build has used for some days: a preview and a build use different entries. */
  prune(days?: number): void;
};

/** A cache that cannot be read or written costs time, and nothing else. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const keyOfName = (name: string): string => name.split(".", 1)[0] ?? name;

/** The name holds a checksum, by which a damaged entry is detected. */
const nameOf = (key: string, data: Uint8Array): string => `${key}.${crc32(data).toString(16)}`;

export function openCache({ folders, useCache, canStartAgain }: CacheOptions, area: string): Cache {
  const folder = join(folders.cache, area);
  const listed = (): string[] => attempt(() => readdirSync(folder)) ?? [];
  const names = new Map(listed().map((name) => [keyOfName(name), name]));
  const used = new Set<string>();
  const ageOf = (name: string): number => Date.now() - statSync(join(folder, name)).mtimeMs;
  const remove = (name: string): void => rmSync(join(folder, name), { recursive: true, force: true });

  /** The entry's name, if it is there and may be read. */
  function claim(key: string): string | undefined {
    const name = names.get(key);
    if (!name || !(useCache || used.has(name))) return undefined;
    used.add(name);
    attempt(() => ageOf(name) > DAY && utimesSync(join(folder, name), new Date(), new Date()));
    return name;
  }

  function read(key: string): Buffer | undefined {
    const name = claim(key);
    const data = name && attempt(() => readFileSync(join(folder, name)));
    return data && nameOf(key, data) === name ? data : undefined;
  }

  function fileOf(key: string, name: string): OutputFile {
    if (!canStartAgain) return { copyOf: join(folder, name) };
    return lazyFile(name, () => {
      const data = read(key);
      if (!data) throw new Stale(join(folder, name));
      return data;
    });
  }

  function find(key: string): OutputFile | undefined {
    const name = claim(key);
    return name && (canStartAgain || read(key)) ? fileOf(key, name) : undefined;
  }

  function write(key: string, data: Uint8Array): string {
    const [name, former] = [nameOf(key, data), names.get(key)];
    const partial = join(folder, `partial-${randomUUID()}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(partial, data);
    renameSync(partial, join(folder, name));
    if (former && former !== name) remove(former);
    names.set(key, name);
    used.add(name);
    return name;
  }

  return {
    read,
    find,
    store: (key, data) => attempt(() => ({ copyOf: join(folder, write(key, data)) })) ?? { data },
    storeFile: (key, data) => attempt(() => fileOf(key, write(key, data))) ?? { data },
    prune(days = 7) {
      for (const name of listed()) {
        if (!used.has(name)) attempt(() => (days === 0 || ageOf(name) > days * DAY) && remove(name));
      }
    },
  };
}
