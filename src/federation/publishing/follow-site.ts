import { isLocalHost } from "../../common/local-host.ts";
import type { Config } from "../../config/schema.ts";
import { type Repeating, repeat } from "../repeat.ts";
import { SECOND } from "../time.ts";

/** Time enough for most hosts to answer. */
const LAST_LOOK = 3 * SECOND;

/** Twice while a change settles, within what is polite to a host. */
export function pollInterval({ url, federation }: Config): number {
  if (isLocalHost(new URL(url).hostname)) return SECOND / 4;
  return Math.min(Math.max(federation.settleSeconds / 2, 5), 30) * SECOND;
}

/**
 * Looks at the site after each pause, and once more just before a change settles, so that one that was
 * taken back meanwhile is not sent. `look` gives the times at which changes settle.
 */
export function followSite(pause: number, look: () => Promise<number[]>): Repeating {
  let timer: NodeJS.Timeout | undefined;
  const looking = repeat("Reading the site", pause, async () => {
    const waits = (await look()).map((settlesAt) => settlesAt - LAST_LOOK - Date.now());
    const wait = waits.reduce((least, one) => (one > 0 ? Math.min(least, one) : least), pause);
    clearTimeout(timer);
    if (wait < pause) timer = setTimeout(looking.wake, wait).unref();
  });
  return looking;
}
