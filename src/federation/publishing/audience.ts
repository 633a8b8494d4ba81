import { NEWS_AGE } from "../../manifest/news.ts";
import type { Addressing } from "../store/ledger.ts";
import type { Addressee } from "../store/lookups.ts";
import type { Records } from "../store/store.ts";
import type { Step } from "./types.ts";

/** A block may have come after the lookup. Even a Mention would notify, through a follower on that server. */
export async function withoutBlocked(addressing: Addressing, { blocks }: Records): Promise<Addressing> {
  const isBlocked = await blocks.matcher();
  const allowed = (people: Addressee[] = []): Addressee[] =>
    people.filter(({ actor, handle }) => !isBlocked(actor, handle));
  return { ...addressing, mentions: allowed(addressing.mentions), former: allowed(addressing.former) };
}

/** Followers, and every server that was sent anything about a subject, unless its domain is blocked. */
export async function everyoneToldOf(
  subject: string,
  { followers, history, blocks }: Records,
): Promise<string[]> {
  const isBlocked = await blocks.matcher();
  const past = (await history.inboxesOf(subject)).filter((inbox) => !isBlocked(inbox));
  return [...new Set([...(await followers.inboxes()), ...past])];
}

/** The inboxes that a step's activity goes to, each once. */
export async function audienceOf(
  { activity, entry, addressing }: Step,
  records: Records,
  now: number,
): Promise<string[]> {
  // A server keeps its copy after its last follower has left.
  if (entry && activity === "Delete") return everyoneToldOf(entry.objectPath, records);
  // Some servers show the Update of a post that they never had as a new post.
  const isOldEdit = entry && activity === "Update" && now - entry.published > NEWS_AGE;
  const followers = await records.followers.inboxes((isOldEdit && entry.announcedAt) || undefined);
  const people = [...(addressing?.mentions ?? []), ...(addressing?.former ?? [])];
  return [...new Set([...followers, ...people.map(({ inbox }) => inbox)])];
}
