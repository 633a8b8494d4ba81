import { isDeepStrictEqual } from "node:util";
import { COPY_DOUBTS } from "../copy-doubts.ts";
import { log } from "../logging.ts";
import type { Watcher } from "../publishing/watcher.ts";
import type { Repeating } from "../repeat.ts";
import { repeat } from "../repeat.ts";
import type { Notified } from "../store/settings.ts";
import { HOUR, SECOND } from "../time.ts";
import type { Sources } from "./events.ts";
import { newsSince } from "./events.ts";
import type { Outlet } from "./outlets.ts";
import { outletsOf } from "./outlets.ts";

const SHORTEST_LULL = 2 * SECOND;
/** In times `settleSeconds`. */
const GAP = 15;
/** In lulls. A flood that never pauses is told after so long, and then not again for hours. */
const LONGEST_WAIT = 10;
const FLOOD_GAP = 6 * HOUR;
const LONGEST_RETRY_PAUSE = HOUR;

/** When the news that has not been told began, and when it last grew. */
export type Gathering = { since: number; grewAt: number };

/** Like a change to a post, news is sent once it has stood still. */
export function isDue(
  { since, grewAt }: Gathering,
  lastSentAt: number,
  settleSeconds: number,
  now: number,
): boolean {
  const lull = Math.max(settleSeconds * SECOND, SHORTEST_LULL);
  if (now - grewAt >= lull) return now - lastSentAt >= GAP * settleSeconds * SECOND;
  return now - since >= LONGEST_WAIT * lull && now - lastSentAt >= FLOOD_GAP;
}

function notifier(outlet: Outlet, sources: Sources): () => Promise<void> {
  const { store, identity } = sources;
  let gathering: (Gathering & { gist: string }) | undefined;
  let [failures, retryAt] = [0, 0];

  /** Says whether it was ours to replace: another worker may have been first. */
  const replace = (before: Notified | undefined, after: Notified | undefined): Promise<boolean> =>
    store.transaction(async ({ settings }) => {
      const all = await settings.get("notified");
      if (!isDeepStrictEqual(all?.[outlet.name], before)) return false;
      await settings.set("notified", { ...all, [outlet.name]: after });
      return true;
    });

  return async () => {
    const now = Date.now();
    if (!outlet.isOn() || now < retryAt) return;
    const last = (await store.settings.get("notified"))?.[outlet.name];
    // What arrived before notices were turned on is no news.
    if (!last) return void (await replace(last, { at: 0, arrivedBy: now, troubles: [] }));
    const copy = await store.settings.get("copy");
    if (copy && COPY_DOUBTS[copy]) return;

    const { events, ...state } = await newsSince(last, sources);
    if (events.length === 0) {
      gathering = undefined;
      // A trouble that has passed is news if it comes back.
      if (!isDeepStrictEqual({ ...last, ...state }, last)) await replace(last, { ...last, ...state });
      return;
    }
    const gist = JSON.stringify(events);
    if (gist !== gathering?.gist) gathering = { since: gathering?.since ?? now, grewAt: now, gist };
    if (!isDue(gathering, last.at, identity.config.federation.settleSeconds, now)) return;

    const next = { at: now, ...state };
    if (!(await replace(last, next))) return;
    try {
      await outlet.send(events);
      [gathering, failures] = [undefined, 0];
    } catch (error) {
      await replace(next, last);
      retryAt = Date.now() + Math.min(2 ** ++failures * SECOND, LONGEST_RETRY_PAUSE);
      if (failures === 1)
        log.warn("A notice by {outlet} failed, and will be tried again: {error}", {
          outlet: outlet.name,
          error,
        });
    }
  };
}

/** Tells the author when the blog needs them. Each way has its own task, so that one that hangs delays no other. */
export function startNotifying(
  services: Omit<Sources, "buildIndex">,
  { buildIndex }: Watcher,
): Pick<Repeating, "stop"> {
  const stopping = new AbortController();
  const tasks = outletsOf(services, stopping.signal).map((outlet) =>
    repeat("Notifying", SECOND, notifier(outlet, { ...services, buildIndex })),
  );
  return {
    async stop() {
      stopping.abort();
      await Promise.all(tasks.map((task) => task.stop()));
    },
  };
}
