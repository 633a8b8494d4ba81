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
import type { Job } from "../job.ts";
import type { OutputFile } from "../output/output.ts";

const DAY = 24 * 60 * 60 * 1000;

/** Files in one folder of `.cache/`. A key is a file name with no dot, as a rule from `keyOf`. */
export type Cache = {
  read(key: string): Buffer | undefined;
  /** The entry as a file for the output, so that it need not stay in memory. */
  find(key: string): OutputFile | undefined;
  store(key: string, data: Uint8Array): OutputFile;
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

/** The checksum in the name shows a damaged entry for what it is. */
const nameOf = (key: string, data: Uint8Array): string => `${key}.${crc32(data).toString(16)}`;

export function openCache({ folders, useCache }: Job, area: string): Cache {
  const folder = join(folders.cache, area);
  const listed = (): string[] => attempt(() => readdirSync(folder)) ?? [];
  const names = new Map(listed().map((name) => [keyOfName(name), name]));
  const used = new Set<string>();
  const ageOf = (name: string): number => Date.now() - statSync(join(folder, name)).mtimeMs;
  const remove = (name: string): void => rmSync(join(folder, name), { recursive: true, force: true });

  function read(key: string): Buffer | undefined {
    const name = names.get(key);
    if (!name || !(useCache || used.has(name))) return undefined;
    const data = attempt(() => readFileSync(join(folder, name)));
    if (!data || nameOf(key, data) !== name) return undefined;
    used.add(name);
    attempt(() => ageOf(name) > DAY && utimesSync(join(folder, name), new Date(), new Date()));
    return data;
  }

  function write(key: string, data: Uint8Array): OutputFile {
    const [name, former] = [nameOf(key, data), names.get(key)];
    const partial = join(folder, `partial-${randomUUID()}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(partial, data);
    renameSync(partial, join(folder, name));
    if (former && former !== name) remove(former);
    names.set(key, name);
    used.add(name);
    return { copyOf: join(folder, name) };
  }

  return {
    read,
    find: (key) => read(key) && { copyOf: join(folder, names.get(key) ?? key) },
    store: (key, data) => attempt(() => write(key, data)) ?? { data },
    prune(days = 7) {
      for (const name of listed()) {
        if (!used.has(name)) attempt(() => (days === 0 || ageOf(name) > days * DAY) && remove(name));
      }
    },
  };
}
