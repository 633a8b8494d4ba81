import { attempt } from "./delivery/attempt.ts";
import type { Client } from "./network/client.ts";
import { activityPubAnnouncer } from "./publishing/activitypub.ts";
import type { Channel } from "./publishing/channel.ts";

/** Apart from its publishing half, which commands load without the HTTP client. */
export function activityPubChannel(client: Client): Channel {
  return { ...activityPubAnnouncer, deliver: (delivery, body) => attempt(client, delivery, body) };
}
