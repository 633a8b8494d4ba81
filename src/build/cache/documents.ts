// Results of earlier builds, by source file. They lie in a few packs, so that an edit rewrites one.
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { type CacheOptions, openCache } from "./cache.ts";
import type { Inputs, Seen } from "./inputs.ts";
import { keyOf } from "./key.ts";
import { Stale } from "./stale.ts";
import { openTexts, type Place, type Text } from "./texts.ts";

const PACKS = 16;

/** `data` is stored as JSON. `texts` are stored apart, and read only when asked for. */
export type Cached<Data> = { key: string; data: Data; texts: Record<string, Text> };

export type Step = "read" | "rendered" | "federated" | "thread";

export type DocumentCache = {
  /** A random id that is replaced when the config or the blog's code changes. Every hash kept between builds includes it. */
  epoch: string;
  find<Data>(step: Step, source: string): Cached<Data> | undefined;
  keep<Data>(
    step: Step,
    source: string,
    key: string,
    data: Data,
    texts?: Record<string, string>,
  ): Cached<Data>;
  text(text: Text | undefined): string;
};

type Pack = { key: string; entries: Map<string, Cached<unknown>>; hasChanged: boolean };

/** What `make` gives, unless it gave it before for this key. */
export function cachedOr<Data>(
  documentCache: DocumentCache,
  step: Step,
  source: string,
  key: string,
  make: () => Data,
): Data {
  const known = documentCache.find<Data>(step, source);
  return known?.key === key ? known.data : documentCache.keep(step, source, key, make()).data;
}

export const NO_CACHE: DocumentCache = {
  epoch: randomUUID(),
  find: () => undefined,
  keep: (_, __, key, data, texts = {}) => ({ key, data, texts }),
  text: (text) => String(text ?? ""),
};

const placesIn = (packs: readonly Pack[]): Place[] =>
  packs.flatMap(({ entries }) =>
    [...entries.values()].flatMap(({ texts }) =>
      Object.values(texts).filter((text) => typeof text !== "string"),
    ),
  );

/**
 * It is empty if the settings, the blog's code or its declared inputs have changed. Only a
 * build, which holds the lock, may `write`. Others take a copy, which no build can remove from under them.
 */
export function openDocumentCache(
  options: CacheOptions,
  setup: string,
  inputs: Inputs,
  use: "write" | "copy",
): DocumentCache & { save(): void } {
  const cache = openCache(options, "documents");
  const texts = openTexts(join(options.folders.cache, "texts"));
  const saved = cache.read(setup)?.toString();
  const last: { epoch: string; code: Seen } | undefined = saved && JSON.parse(saved);
  const { epoch, code } = last && inputs.holdByContent(last.code) ? last : { epoch: randomUUID(), code: [] };
  const packs = Array.from({ length: PACKS }, (_, number): Pack => {
    const key = keyOf(epoch, number);
    return { key, entries: new Map(JSON.parse(cache.read(key)?.toString() ?? "[]")), hasChanged: false };
  });
  const packOf = (source: string): Pack => packs[crc32(source) % PACKS] as Pack;
  const used = new Set<string>();

  function moveTexts(move: (text: string) => Text): void {
    for (const pack of packs) {
      for (const [id, cached] of pack.entries) {
        try {
          // In place, since results of this build still refer to it.
          for (const [name, text] of Object.entries(cached.texts))
            cached.texts[name] = move(texts.read(text));
        } catch (error) {
          if (!(error instanceof Stale)) throw error;
          pack.entries.delete(id);
        }
      }
      pack.hasChanged = true;
    }
  }
  if (use === "copy") moveTexts((text) => text);

  /** A build that renders nothing reads no grammar, so the old list still counts. */
  function saveCodeInputs(): boolean {
    const all = new Map([...inputs.ofCode(), ...code].map((seen) => [`${seen[0]} ${seen[1]}`, seen]));
    if (epoch === last?.epoch && all.size === code.length) return true;
    return "copyOf" in cache.store(setup, Buffer.from(JSON.stringify({ epoch, code: [...all.values()] })));
  }

  return {
    epoch,
    find<Data>(step: Step, source: string) {
      used.add(`${step} ${source}`);
      return packOf(source).entries.get(`${step} ${source}`) as Cached<Data> | undefined;
    },
    keep(step, source, key, data, long = {}) {
      const cached = {
        key,
        data,
        texts:
          use === "write"
            ? Object.fromEntries(Object.entries(long).map(([name, text]) => [name, texts.add(text)]))
            : long,
      };
      const pack = packOf(source);
      pack.entries.set(`${step} ${source}`, cached);
      pack.hasChanged = true;
      return cached;
    },
    text: (text) => texts.read(text ?? ""),
    save() {
      // The inputs are saved first, or after a crash a pack could be reused without a check of all that it depends on.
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
