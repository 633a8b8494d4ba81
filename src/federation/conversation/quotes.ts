import { randomUUID } from "node:crypto";
import { UserError } from "../../common/errors.ts";
import { revokeQuoteActivity } from "../objects/interactions.ts";
import { noteRefusals, refusal } from "../refusals.ts";
import type { Quote } from "../store/conversation/quotes.ts";
import type { Records } from "../store/store.ts";
import { serialize } from "../vocabulary.ts";
import { LIMITS } from "./limits.ts";
import { narrower, withoutBlocked } from "./visibility.ts";

export type IncomingQuote = Pick<Quote, "id" | "actor" | "post" | "url" | "audience">;

/** Gives the quote if it stands. One that `asks` gets a token, and keeps it when it asks again. */
export async function receiveQuote(
  records: Records,
  incoming: IncomingQuote,
  asks: boolean,
): Promise<Quote | undefined> {
  const { quotes, withdrawals } = records;
  const { id, actor, post } = incoming;
  if (await withdrawals.has(actor, id)) return undefined;
  const known = await quotes.find("id", id);
  if (known && (known.actor !== actor || known.post !== post || known.revokedAt !== null)) return undefined;
  if (!known) {
    const others = await withoutBlocked(records, await quotes.list(post));
    const theirs = others.filter((other) => other.actor === actor);
    if (others.length >= LIMITS.perPost || theirs.length >= LIMITS.perActorAndPost) {
      await noteRefusals(records, [
        refusal("limit", `quotes of ${(await records.ledger.find(post))?.source ?? post}`),
      ]);
      return undefined;
    }
  }
  const quote = {
    ...incoming,
    audience: narrower(incoming.audience, known?.audience),
    token: known?.token ?? (asks ? randomUUID() : null),
    receivedAt: known?.receivedAt ?? Date.now(),
    revokedAt: null,
  };
  await quotes.save(quote);
  return quote;
}

/** For good. Call it in a transaction; it queues an activity for the server of the one who quoted. */
export async function revokeQuote(records: Records, origin: string, id: string): Promise<void> {
  const quote = await records.quotes.find("id", id);
  if (!quote)
    throw new UserError("no quote has this id", "its author may have deleted it; list the quotes again");
  if (quote.revokedAt !== null) return;
  await records.quotes.save({ ...quote, revokedAt: Date.now() });

  const person = await records.people.find(quote.actor);
  if (!person?.inbox || quote.token === null) return;
  const body = serialize(revokeQuoteActivity(origin, quote));
  await records.queue.enqueue({ type: "Revoke", subject: quote.actor, body }, [person.inbox], Date.now());
}
