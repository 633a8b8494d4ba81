// The one door to readers. Pages, the snapshot, counts, collections and forwarding all come through here.

import { LRUCache } from "lru-cache";
import { memoize } from "../../common/memoize.ts";
import type { Conversation, Counts, PublicReply } from "../../manifest/conversation.ts";
import { SILENCE } from "../../manifest/conversation.ts";
import type { Who } from "../store/conversation/people.ts";
import { isOpen, OWN } from "../store/conversation/replies.ts";
import type { Covers } from "../store/moderation/blocks.ts";
import type { Records } from "../store/store.ts";
import { giveWay } from "../turns.ts";
import type { Blog, Placed } from "./layout.ts";
import { layOut, surroundingsOf } from "./layout.ts";
import { picturesOfPerson, picturesOfReply } from "./pictures.ts";
import type { Shown } from "./present.ts";
import { presentAnswer, presentNote, presentReply } from "./present.ts";

/** Of all threads together. */
const MAX_KEPT_PLACES = 50_000;
const READ_AT_ONCE = 20;

/** The post whose rows show under an object path, unless nothing does. */
async function holderOf({ ledger }: Records, objectPath: string): Promise<string | undefined> {
  const post = await ledger.holderOf(objectPath);
  return post?.rendering.comments === false ? undefined : post?.objectPath;
}

async function reactionsTo(
  holder: string,
  records: Records,
  isBlocked: Covers,
): Promise<Omit<Counts, "replies">> {
  const counts = ({ actor, handle, suspendedAt }: Who & { actor: string }): boolean =>
    !suspendedAt && !isBlocked(actor, handle);
  const { like = [], boost = [] } = Object.groupBy(
    (await records.reactions.list(holder)).filter(counts),
    ({ kind }) => kind,
  );
  const quotes = (await records.quotes.list(holder)).filter((quote) => isOpen(quote) && counts(quote));
  return { likes: like.length, boosts: boost.length, quotes: quotes.length };
}

async function presentSome(places: readonly Placed[], records: Records, blog: Blog): Promise<PublicReply[]> {
  const found = await records.replies.findAll(places.flatMap(({ id, note }) => (note ? [] : id)));
  const replies = new Map(found.map((reply) => [reply.id, reply]));
  const people = await records.people.findAll(found.map(({ actor }) => actor));
  const copyOf = await records.media.copiesOf([
    ...found.flatMap(picturesOfReply),
    ...[...people.values()].flatMap(picturesOfPerson),
  ]);
  function show({ id, version, note }: Placed): Shown | undefined {
    if (note) return presentNote(note, blog);
    const reply = replies.get(id);
    // An edit can land after the layout was made.
    if (!reply || !isOpen(reply) || (reply.version !== version && reply.version !== reply.approvedVersion))
      return undefined;
    if (reply.actor === OWN) return presentAnswer(reply, blog);
    const person = people.get(reply.actor);
    return person && presentReply(reply, person, copyOf, blog);
  }
  return places.flatMap((place) => {
    const shown = show(place);
    return shown ? { ...shown, parent: place.parent, ...(place.page > 1 && { page: place.page }) } : [];
  });
}

/** Reads the texts of replies that have been laid out. */
export async function present(
  places: readonly Placed[],
  records: Records,
  blog: Blog,
): Promise<PublicReply[]> {
  const replies: PublicReply[] = [];
  for (let start = 0; start < places.length; start += READ_AT_ONCE) {
    replies.push(...(await presentSome(places.slice(start, start + READ_AT_ONCE), records, blog)));
    await giveWay();
  }
  return replies;
}

const layouts = new WeakMap<Records, LRUCache<string, { stamp: string; places: Promise<Placed[]> }>>();

/** The replies that readers see under a post. It gives the same list for as long as none of them has changed. */
export async function publicPlaces(records: Records, blog: Blog, objectPath: string): Promise<Placed[]> {
  const holder = await holderOf(records, objectPath);
  if (!holder) return [];
  const kept = layouts.get(records) ?? new LRUCache({ maxSize: MAX_KEPT_PLACES });
  layouts.set(records, kept);
  // Read first: a change that lands meanwhile then shows as a new stamp.
  const stamp = `${blog.config.federation.approveReplies} ${await records.settings.stampOfReplies(holder)}`;
  const known = kept.get(holder);
  if (known?.stamp === stamp) return known.places;
  const places = surroundingsOf(records, blog).then((around) => layOut(holder, records, blog, around));
  kept.set(holder, { stamp, places }, { size: 1 });
  places.then(
    ({ length }) =>
      kept.peek(holder)?.places === places && kept.set(holder, { stamp, places }, { size: length + 1 }),
    () => kept.delete(holder),
  );
  return places;
}

/** The same with the numbers. */
export async function publicThread(
  records: Records,
  blog: Blog,
  objectPath: string,
): Promise<{ places: Placed[]; counts: Counts }> {
  const [places, holder] = [
    await publicPlaces(records, blog, objectPath),
    await holderOf(records, objectPath),
  ];
  const reactions = holder ? await reactionsTo(holder, records, await records.blocks.matcher()) : SILENCE;
  return { places, counts: { ...reactions, replies: places.length } };
}

/** What readers may see, by object path: of one post, or of all that have anything to show. */
export async function publicConversations(
  records: Records,
  blog: Blog,
  asked?: string,
): Promise<Map<string, Conversation>> {
  const around = await surroundingsOf(records, blog);
  const talkedOf = asked ? [asked] : [...(await records.replies.talkedOf()), ...around.notes.keys()];
  const conversations = new Map<string, Conversation>();
  for (const path of [...new Set(talkedOf)]
    .filter((key) => key !== null)
    .filter((key) => key.startsWith("/"))
    .sort()) {
    // A deleted entry holds a conversation only until its successor is stored.
    const shownAt = (!asked && (await records.ledger.find(path))?.successor) || path;
    const holder = await holderOf(records, shownAt);
    if (!holder || conversations.has(shownAt)) continue;
    const reactions = await reactionsTo(holder, records, around.isBlocked);
    const replies = await present(await layOut(holder, records, blog, around), records, blog);
    if (replies.length > 0 || Object.values(reactions).some(Boolean))
      conversations.set(shownAt, { ...reactions, replies });
  }
  return conversations;
}

/** Gives a test of whether readers see a reply. `post` is the one that the reply is stored under. */
export function visibilityIn(
  records: Records,
  blog: Blog,
): (reply: { id: string; post: string | null }) => Promise<boolean> {
  const shownUnder = memoize(async (post: string) => {
    const places = await publicPlaces(records, blog, (await records.ledger.find(post))?.successor ?? post);
    return new Set(places.map(({ id }) => id));
  });
  return async ({ id, post }) => post !== null && (await shownUnder(post)).has(id);
}
