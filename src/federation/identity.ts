import { generateKeyPair } from "node:crypto";
import { promisify } from "node:util";
import { UserError } from "../common/errors.ts";
import { isLocalHost } from "../common/local-host.ts";
import { type Config, originOf } from "../config/schema.ts";
import { ACTOR_PATH } from "../manifest/ids.ts";
import { log } from "./logging.ts";
import type { Keys } from "./store/settings.ts";
import type { Records, Store } from "./store/store.ts";

/** Who the blog is in the fediverse. */
export type Identity = { config: Config; origin: string; keys: Keys };

/** Call it before anything is queued or served: under another name, it would reach nobody and lose followers. */
export async function requireKnownName(config: Config, { settings }: Records): Promise<void> {
  const known = await settings.get("knownAs");
  const [origin, { username }] = [originOf(config), config.federation];
  if (!known || (known.origin === origin && known.username === username)) return;
  throw new UserError(
    `followers know this blog as "${known.username}" at ${known.origin}, but the config says "${username}" at ${origin}`,
    `set federation.username to "${known.username}", and url or federation.origin to ${known.origin}. ` +
      "To move, keep this account running, serve a copy with an empty database on another host name, list " +
      `${known.origin}${ACTOR_PATH} in its federation.alsoKnownAs, and run \`postrider move NEW-HANDLE\` here; ` +
      'see "Moving" in docs/federation.md',
  );
}

/** Reads the keys, or makes them on the first run. */
export async function loadIdentity(config: Config, store: Store): Promise<Identity> {
  await requireKnownName(config, store);
  const origin = originOf(config);
  return { config, origin, keys: (await store.settings.get("keys")) ?? (await makeKeys(origin, store)) };
}

async function makeKeys(origin: string, store: Store): Promise<Keys> {
  // Mastodon's own size. Fedify's 4096 bits sign five times slower.
  const pair = await promisify(generateKeyPair)("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  });
  return store.transaction(async ({ settings }) => {
    const madeMeanwhile = await settings.get("keys");
    if (madeMeanwhile) return madeMeanwhile;
    const keys = { publicPem: pair.publicKey, privatePem: pair.privateKey, createdAt: Date.now() };
    await settings.set("keys", keys);
    if (!isLocalHost(new URL(origin).hostname)) {
      log.warn(
        "MADE NEW KEYS for {origin}. That is right for a new blog. If this one had followers, its database " +
          "was lost, and they with it: stop the server and see `postrider restore`.",
        { origin },
      );
    }
    return keys;
  });
}
