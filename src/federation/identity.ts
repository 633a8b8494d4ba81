import { generateKeyPair } from "node:crypto";
import { promisify } from "node:util";
import { type Config, originOf } from "../config/schema.ts";
import { log } from "./logging.ts";
import { isLocalHost } from "./network/local-host.ts";
import type { Keys } from "./store/settings.ts";
import type { Store } from "./store/store.ts";

/** Who the blog is in the fediverse. */
export type Identity = { config: Config; origin: string; keys: Keys };

/** Reads the keys, or makes them on the first run. */
export async function loadIdentity(config: Config, store: Store): Promise<Identity> {
  const origin = originOf(config);
  const known = await store.settings.get("knownAs");
  if (known && (known.origin !== origin || known.username !== config.federation.username)) {
    log.warn(
      "Followers know this blog as {username} at {origin}, and the config now says otherwise. " +
        "They will not find it: restore url, federation.origin and federation.username.",
      known,
    );
  }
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
        "MADE NEW KEYS for {origin}. That is right for a new blog. If this one had followers, data/ " +
          "was lost, and they with it: stop the server and restore data/ from a backup.",
        { origin },
      );
    }
    return keys;
  });
}
