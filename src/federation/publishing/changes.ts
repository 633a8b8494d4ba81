import type { ManifestPost } from "../../manifest/manifest.ts";
import { whyPassedOver } from "../../manifest/news.ts";
import type { WithheldKind } from "../../manifest/withheld.ts";
import { aliasQueries, isPending, troubleWith } from "../lookup-queries.ts";
import type { LedgerPost } from "../store/schema.ts";
import { DAY, nextUpdated, wholeSecond } from "../time.ts";
import { CLOCK_SLACK } from "./build-order.ts";
import { dateOf, firstPublished } from "./dates.ts";
import type { Lineage } from "./lineage.ts";
import type { Change, PlanInput } from "./types.ts";

const MAX_FORMER_HASHES = 50;

export function subjectOfNew(post: ManifestPost): string {
  return `new:${post.key}`;
}

function namesOf(
  post: ManifestPost,
  paths: readonly string[],
): Pick<LedgerPost, "key" | "source" | "path" | "title" | "date" | "passages" | "paths"> {
  const { key, source, path, title, passages = [] } = post;
  return { key, source, path, title, date: dateOf(post), passages, paths: [...new Set([...paths, path])] };
}

/** An entry's texts with the present one, and without `next`, which is to follow them. */
function hashesBefore({ hash, formerHashes }: LedgerPost, next: string): string[] {
  return [...formerHashes, hash].filter((one) => one !== next).slice(-MAX_FORMER_HASHES);
}

/** Pictures count only where both sides know theirs, so that an upgrade is no edit. */
function isUnedited({ hash, pictures }: LedgerPost, post: ManifestPost): boolean {
  return hash === post.hash && (!pictures || !post.pictures || pictures === post.pictures);
}

/** Whether any server is known to have the post. */
function isOut({ announcedAt, objectPath }: LedgerPost, { fetched, pins }: PlanInput): boolean {
  return announcedAt !== null || pins.includes(objectPath) || (fetched?.has(objectPath) ?? false);
}

/** The entry with all that may change without followers hearing of it. */
export function refresh(entry: LedgerPost, post: ManifestPost, input: PlanInput): LedgerPost {
  const { now, timezone } = input;
  const { file, pictures = null } = isUnedited(entry, post) ? post : entry;
  const fresh = {
    ...entry,
    ...namesOf(post, entry.paths),
    file,
    pictures,
    deletedAt: null,
    withdrawal: null,
    successor: null,
  };
  // Until followers have been told a date, it can be corrected. The first release kept the wrong one.
  const isOff = fresh.date !== null && fresh.date <= now && Math.abs(fresh.date - entry.published) > DAY;
  if (isOut(entry, input) || (fresh.date === entry.date && !isOff)) return fresh;
  const published = firstPublished(post, now, timezone);
  return { ...fresh, published, updated: Number(entry.updated) > published ? entry.updated : null };
}

/** `former` is the deleted entry of a post that has come back. */
export function addition(
  post: ManifestPost,
  lineage: Lineage,
  firstSeen: number,
  { timezone, now }: PlanInput,
  former?: LedgerPost,
): Change & { entry: LedgerPost } {
  const passedOver = whyPassedOver(post, firstSeen);
  const date = dateOf(post) ?? 0;
  // Only a build with a fast clock lets a scheduled post out.
  const isEarly = !passedOver && date > firstSeen + CLOCK_SLACK;
  const published = firstPublished(post, isEarly ? now : firstSeen, timezone);
  const edited = post.updated === null ? published : wholeSecond(Date.parse(post.updated));
  const forebear = former?.objectPath;
  const news = former?.announcedAt ? "it is back after its Delete" : "it is new";
  return {
    action: "add",
    activity: passedOver ? null : "Create",
    reason: passedOver ?? (isEarly ? "it was built before its date, so a clock is wrong" : news),
    subject: subjectOfNew(post),
    fingerprint: [
      post.hash,
      post.path,
      post.date,
      post.announce,
      ...(post.pictures ? [post.pictures] : []),
    ].join(" "),
    notBefore: isEarly ? date : undefined,
    forebear,
    entry: {
      ...lineage,
      ...namesOf(post, lineage.paths),
      hash: post.hash,
      file: post.file,
      pictures: post.pictures ?? null,
      formerHashes: former ? hashesBefore(former, post.hash) : [],
      published,
      // A Create with `updated` would show as edited from the start.
      updated: passedOver && edited > published && edited <= firstSeen ? edited : null,
      announcedAt: passedOver ? null : now,
      deletedAt: null,
      firstSeen,
      passedOver: passedOver ?? null,
      withdrawal: null,
      successor: null,
    },
  };
}

export function edit(entry: LedgerPost, post: ManifestPost, input: PlanInput): Change | undefined {
  if (isUnedited(entry, post)) return undefined;
  const announced = isOut(entry, input);
  return {
    action: "edit",
    activity: announced ? "Update" : null,
    reason: announced ? "it was edited" : "it was edited, but never announced",
    subject: `edit:${entry.objectPath}`,
    fingerprint: [post.hash, post.pictures].filter(Boolean).join(" "),
    notifies: input.fetched?.has(entry.objectPath),
    entry: {
      ...entry,
      hash: post.hash,
      file: post.file,
      pictures: post.pictures ?? null,
      formerHashes: hashesBefore(entry, post.hash),
      updated: nextUpdated(entry, input.now),
    },
  };
}

export function removal(entry: LedgerPost, withheldAs: WithheldKind | undefined, input: PlanInput): Change {
  const { now } = input;
  const announced = isOut(entry, input);
  return {
    action: "remove",
    activity: announced ? "Delete" : null,
    reason: announced ? "it is no longer in the build" : "it is gone, but was never announced",
    wasOnlyFetched: announced && entry.announcedAt === null,
    subject: `remove:${entry.objectPath}`,
    fingerprint: withheldAs ?? "gone",
    entry: {
      ...entry,
      deletedAt: now,
      // A Delete uses up the id, also of a post that was only fetched.
      announcedAt: announced ? (entry.announcedAt ?? now) : null,
      withdrawal: withheldAs === "draft" || withheldAs === "marked" ? "draft" : "removal",
    },
  };
}

/** Takes the place of any other change to a post that followers have not heard of. */
export function announcement(entry: LedgerPost, forebear: string | undefined, now: number): Change {
  return {
    action: "add",
    activity: "Create",
    reason: "it is announced on purpose",
    subject: `announce:${entry.objectPath}`,
    fingerprint: "asked",
    entry: { ...entry, announcedAt: now, passedOver: null },
    forebear,
    onPurpose: true,
  };
}

export function profileChange({ manifest, profileHash, outcomes }: PlanInput): Change | undefined {
  const { hash } = manifest.profile;
  if (profileHash === undefined || profileHash === hash) return undefined;
  const pending = aliasQueries(manifest.profile).find((query) => isPending(outcomes.get(query)));
  return {
    action: "profile",
    activity: "Update",
    reason: "it was edited",
    subject: "profile",
    fingerprint: hash,
    waitsFor: pending && troubleWith(pending, outcomes.get(pending)),
  };
}
