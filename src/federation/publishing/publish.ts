import { MAX_ACTIVITY_BYTES, type Profile, type Rendering } from "../../manifest/manifest.ts";
import type { Identity } from "../identity.ts";
import { createActivity, deleteActivity, profileActivity, updateActivity } from "../objects/activities.ts";
import { actorDocument } from "../objects/actor.ts";
import { type Document, PATHS, serialize } from "../objects/vocabulary.ts";
import type { LedgerPost, Observation } from "../store/schema.ts";
import type { Records, Store } from "../store/store.ts";
import { audienceOf } from "./audience.ts";
import type { BuildSource } from "./source.ts";
import { type Orders, type Survey, survey } from "./survey.ts";
import type { Step } from "./types.ts";

export type Publisher = { identity: Identity; store: Store; source: BuildSource };

export type Publication = Survey & {
  /** For each step that was taken, the number of inboxes that it is queued for. */
  taken: Map<Step, number>;
  /** For each step that was ready and could not be taken, why. */
  obstacles: Map<Step, string>;
  revision?: number;
};

type Run = Omit<Publisher, "store"> & { records: Records; profile: Profile; now: number };

function activityOf(step: Step, rendering: Rendering | undefined, { identity, profile }: Run): Document {
  const { origin } = identity;
  if (!step.entry) return profileActivity(origin, actorDocument(identity, profile));
  if (!rendering) return deleteActivity(origin, step.entry);
  return (step.activity === "Create" ? createActivity : updateActivity)(origin, { ...step.entry, rendering });
}

/** Returns the number of inboxes, or what stood in the way. */
async function take(step: Step, run: Run): Promise<number | string> {
  const { records, now } = run;
  const { entry, activity: type } = step;
  let rendering: Rendering | undefined;
  if (entry && step.action !== "remove") {
    rendering = await run.source.rendering(entry.file);
    if (!rendering) return "its rendering in dist/ is missing or damaged; build again";
  }
  // Peers fetch the page for its preview card as soon as the Create arrives, and keep what they find.
  const notLive = entry && type === "Create" && run.source.whyNotLive?.(entry.path);
  if (notLive) return notLive;
  let inboxes: string[] = [];
  if (type) {
    const body = serialize(activityOf(step, rendering, run));
    if (Buffer.byteLength(body) >= MAX_ACTIVITY_BYTES) return "it is too large for peers; shorten it";
    const subject = entry?.objectPath ?? PATHS.actor;
    // A server that has not received the post yet should not see it on the way to its Delete.
    if (type === "Delete") await records.queue.cancel("subject", subject);
    inboxes = await audienceOf(step, records, now);
    await records.queue.enqueue({ type, subject, body }, inboxes, now);
  }
  if (entry) await records.ledger.save(entry, rendering);
  else await records.settings.set("profileHash", run.profile.hash);
  return inboxes.length;
}

async function storeRefreshed(entry: LedgerPost, { records, source }: Run): Promise<void> {
  const stored = await records.ledger.find(entry.objectPath);
  const rendering = stored?.file === entry.file ? undefined : await source.rendering(entry.file);
  await records.ledger.save(rendering || !stored ? entry : { ...entry, file: stored.file }, rendering);
}

/**
 * Plans and acts in one transaction, so that a crash neither loses nor repeats a step, and of two
 * publishers the second finds the work done. It only queues; the server delivers.
 */
export function publish({ identity, store, source }: Publisher, orders: Orders = {}): Promise<Publication> {
  return store.transaction(async (records) => {
    const found = await survey(records, identity.config, source, orders);
    const publication: Publication = { ...found, taken: new Map(), obstacles: new Map() };
    const { settings } = records;
    const revision = await settings.get("revision");
    if (!found.manifest) return { ...publication, revision };

    const { profile, builtAt } = found.manifest;
    const run: Run = { identity, source, records, profile, now: found.now };
    for (const entry of found.refreshed) await storeRefreshed(entry, run);
    const pending: Observation[] = [];
    for (const step of found.steps) {
      const result = step.state === "ready" ? await take(step, run) : undefined;
      if (typeof result === "number") publication.taken.set(step, result);
      else pending.push(step.observation);
      if (typeof result === "string") publication.obstacles.set(step, result);
    }
    await records.ledger.replaceObservations(pending);
    await settings.set("builtAt", Date.parse(builtAt));
    await settings.set("profile", profile);
    if ((await settings.get("profileHash")) === undefined) await settings.set("profileHash", profile.hash);
    publication.revision = (revision ?? 0) + 1;
    await settings.set("revision", publication.revision);
    return publication;
  });
}
