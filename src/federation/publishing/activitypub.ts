import { MAX_ACTIVITY_BYTES } from "../../manifest/manifest.ts";
import { attempt } from "../delivery/attempt.ts";
import type { Client } from "../network/client.ts";
import { deleteActivity, pinActivity, profileActivity } from "../objects/activities.ts";
import { currentActor } from "../objects/actor.ts";
import { serializeSigned } from "../objects/body-signature.ts";
import { ACTIVITYPUB } from "../store/schema.ts";
import { type ActivityJson, PATHS, serialize } from "../vocabulary.ts";
import { audienceOf } from "./audience.ts";
import type { Announcer, Channel, Run } from "./channel.ts";
import { TOO_LARGE } from "./obstacles.ts";
import type { Step } from "./types.ts";

/** For a step that carries no post's text. */
async function activityOf({ entry, activity: type }: Step, run: Run): Promise<ActivityJson> {
  const { origin } = run.identity;
  if (!entry) return profileActivity(origin, await currentActor(run.identity, run.records, run.profile));
  return type === "Add" || type === "Remove"
    ? pinActivity(origin, type, entry)
    : deleteActivity(origin, entry);
}

export const activityPubAnnouncer: Announcer = {
  name: ACTIVITYPUB,
  async jobsFor(change, run) {
    const { entry, activity: type, prepared } = change;
    if (!type) return [];
    const activity = prepared.activity ?? (await activityOf(change, run));
    const isCorrection = entry && (type === "Update" || type === "Delete");
    const body = isCorrection ? await serializeSigned(activity, run.identity) : serialize(activity);
    if (Buffer.byteLength(body) >= MAX_ACTIVITY_BYTES) return TOO_LARGE;
    const subject = entry?.objectPath ?? PATHS.actor;
    return [{ type, subject, body, addresses: await audienceOf(change, run.records, run.now) }];
  },
};

export function activityPubChannel(client: Client): Channel {
  return { ...activityPubAnnouncer, deliver: (delivery, body) => attempt(client, delivery, body) };
}
