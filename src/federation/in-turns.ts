import { setTimeout as sleep } from "node:timers/promises";
import type { Records, Store } from "./store/store.ts";

/** Longer than another process sleeps between its tries at SQLite's lock. */
const PAUSE = 60;

/** Does long work in short transactions, so that the inbox can store what arrives meanwhile. */
export async function inTurns<Item>(
  store: Store,
  items: readonly Item[],
  size: number,
  work: (records: Records, some: Item[]) => Promise<unknown>,
): Promise<void> {
  for (let start = 0; start < items.length; start += size) {
    if (start > 0) await sleep(PAUSE);
    await store.transaction((records) => work(records, items.slice(start, start + size)));
  }
}
