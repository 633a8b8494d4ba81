// Whether this database is the one behind the account's address. A copy on a laptop has the key and the
// followers too, and only this tells the two apart.

import * as v from "valibot";
import { UserError } from "../../common/errors.ts";
import { isExampleHost } from "../../common/example-host.ts";
import { type Config, originOf } from "../../config/schema.ts";
import { COPY_DOUBTS } from "../copy-doubts.ts";
import { HEALTH_PATH, healthSchema } from "../doctor/health-report.ts";
import { log } from "../logging.ts";
import type { Download } from "../network/transport.ts";
import { type Repeating, repeat } from "../repeat.ts";
import type { CopyState, SettingsStore } from "../store/settings.ts";
import { raiseRevision } from "../store/settings.ts";
import type { Records, Store } from "../store/store.ts";
import { MINUTE, SECOND } from "../time.ts";

const LIMITS = { accept: "application/json", maxBytes: 4096, timeout: 3 * SECOND };

/** The account lives on another machine, and whatever database is here knows nothing of it. */
export class ServerElsewhere extends UserError {
  constructor(config: Config) {
    super(
      `the blog's account is on the server at ${originOf(config)}, and not in this folder`,
      "run this on the server",
    );
  }
}

/** One that was made by trying the blog out. */
export async function isTrial({ followers, settings }: Records): Promise<boolean> {
  return (await followers.count()) === 0 && !(await settings.get("restored"));
}

export type Occupant = "ours" | "other" | "unknown";

/** Asks the account's address which database is behind it. With no `settings`, there is none here. */
export async function occupantOf(
  config: Config,
  download: Download,
  settings?: SettingsStore,
): Promise<Occupant> {
  const url = new URL(`${HEALTH_PATH}?instance=${Date.now()}`, originOf(config));
  // Every machine has its own localhost.
  if (isExampleHost(url.hostname) || url.hostname === "localhost") return "unknown";
  const before = await settings?.get("instance");
  const health = await download(url, LIMITS)
    .then(({ body }) => v.parse(healthSchema, JSON.parse(body.toString())))
    .catch(() => undefined);
  if (health?.status !== "ok") return "unknown";
  // Another process on this database may have started meanwhile. The first release gives no instance.
  const isOurs = [before, await settings?.get("instance")].includes(health.instance);
  return isOurs && (await settings?.get("keys")) ? "ours" : "other";
}

function stateAfter(state: CopyState | null, occupant: Occupant, hasHeardPeer: boolean): CopyState | null {
  if (occupant === "other") return "elsewhere";
  // Some servers cannot reach their own public address.
  if (occupant === "ours" || hasHeardPeer) return null;
  return state === "elsewhere" ? "unproven" : state;
}

/** Stores what follows from a look at the address, and gives it. */
export async function noteOccupant(
  store: Store,
  occupant: Occupant,
  hasHeardPeer = false,
): Promise<CopyState | null> {
  const state = (await store.settings.get("copy")) ?? null;
  const next = stateAfter(state, occupant, hasHeardPeer);
  if (next === state) return next;
  await store.transaction(async ({ settings }) => {
    await settings.set("copy", next);
    await raiseRevision(settings);
  });
  if (next) log.warn("Nothing is sent to followers: {doubt}", { doubt: COPY_DOUBTS[next] });
  else log.info("This server is the one at the account's address, and sends to followers");
  return next;
}

/** Looks again and again, less and less often, for as long as the database may be a copy. */
export function proveAddress(
  config: Config,
  store: Store,
  download: Download,
  takeHeardPeer: () => boolean,
): Repeating {
  let pause = SECOND / 2;
  let dueAt = 0;
  return repeat("Checking the account's address", SECOND / 2, async () => {
    if (performance.now() < dueAt) return;
    const state = await store.settings.get("copy");
    pause = state ? Math.min(pause * 1.2, MINUTE) : MINUTE;
    dueAt = performance.now() + pause;
    if (state) await noteOccupant(store, await occupantOf(config, download, store.settings), takeHeardPeer());
  });
}
