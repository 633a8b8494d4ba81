// Results of earlier builds, by source file. They lie in a few packs, so that an edit rewrites one.
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { Job } from "../job.ts";
import { openCache } from "./cache.ts";
import type { Inputs, Seen } from "./inputs.ts";
import { keyOf } from "./key.ts";
import { Stale } from "./stale.ts";
import { openTexts, type Place, type Text } from "./texts.ts";

const PACKS = 16;

/** `data` goes through JSON. Long texts stand apart. */
export type Remembered<Data> = { key: string; data: Data; texts: Text[] };

export type Step = "read" | "rendered" | "federated";

export type Memory = {
  /** Changes when the set-up or the blog's code does. It belongs in every hash that outlives a build. */
  era: string;
  find<Data>(step: Step, source: string): Remembered<Data> | undefined;
  keep<Data>(step: Step, source: string, key: string, data: Data, texts?: string[]): Remembered<Data>;
  text(text: Text | undefined): string;
};

type Pack = { key: string; entries: Map<string, Remembered<unknown>>; hasChanged: boolean };

/** What `make` gives, unless it gave it before for this key. */
export function recall<Data>(
  memory: Memory,
  step: Step,
  source: string,
  key: string,
  make: () => Data,
): Data {
  const known = memory.find<Data>(step, source);
  return known?.key === key ? known.data : memory.keep(step, source, key, make()).data;
}

export const NO_MEMORY: Memory = {
  era: randomUUID(),
  find: () => undefined,
  keep: (_, __, key, data, texts = []) => ({ key, data, texts }),
  text: (text) => String(text ?? ""),
};

const placesIn = (packs: readonly Pack[]): Place[] =>
  packs.flatMap(({ entries }) =>
    [...entries.values()].flatMap(({ texts }) => texts.filter((text) => typeof text !== "string")),
  );

/**
 * It is empty unless the set-up, and all that the config and plugins have ever read, is as it was. Only a
 * build, which holds the lock, may `write`. Others take a copy, which no build can remove from under them.
 */
export function openMemory(
  job: Job,
  setup: string,
  inputs: Inputs,
  use: "write" | "copy",
): Memory & { save(): void } {
  const cache = openCache(job, "documents");
  const texts = openTexts(join(job.folders.cache, "texts"));
  const saved = cache.read(setup)?.toString();
  const last: { era: string; code: Seen } | undefined = saved && JSON.parse(saved);
  const { era, code } = last && inputs.holdByContent(last.code) ? last : { era: randomUUID(), code: [] };
  const packs = Array.from({ length: PACKS }, (_, number): Pack => {
    const key = keyOf(era, number);
    return { key, entries: new Map(JSON.parse(cache.read(key)?.toString() ?? "[]")), hasChanged: false };
  });
  const packOf = (source: string): Pack => packs[crc32(source) % PACKS] as Pack;
  const used = new Set<string>();

  function moveTexts(move: (text: string) => Text): void {
    for (const pack of packs) {
      for (const [id, remembered] of pack.entries) {
        try {
          // In place, since results of this build still refer to the list.
          for (const [index, text] of remembered.texts.entries())
            remembered.texts[index] = move(texts.read(text));
        } catch (error) {
          if (!(error instanceof Stale)) throw error;
          pack.entries.delete(id);
        }
      }
      pack.hasChanged = true;
    }
  }
  if (use === "copy") moveTexts((text) => text);

  /** A plugin has read nothing for the documents that were remembered, so the old list still counts. */
  function saveCodeInputs(): boolean {
    const all = new Map([...inputs.ofCode(), ...code].map((seen) => [`${seen[0]} ${seen[1]}`, seen]));
    if (era === last?.era && all.size === code.length) return true;
    return "copyOf" in cache.store(setup, Buffer.from(JSON.stringify({ era, code: [...all.values()] })));
  }

  return {
    era,
    find<Data>(step: Step, source: string) {
      used.add(`${step} ${source}`);
      return packOf(source).entries.get(`${step} ${source}`) as Remembered<Data> | undefined;
    },
    keep(step, source, key, data, long = []) {
      const remembered = { key, data, texts: use === "write" ? long.map(texts.add) : long };
      const pack = packOf(source);
      pack.entries.set(`${step} ${source}`, remembered);
      pack.hasChanged = true;
      return remembered;
    },
    text: (text) => texts.read(text ?? ""),
    save() {
      // First, so that no pack is ever trusted on too short a list.
      if (!saveCodeInputs()) return;
      for (const pack of packs) {
        for (const id of pack.entries.keys()) if (!used.has(id)) pack.hasChanged = pack.entries.delete(id);
      }
      if (texts.isWasteful(placesIn(packs))) moveTexts(texts.add);
      for (const { key, entries, hasChanged } of packs) {
        if (hasChanged) cache.store(key, Buffer.from(JSON.stringify([...entries])));
      }
      texts.keepOnly(placesIn(packs));
      cache.prune(0);
    },
  };
}
