import { addressIn } from "../lookup-queries.ts";
import { repeat } from "../repeat.ts";
import type { Lookup, Query } from "../store/lookups.ts";
import { raiseRevision } from "../store/settings.ts";
import { SECOND } from "../time.ts";
import { lookUp } from "./look-up.ts";
import type { Reach } from "./remote.ts";

const POLL_INTERVAL = SECOND / 4;
const MAX_HOSTS_AT_ONCE = 16;

function hostOf(query: Query): string {
  const address = addressIn(query);
  return URL.parse(address)?.host ?? address.slice(address.lastIndexOf("@") + 1);
}

/**
 * Looks up, in the background, the people and posts that publishing has asked for. Each host is asked one
 * thing at a time, so a slow one keeps only its own lookups waiting.
 */
export function startResolving(reach: Reach): { stop(): Promise<void> } {
  const { store } = reach;
  const busyHosts = new Set<string>();
  const results: Lookup[] = [];
  const share = store.share("lookups", async () =>
    (await store.lookups.due(Date.now())).map(({ query }) => hostOf(query)),
  );

  async function storeResults(): Promise<void> {
    const batch = [...results];
    if (batch.length === 0) return;
    await store.transaction(async ({ lookups, settings }) => {
      for (const lookup of batch) await lookups.save(lookup);
      // This makes the watcher plan again.
      await raiseRevision(settings);
    });
    results.splice(0, batch.length);
    for (const { query } of batch) busyHosts.delete(hostOf(query));
  }

  const polling = repeat("Looking up", POLL_INTERVAL, async () => {
    await storeResults();
    const ours = await share.hosts(MAX_HOSTS_AT_ONCE);
    for (const lookup of await store.lookups.due(Date.now())) {
      const host = hostOf(lookup.query);
      if (busyHosts.has(host) || busyHosts.size >= MAX_HOSTS_AT_ONCE || ours?.includes(host) === false)
        continue;
      busyHosts.add(host);
      void lookUp(lookup, reach).then((result) => results.push(result));
    }
    await share.keepOnly(busyHosts);
  });
  // What is in flight at a stop is dropped, and stays due.
  return { stop: () => polling.stop().then(() => share.keepOnly([])) };
}
