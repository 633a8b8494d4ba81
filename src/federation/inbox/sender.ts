import type { Activity, Actor } from "@fedify/vocab";
import { wantPicturesOfPerson } from "../conversation/pictures.ts";
import { unlessLasting } from "../network/loaders.ts";
import type { Person } from "../store/conversation/people.ts";
import type { Records } from "../store/store.ts";
import { DAY } from "../time.ts";
import { describeActor } from "./describe-actor.ts";
import { addressOf, type Context, embeddedOnly, emojiOf } from "./reading.ts";

export async function describePerson(context: Context, actor: Actor): Promise<Person | undefined> {
  const details = await describeActor(actor, context);
  if (!details) return undefined;

  return {
    ...details,
    url: addressOf(actor) ?? details.actor,
    avatar: addressOf(await actor.getIcon(embeddedOnly(context))),
    emoji: await emojiOf(context, actor),
    fetchedAt: Date.now(),
    suspendedAt: actor.suspended ? Date.now() : null,
  };
}

export async function savePerson(records: Records, person: Person): Promise<void> {
  await records.people.save(person);
  await wantPicturesOfPerson(records, person.actor);
}

/** Keeps a known account's name, picture, inboxes and keys current. */
export async function refreshAccount(context: Context, actor: Actor): Promise<void> {
  const [details, person] = [await describeActor(actor, context), await describePerson(context, actor)];
  const { store } = context.data;
  if (!details || !person || !(await knownAccount(store, details.actor))) return;
  await store.transaction(async (records) => {
    const follower = await records.followers.find(details.actor);
    if (follower) await records.followers.save({ ...follower, ...details });
    if (await knownAccount(records, details.actor)) await savePerson(records, person);
  });
}

export async function knownAccount(
  { people, followers }: Records,
  actor: string,
): Promise<Person | undefined> {
  const person = await people.find(actor);
  const follower = person ? undefined : await followers.find(actor);
  if (!follower) return person;
  const { followId: _, followedAt: __, ...details } = follower;
  return { ...details, url: actor, avatar: null, emoji: [], fetchedAt: 0 };
}

/** Nothing for an account that can never be read, or that is none. */
export async function fetchPerson(context: Context, activity: Activity): Promise<Person | undefined> {
  const actor = await unlessLasting(activity.getActor(context), context);
  const person = actor && (await describePerson(context, actor));
  return person && person.actor === activity.actorId?.href ? person : undefined;
}

type Handling = {
  /** What is done in place of the work for a blocked sender. */
  refuse?(records: Records, sender: Person): Promise<unknown>;
  /** For what shows the sender's name and picture. A server tells of a changed profile only those it thinks concerned. */
  showsProfile?: boolean;
};

/** Does `work` in a transaction in which the sender is stored, with its keys. For a deleted sender it does nothing. */
export async function withSender(
  context: Context,
  activity: Activity,
  work: (records: Records, sender: Person) => Promise<unknown>,
  { refuse, showsProfile }: Handling = {},
): Promise<void> {
  const { store } = context.data;
  const actor = activity.actorId?.href;
  if (!actor || (await store.withdrawals.has(actor, actor))) return;
  if (!refuse && (await store.blocks.covers(actor))) return;
  const known = await knownAccount(store, actor);
  const isStale = known && showsProfile && known.fetchedAt < Date.now() - DAY;
  const fetched = known
    ? isStale && (await fetchPerson(context, activity).catch(() => undefined))
    : await fetchPerson(context, activity);
  const sender = fetched || known;
  if (!sender) return;
  await store.transaction(async (records) => {
    if (await records.withdrawals.has(actor, actor)) return;
    if (await records.blocks.covers(actor, sender.handle)) return refuse?.(records, sender);
    if (fetched || !(await records.people.find(actor))) await savePerson(records, sender);
    return work(records, sender);
  });
}
