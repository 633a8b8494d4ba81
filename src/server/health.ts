import { setTimeout as sleep } from "node:timers/promises";
import { Hono } from "hono";
import { ECHOED_HEADERS, HEALTH_PATH, type Health } from "../federation/doctor/health-report.ts";
import { hasWorker } from "../federation/heartbeat.ts";
import type { Services } from "../federation/services.ts";
import { SECOND } from "../federation/time.ts";

const DATABASE_TIMEOUT = 3 * SECOND;
const MAX_ECHO_LENGTH = 200;

/** The Host header itself is not given back, since a proxy may have put an internal address there. */
function echoOf(headers: Headers, origin: string): Health["echo"] {
  const arrived = ECHOED_HEADERS.map((name) => [name, headers.get(name)?.slice(0, MAX_ECHO_LENGTH) ?? null]);
  return { hostKept: headers.get("host") === new URL(origin).host, headers: Object.fromEntries(arrived) };
}

export function createHealthApp({ store, identity }: Pick<Services, "store" | "identity">): Hono {
  // Shared, so that probes do not pile up on a database that hangs.
  let reading: Promise<boolean | null> | undefined;

  return new Hono().get(HEALTH_PATH, async (c) => {
    reading ??= Promise.race([hasWorker(store), sleep(DATABASE_TIMEOUT, null, { ref: false })])
      .catch(() => null)
      .finally(() => {
        reading = undefined;
      });
    const worker = await reading;
    const isAsked = worker !== null && c.req.query("instance") !== undefined;
    const health: Health = {
      status: worker === null ? "unavailable" : "ok",
      worker,
      time: new Date().toISOString(),
      instance: isAsked ? await store.settings.get("instance") : undefined,
      echo: c.req.query("echo") === undefined ? undefined : echoOf(c.req.raw.headers, identity.origin),
    };
    c.header("Cache-Control", "no-store");
    return worker === null ? c.json(health, 503, { "Retry-After": "10" }) : c.json(health);
  });
}
