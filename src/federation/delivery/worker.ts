// Our own worker, because Fedify's outbox copies the activity and the private key into
// every message, cannot join the ledger's transaction, and keeps no state for each post and inbox.
import { setTimeout as sleep } from "node:timers/promises";
import { COPY_DOUBTS } from "../copy-doubts.ts";
import { repeat } from "../repeat.ts";
import type { DueDelivery } from "../store/queue.ts";
import type { Store } from "../store/store.ts";
import { SECOND } from "../time.ts";
import type { Courier, Result } from "./attempt.ts";
import { recordResults } from "./bookkeeping.ts";
import { createSlots } from "./slots.ts";

const POLL_INTERVAL = SECOND / 2;
const BACKLOG_LIMIT = 4000;
const STOP_GRACE = 2 * SECOND;

export type Worker = { wake(): void; stop(): Promise<void> };

type Sendable = { delivery: DueDelivery; body: Uint8Array };

/** Deliveries about one subject to one inbox go one at a time. */
const laneOf = ({ subject, inbox }: DueDelivery): string => `${subject} ${inbox}`;

/**
 * Works through the queue. A delivery stays due until its result is stored, so after a crash it is sent
 * again, under the same activity id. Of several workers, each sends only to the hosts in its share.
 */
export function startDelivering(store: Store, channel: Courier): Worker {
  const { queue } = store.on(channel.name);
  const slots = createSlots(launch);
  const share = store.share("deliveries", () => queue.dueHosts(Date.now()));
  /** Each lane that has a request under way or a result not yet stored, with its host. */
  const busyLanes = new Map<string, string>();
  const inFlight = new Set<Promise<void>>();
  const results: Result[] = [];
  let backlog = new Map<string, Sendable[]>();
  let phase: "running" | "stopping" | "stopped" = "running";

  function send({ delivery, body }: Sendable): void {
    const release = slots.take(delivery.host);
    busyLanes.set(laneOf(delivery), delivery.host);
    const sending = channel.deliver(delivery, body).then((result) => {
      inFlight.delete(sending);
      // One that we broke off ourselves was no failure of the peer's.
      if (phase !== "stopped") results.push(result);
      release(result.outcome.state === "reached");
      if (inFlight.size === 0) polling.wake();
    });
    inFlight.add(sending);
  }

  function launch(): void {
    if (phase !== "running") return;
    for (const [host, sendable] of backlog) {
      if (!slots.anyFree()) return;
      while (sendable.length > 0 && slots.anyFree() && slots.freeFor(host))
        send(sendable.shift() as Sendable);
      if (sendable.length === 0) backlog.delete(host);
    }
  }

  async function storeResults(): Promise<void> {
    const batch = [...results];
    await recordResults(store, channel.name, batch);
    results.splice(0, batch.length);
    for (const { delivery } of batch) busyLanes.delete(laneOf(delivery));
  }

  async function refill(): Promise<void> {
    await storeResults();
    await channel.prepare?.();
    const copy = await store.settings.get("copy");
    const hosts = copy && COPY_DOUBTS[copy] ? [] : await share.hosts(BACKLOG_LIMIT);
    const bodies = new Map<number, Sendable["body"]>();
    const sendable: Sendable[] = [];
    for (const delivery of await queue.due(Date.now(), BACKLOG_LIMIT + busyLanes.size, hosts)) {
      const { activity } = delivery;
      const body = bodies.get(activity) ?? new TextEncoder().encode(await queue.bodyOf(activity));
      bodies.set(activity, body);
      // An empty one was erased a moment ago.
      if (body.length > 0) sendable.push({ delivery, body });
    }
    // Replaced, not added to: what was cancelled in the meantime drops out.
    const idle = sendable.filter(({ delivery }) => !busyLanes.has(laneOf(delivery)));
    backlog = Map.groupBy(idle, ({ delivery }) => delivery.host);
    launch();
    await share.keepOnly([...backlog.keys(), ...busyLanes.values()]);
  }

  const polling = repeat("Delivery", POLL_INTERVAL, refill);
  return {
    wake: polling.wake,
    async stop() {
      phase = "stopping";
      await polling.stop();
      const grace = new AbortController();
      await Promise.race([Promise.all(inFlight), sleep(STOP_GRACE, null, grace).catch(() => null)]);
      grace.abort();
      phase = "stopped";
      await storeResults();
      await share.keepOnly([]);
    },
  };
}
