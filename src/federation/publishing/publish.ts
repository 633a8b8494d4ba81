import type { Rendering } from "../../manifest/manifest.ts";
import type { Identity } from "../identity.ts";
import { aliasQueries } from "../lookup-queries.ts";
import type { Lookup } from "../store/lookups.ts";
import type { LedgerPost } from "../store/schema.ts";
import type { Records, Store } from "../store/store.ts";
import { activityPubAnnouncer } from "./activitypub.ts";
import { withoutBlockedMentions } from "./audience.ts";
import { lastBuildIn, remembered } from "./build-order.ts";
import type { Announcer, Run } from "./channel.ts";
import { prepareStep } from "./obstacles.ts";
import { resumeAfterRestore } from "./restored.ts";
import { isChosen } from "./safeguards.ts";
import type { BuildSource } from "./source.ts";
import { type PublishRequest, type Survey, survey } from "./survey.ts";
import type { Step } from "./types.ts";

export type Publisher = { identity: Identity; store: Store; source: BuildSource };

export type Publication = Survey & {
  /** For each step that was taken, the number of inboxes that it is queued for. */
  taken: Map<Step, number>;
  /** For each step that was ready and could not be taken, why. */
  obstacles: Map<Step, string>;
  revision?: number;
};

async function record(
  step: Step,
  rendering: Rendering | undefined,
  { records, profile }: Run,
): Promise<void> {
  const { ledger, settings } = records;
  const { entry, action } = step;
  if (!entry) return settings.set("profileHash", profile.hash);
  if (action !== "pin" && action !== "unpin") return ledger.save(entry, rendering, step.addressing);
  const others = ((await settings.get("pins")) ?? []).filter((path) => path !== entry.objectPath);
  if (action === "unpin")
    await settings.set("formerPins", [
      ...new Set([...((await settings.get("formerPins")) ?? []), entry.objectPath]),
    ]);
  return settings.set("pins", action === "pin" ? [...others, entry.objectPath] : others);
}

/** Returns the number of inboxes, or what stood in the way. */
async function take(planned: Step, channel: Announcer, run: Run): Promise<number | string> {
  const { records, now } = run;
  const step = {
    ...planned,
    addressing: planned.addressing && (await withoutBlockedMentions(planned.addressing, records)),
  };
  const { entry, action } = step;
  if (entry && action === "pin" && !(await records.ledger.find(entry.objectPath))) {
    return "it cannot be pinned before it is published";
  }
  const prepared = await prepareStep(step, run.identity.origin, run.source);
  if (typeof prepared === "string") return prepared;
  const jobs = await channel.jobsFor({ ...step, prepared }, run);
  if (typeof jobs === "string") return jobs;
  const { queue } = records.on(channel.name);
  for (const { addresses, ...message } of jobs) {
    // A server that has not received the post yet should not see it on the way to its Delete.
    if (message.type === "Delete") await queue.cancel("subject", message.subject);
    await queue.enqueue(message, addresses, now);
  }
  await record(step, prepared.rendering, run);
  if (entry && step.forebear) await records.moveConversation(step.forebear, entry.objectPath);
  return jobs.reduce((sum, { addresses }) => sum + addresses.length, 0);
}

async function storeRefreshed(entry: LedgerPost, { records, source }: Run): Promise<void> {
  const stored = await records.ledger.find(entry.objectPath);
  const rendering = stored?.file === entry.file ? undefined : await source.rendering(entry.file);
  await records.ledger.save(rendering || !stored ? entry : { ...entry, file: stored.file }, rendering);
}

/**
 * To confirm is also to say that a restored database is the live one. What was not confirmed stays held,
 * although the doubt that held it is now gone.
 */
async function vouchForCopy(
  { settings }: Records,
  { confirm }: PublishRequest,
  pending: readonly Step[],
): Promise<void> {
  if (!confirm || (await settings.get("copy")) !== "unproven") return;
  await settings.set("copy", "vouched");
  for (const step of pending) {
    if (step.activity && !isChosen(confirm, step))
      step.observation.suspicion ??= "it was held after a restore";
  }
}

/** The same as `publish`, in the caller's transaction. */
export async function publishIn(
  records: Records,
  { identity, source }: Omit<Publisher, "store">,
  request: PublishRequest,
): Promise<Publication> {
  const found = await survey(records, identity.config, source, request);
  const publication: Publication = { ...found, taken: new Map(), obstacles: new Map() };
  const { settings } = records;
  const revision = await settings.get("revision");
  if (!found.manifest) return { ...publication, revision };

  const { profile } = found.manifest;
  const run: Run = { identity, source, records, profile, now: found.now };
  for (const entry of found.refreshed) await storeRefreshed(entry, run);
  await resumeAfterRestore(records, found.listings, found.now);
  const pending: Step[] = [];
  for (const step of found.steps) {
    const result = step.state === "ready" ? await take(step, activityPubAnnouncer, run) : undefined;
    if (typeof result === "number") publication.taken.set(step, result);
    else pending.push(step);
    if (typeof result === "string") publication.obstacles.set(step, result);
  }
  await vouchForCopy(records, request, pending);
  await records.ledger.replaceObservations(pending.map((step) => step.observation));
  const queries = [...pending.flatMap((step) => step.queries ?? []), ...aliasQueries(profile)];
  await records.lookups.keepOnly(queries, found.now);
  await settings.set("lastBuild", remembered(found.manifest, await lastBuildIn(settings), found.now));
  await settings.set("profile", profile);
  if ((await settings.get("profileHash")) === undefined) await settings.set("profileHash", profile.hash);
  publication.revision = (revision ?? 0) + 1;
  await settings.set("revision", publication.revision);
  return publication;
}

/**
 * Plans and acts in one transaction, so that a crash neither loses nor repeats a step, and of two
 * publishers the second finds the work done. It only queues; the server delivers. `lookedUp` is what a
 * command has just found by itself.
 */
export function publish(
  publisher: Publisher,
  request: PublishRequest = {},
  lookedUp: readonly Lookup[] = [],
): Promise<Publication> {
  return publisher.store.transaction(async (records) => {
    for (const lookup of lookedUp) await records.lookups.save(lookup);
    return publishIn(records, publisher, request);
  });
}
