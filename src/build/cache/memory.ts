// Results of earlier builds, by file. They lie in a few packs: one edit rewrites one, and a build opens few.
import { randomUUID } from "node:crypto";
import { crc32 } from "node:zlib";
import type { Job } from "../job.ts";
import { openCache } from "./cache.ts";
import type { Inputs, Seen } from "./inputs.ts";
import { keyOf } from "./key.ts";

const PACKS = 16;

/** `data` goes through JSON. Long texts stand apart, and are decoded only if they are asked for. */
export type Remembered<Data> = { key: string; data: Data; texts: (string | Buffer)[] };

export type Step = "read" | "rendered" | "federated";

export type Memory = {
  find<Data>(step: Step, source: string): Remembered<Data> | undefined;
  keep<Data>(step: Step, source: string, remembered: Remembered<Data>): void;
};

type Pack = Map<string, Remembered<unknown>>;
type Index = [id: string, key: string, data: unknown, lengths: number[]][];

/** What `make` gives, unless it gave it before for this key. */
export function recall<Data>(
  memory: Memory,
  step: Step,
  source: string,
  key: string,
  make: () => Data,
): Data {
  const known = memory.find<Data>(step, source);
  if (known?.key === key) return known.data;
  const data = make();
  memory.keep(step, source, { key, data, texts: [] });
  return data;
}

export const NO_MEMORY: Memory = { find: () => undefined, keep(): void {} };

function encode(pack: Pack): Buffer {
  const index: Index = [...pack].map(([id, { key, data, texts }]) => [
    id,
    key,
    data,
    texts.map((text) => Buffer.byteLength(text)),
  ]);
  const head = `${JSON.stringify(index)}\n`;
  const size = index.flatMap(([, , , lengths]) => lengths).reduce((a, b) => a + b, Buffer.byteLength(head));
  const bytes = Buffer.allocUnsafe(size);
  let end = bytes.write(head);
  for (const { texts } of pack.values()) {
    for (const text of texts)
      end += typeof text === "string" ? bytes.write(text, end) : text.copy(bytes, end);
  }
  return bytes;
}

function decode(bytes: Buffer): Pack {
  let end = bytes.indexOf("\n") + 1;
  const index: Index = JSON.parse(bytes.toString("utf8", 0, end));
  const next = (length: number): Buffer => {
    end += length;
    return bytes.subarray(end - length, end);
  };
  return new Map(index.map(([id, key, data, lengths]) => [id, { key, data, texts: lengths.map(next) }]));
}

/** It is empty unless the set-up, and all that the config and plugins have ever read, is as it was. */
export function openMemory(job: Job, setup: string, inputs: Inputs): Memory & { save(): void } {
  const cache = openCache(job, "documents");
  const saved = cache.read(setup)?.toString();
  const last: { era: string; code: Seen } | undefined = saved && JSON.parse(saved);
  const { era, code } = last && inputs.holdByContent(last.code) ? last : { era: randomUUID(), code: [] };
  const packs = Array.from({ length: PACKS }, (_, number) => {
    const key = keyOf(era, number);
    const bytes = cache.read(key);
    return { key, entries: bytes ? decode(bytes) : new Map(), hasChanged: false };
  });
  const packOf = (source: string): (typeof packs)[number] | undefined => packs[crc32(source) % PACKS];
  const used = new Set<string>();

  return {
    find(step, source) {
      used.add(`${step} ${source}`);
      return packOf(source)?.entries.get(`${step} ${source}`);
    },
    keep(step, source, remembered) {
      const pack = packOf(source);
      if (!pack) return;
      pack.entries.set(`${step} ${source}`, remembered);
      pack.hasChanged = true;
    },
    save() {
      // A plugin has read nothing for the documents that were remembered, so the old list still counts.
      const all = new Map([...inputs.ofCode(), ...code].map((seen) => [`${seen[0]} ${seen[1]}`, seen]));
      // Before the packs, so that none is ever trusted on too short a list.
      const isListed =
        (saved && all.size === code.length) ||
        "copyOf" in cache.store(setup, Buffer.from(JSON.stringify({ era, code: [...all.values()] })));
      for (const { key, entries, hasChanged } of isListed ? packs : []) {
        const kept: Pack = new Map(entries.entries().filter(([id]) => used.has(id)));
        if (hasChanged || kept.size < entries.size) cache.store(key, encode(kept));
      }
      cache.prune(0);
    },
  };
}
