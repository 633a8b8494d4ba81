import { removeFollower } from "../followers.ts";
import type { Records } from "../store/store.ts";
import { wantPicturesOfPerson } from "./pictures.ts";

async function removeReply({ replies, media }: Records, id: string): Promise<void> {
  await replies.remove(id);
  await replies.placeAnswers(id, null);
  await media.want(id, []);
}

/** An actor deleted or undid something: a reply, a quote, a like or a boost. Only its own can go. */
export async function withdraw(records: Records, actor: string, id: string): Promise<void> {
  const wasReply = (await records.replies.find(id))?.actor === actor;
  if (wasReply) {
    await removeReply(records, id);
    await wantPicturesOfPerson(records, actor);
  }
  const wasQuote = await records.quotes.remove(actor, id);
  await records.reactions.remove(actor, id);
  await records.withdrawals.add(actor, id, { forever: wasReply || wasQuote });
}

export async function forgetAccount(records: Records, actor: string): Promise<void> {
  await removeFollower(records, actor, "its account was deleted");
  for (const { id } of await records.replies.by(actor)) await removeReply(records, id);
  for (const table of [records.reactions, records.quotes, records.reports, records.people])
    await table.remove(actor);
  await records.media.want(actor, []);
  await records.withdrawals.add(actor, actor);
}
