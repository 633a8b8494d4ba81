import { createPrivateKey } from "node:crypto";
import type { Identity } from "../identity.ts";
import { log } from "../logging.ts";
import { RSA } from "../network/signing.ts";
import type { ActivityJson } from "../vocabulary.ts";
import { PATHS, serialize } from "../vocabulary.ts";

/**
 * An activity with an RsaSignature2017 in its body. With that, Mastodon passes an Update or a Delete on to the
 * followers of those who boosted the post, whose servers we cannot know.
 */
export async function serializeSigned(activity: ActivityJson, { origin, keys }: Identity): Promise<string> {
  // Loaded late, since most commands sign nothing.
  const [{ signJsonLd }, { shippedContext }] = await Promise.all([
    import("@fedify/fedify/sig"),
    import("../network/contexts.ts"),
  ]);
  const body = serialize(activity);
  try {
    const key = createPrivateKey(keys.privatePem).toCryptoKey(RSA, true, ["sign"]);
    return JSON.stringify(
      await signJsonLd(JSON.parse(body), key, new URL(origin + PATHS.key), { contextLoader: shippedContext }),
    );
  } catch (error) {
    log.warn("{id} goes out with no signature in its body: {error}", { id: activity.id, error });
    return body;
  }
}
