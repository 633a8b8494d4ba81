import { NEWS_AGE } from "../../manifest/news.ts";
import { withHolders } from "../reach.ts";
import type { Addressing } from "../store/ledger.ts";
import type { Addressee } from "../store/lookups.ts";
import type { LedgerPost } from "../store/schema.ts";
import type { SettingsStore } from "../store/settings.ts";
import type { Records } from "../store/store.ts";
import type { Step } from "./types.ts";

/** A block may have come after the lookup. Even a Mention would notify, through a follower on that server. */
export async function withoutBlockedMentions(
  addressing: Addressing,
  { blocks }: Records,
): Promise<Addressing> {
  const isBlocked = await blocks.matcher();
  const allowed = (people: Addressee[] = []): Addressee[] =>
    people.filter(({ actor, handle }) => !isBlocked(actor, handle));
  return { ...addressing, mentions: allowed(addressing.mentions), former: allowed(addressing.former) };
}

/** The followers' servers that have a post, or that may be told of its edit all the same. */
async function followersWith(
  entry: LedgerPost,
  { followers, settings }: Records,
  now: number,
): Promise<string[]> {
  const { objectPath, announcedAt } = entry;
  // Some servers show the Update of a post that they never had as a new post.
  if (now - entry.published <= NEWS_AGE) return announcedAt === null ? [] : followers.inboxes();
  // Whoever reads the profile fetches what is pinned.
  if ((await everPinned(settings)).includes(objectPath)) return followers.inboxes();
  return announcedAt === null ? [] : followers.inboxes(announcedAt);
}

export async function everPinned(settings: SettingsStore): Promise<string[]> {
  return [...((await settings.get("pins")) ?? []), ...((await settings.get("formerPins")) ?? [])];
}

/** The inboxes that a step's activity goes to, each once. */
export async function audienceOf(
  { activity, entry, addressing, wasOnlyFetched }: Step,
  records: Records,
  now: number,
): Promise<string[]> {
  if (entry && activity === "Delete") {
    const followersHaveIt =
      !wasOnlyFetched || (await everPinned(records.settings)).includes(entry.objectPath);
    return withHolders(entry.objectPath, followersHaveIt ? await records.followers.inboxes() : [], records, {
      isDeletion: true,
    });
  }
  const people = [...(addressing?.mentions ?? []), ...(addressing?.former ?? [])].map(({ inbox }) => inbox);
  if (!entry || activity !== "Update")
    return [...new Set([...(await records.followers.inboxes()), ...people])];
  return withHolders(entry.objectPath, [...(await followersWith(entry, records, now)), ...people], records, {
    isDeletion: false,
  });
}
