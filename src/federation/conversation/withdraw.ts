import { removeFollower } from "../followers.ts";
import type { Records } from "../store/store.ts";
import { giveWay } from "../turns.ts";
import { wantPicturesOfPerson } from "./pictures.ts";

export async function removeReply({ replies, media, forwards, queue }: Records, id: string): Promise<void> {
  await replies.remove(id);
  await replies.placeAnswers(id, null);
  await media.want(id, []);
  if ((await forwards.find(id))?.sentAt) await queue.erase(id);
  await forwards.remove(id);
}

/**
 * An actor deleted or undid something: a reply, a quote, a like, a boost or a collection. Only its own can go.
 * With `undone`, the time of an Undo by the sender's clock, the id is free for something later.
 */
export async function withdraw(
  records: Records,
  actor: string,
  id: string,
  undone?: { published: number | null },
): Promise<void> {
  const wasReply = (await records.replies.find(id))?.actor === actor;
  if (wasReply) {
    await removeReply(records, id);
    await wantPicturesOfPerson(records, actor);
  }
  const wasQuote = await records.quotes.remove(actor, id);
  await records.reactions.remove(actor, id, undone?.published);
  await records.features.remove(actor, id);
  await records.withdrawals.add(
    actor,
    id,
    wasReply || wasQuote ? { forever: true } : { at: undone && (undone.published ?? Date.now()) },
  );
}

export async function forgetAccount(records: Records, actor: string): Promise<void> {
  await removeFollower(records, actor, "its account was deleted");
  for (const id of await records.replies.idsBy(actor)) {
    await removeReply(records, id);
    await giveWay();
  }
  for (const table of [records.reactions, records.quotes, records.reports, records.features, records.people])
    await table.remove(actor);
  await records.media.want(actor, []);
  await records.withdrawals.add(actor, actor);
}
