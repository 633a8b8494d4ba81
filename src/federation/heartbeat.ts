import { type Repeating, repeat } from "./repeat.ts";
import type { Records } from "./store/store.ts";
import { MINUTE, SECOND } from "./time.ts";

const KEY = ["postrider", "heartbeat"] as const;
const INTERVAL = 30 * SECOND;
const SILENCE_LIMIT = 2 * MINUTE;

/** Lets other processes see that one is publishing and delivering, even while the queue is empty. */
export function startHeartbeat({ keyValues }: Records): Repeating {
  return repeat("Heartbeat", INTERVAL, () => keyValues.set(KEY, Date.now()));
}

export async function hasWorker({ keyValues }: Records): Promise<boolean> {
  const last = await keyValues.get<number>(KEY);
  return last !== undefined && Date.now() - last < SILENCE_LIMIT;
}
