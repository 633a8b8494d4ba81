import type { Activity, Actor } from "@fedify/vocab";
import { wantPicturesOfPerson } from "../conversation/pictures.ts";
import type { Person } from "../store/conversation/people.ts";
import type { Records } from "../store/store.ts";
import { DAY } from "../time.ts";
import { describeActor } from "./describe-actor.ts";
import { addressOf, type Context, embeddedOnly, emojiOf } from "./reading.ts";

export async function describePerson(context: Context, actor: Actor): Promise<Person | undefined> {
  const details = await describeActor(actor, context);
  if (!details) return undefined;
  const { sharedInbox: _, ...shared } = details;
  return {
    ...shared,
    url: addressOf(actor) ?? details.actor,
    avatar: addressOf(await actor.getIcon(embeddedOnly(context))),
    emoji: await emojiOf(context, actor),
    fetchedAt: Date.now(),
  };
}

export async function savePerson(records: Records, person: Person): Promise<void> {
  await records.people.save(person);
  await wantPicturesOfPerson(records, person.actor);
}

/** A server tells of a changed profile only those it thinks concerned, so a day-old copy is read again. */
async function currentPerson(
  context: Context,
  activity: Activity,
  known: Person | undefined,
): Promise<Person | undefined> {
  if (known && known.fetchedAt > Date.now() - DAY) return known;
  const { documentLoader, contextLoader } = context;
  const actor = await activity.getActor({
    documentLoader,
    contextLoader,
    suppressError: known !== undefined,
  });
  const person = actor && (await describePerson(context, actor));
  return person && person.actor === activity.actorId?.href ? person : known;
}

/**
 * Does `work` in a transaction in which the sender is stored, with the keys that will confirm its deletion.
 * For a blocked sender it does `refuse`, and for a deleted one nothing.
 */
export async function withSender(
  context: Context,
  activity: Activity,
  work: (records: Records, sender: Person) => Promise<unknown>,
  refuse?: (records: Records, sender: Person) => Promise<unknown>,
): Promise<void> {
  const { store } = context.data;
  const actor = activity.actorId?.href;
  if (!actor || (await store.withdrawals.has(actor, actor))) return;
  if (!refuse && (await store.blocks.covers(actor))) return;
  const known = await store.people.find(actor);
  const sender = await currentPerson(context, activity, known);
  if (!sender) return;

  await store.transaction(async (records) => {
    if (await records.withdrawals.has(actor, actor)) return;
    if (await records.blocks.covers(actor, sender.handle)) return refuse?.(records, sender);
    if (sender !== known) await savePerson(records, sender);
    return work(records, sender);
  });
}
