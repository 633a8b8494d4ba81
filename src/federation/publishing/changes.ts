import type { ManifestPost } from "../../manifest/manifest.ts";
import { aliasQueries, isPending, troubleWith } from "../outreach/queries.ts";
import type { LedgerPost } from "../store/schema.ts";
import { DAY, wholeSecond } from "../time.ts";
import { dateOf, firstPublished, nextUpdated } from "./dates.ts";
import type { Lineage } from "./lineage.ts";
import type { Change, Situation } from "./types.ts";

const NEWS_DAYS = 14;

/** How long a post counts as news. */
export const NEWS_AGE = NEWS_DAYS * DAY;

export function subjectOfNew(post: ManifestPost): string {
  return `new:${post.key}`;
}

function namesOf(
  post: ManifestPost,
  paths: readonly string[],
): Pick<LedgerPost, "key" | "source" | "path" | "title" | "date" | "paths"> {
  const { key, source, path, title } = post;
  return { key, source, path, title, date: dateOf(post), paths: [...new Set([...paths, path])] };
}

/** The entry with all that may change without followers hearing of it. */
export function refresh(entry: LedgerPost, post: ManifestPost): LedgerPost {
  const file = entry.hash === post.hash ? post.file : entry.file;
  return { ...entry, ...namesOf(post, entry.paths), file, deletedAt: null };
}

function whyPassedOver(post: ManifestPost, firstSeen: number): string | undefined {
  const date = dateOf(post);
  if (date === null) return "it has no date";
  if (!post.announce) return "its front matter says announce: false";
  if (firstSeen - date > NEWS_AGE) return `it was more than ${NEWS_DAYS} days old when first seen`;
  return undefined;
}

export function addition(
  post: ManifestPost,
  lineage: Lineage,
  firstSeen: number,
  { timezone, now }: Situation,
): Change & { entry: LedgerPost } {
  const passedOver = whyPassedOver(post, firstSeen);
  const published = firstPublished(post, firstSeen, timezone);
  const edited = post.updated === null ? published : wholeSecond(Date.parse(post.updated));
  return {
    action: "add",
    activity: passedOver ? null : "Create",
    reason: passedOver ?? "it is new",
    subject: subjectOfNew(post),
    fingerprint: [post.hash, post.path, post.date, post.announce].join(" "),
    entry: {
      ...lineage,
      ...namesOf(post, lineage.paths),
      hash: post.hash,
      file: post.file,
      published,
      // A Create with `updated` would show as edited from the start.
      updated: passedOver && edited > published && edited <= firstSeen ? edited : null,
      announcedAt: passedOver ? null : now,
      deletedAt: null,
    },
  };
}

export function edit(entry: LedgerPost, post: ManifestPost, now: number): Change | undefined {
  if (entry.hash === post.hash) return undefined;
  const announced = entry.announcedAt !== null;
  return {
    action: "edit",
    activity: announced ? "Update" : null,
    reason: announced ? "it was edited" : "it was edited, but never announced",
    subject: `edit:${entry.objectPath}`,
    fingerprint: post.hash,
    entry: { ...entry, hash: post.hash, file: post.file, updated: nextUpdated(entry, now) },
  };
}

export function removal(entry: LedgerPost, now: number): Change {
  const announced = entry.announcedAt !== null;
  return {
    action: "remove",
    activity: announced ? "Delete" : null,
    reason: announced ? "it is no longer in the build" : "it is gone, but was never announced",
    subject: `remove:${entry.objectPath}`,
    fingerprint: "gone",
    entry: { ...entry, deletedAt: now },
  };
}

/** Takes the place of any other change to a post that followers have not heard of. */
export function announcement(entry: LedgerPost, now: number): Change {
  return {
    action: "add",
    activity: "Create",
    reason: "it is announced on purpose",
    subject: `announce:${entry.objectPath}`,
    fingerprint: entry.hash,
    entry: { ...entry, announcedAt: now },
    onPurpose: true,
  };
}

export function profileChange({ manifest, profileHash, outcomes }: Situation): Change | undefined {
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
