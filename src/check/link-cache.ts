import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import type { Verdict } from "./probe.ts";

const DAY_MS = 86_400_000;
/** Failures are not kept, so that a mended link passes at once. */
const LIFETIME_MS = { alive: 7 * DAY_MS, refused: DAY_MS };
const SAVE_EVERY_MS = 5000;

const schema = v.record(
  v.string(),
  v.object({ state: v.picklist(["alive", "refused"]), reason: v.string(), at: v.number() }),
);
type Stored = v.InferOutput<typeof schema>;

export type LinkCache = {
  get(url: string): Verdict | undefined;
  set(url: string, verdict: Verdict): void;
  save(): void;
};

function read(file: string): Stored {
  try {
    return v.parse(schema, JSON.parse(readFileSync(file, "utf8")));
  } catch {
    return {};
  }
}

export function openLinkCache(folder: string): LinkCache {
  const file = join(folder, "links.json");
  const fresh = new Map(
    Object.entries(read(file)).filter(([, { state, at }]) => Date.now() - at < LIFETIME_MS[state]),
  );
  let savedAt = Date.now();

  function save(): void {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, JSON.stringify(Object.fromEntries(fresh)));
    renameSync(`${file}.${process.pid}`, file);
    savedAt = Date.now();
  }

  return {
    get: (url) => fresh.get(url),
    set(url, { state, reason }) {
      if (state === "alive" || state === "refused") fresh.set(url, { state, reason, at: Date.now() });
      // As it goes, so that a run that is interrupted is not wasted.
      if (Date.now() - savedAt > SAVE_EVERY_MS) save();
    },
    save,
  };
}
