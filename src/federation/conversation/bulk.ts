// Hiding many replies at once.

import { UserError } from "../../common/errors.ts";
import { shorten } from "../../common/text.ts";
import { inTurns } from "../in-turns.ts";
import type { ReplyOutline } from "../store/conversation/replies.ts";
import type { Records, Store } from "../store/store.ts";
import { domainsOf, parseTarget } from "../targets.ts";
import { giveWay } from "../turns.ts";
import { saveReply, wantPicturesOfPerson } from "./pictures.ts";

/** Each that is given narrows the choice. `post` is an object path, and `server` a domain with its subdomains. */
export type Selection = { post?: string; server?: string; since?: number; until?: number };

const PER_TRANSACTION = 200;

export function serverNamed(typed: string): string {
  const target = parseTarget(typed);
  if (target?.kind !== "domain")
    throw new UserError(`"${shorten(typed, 80)}" is no server`, "write its domain, such as example.com");
  return target.name;
}

/** Other people's replies and messages that are hidden, or those that are not. Newest first. */
export async function selectReplies(
  { replies }: Records,
  { post, server, since = 0, until = Number.POSITIVE_INFINITY }: Selection,
  hidden: boolean,
): Promise<ReplyOutline[]> {
  return (await replies.outlines({ post })).filter(
    ({ actor, hiddenAt, receivedAt }) =>
      (hiddenAt !== null) === hidden &&
      receivedAt >= since &&
      receivedAt <= until &&
      (server === undefined || domainsOf(actor).includes(server)),
  );
}

export function hideAll(store: Store, chosen: readonly ReplyOutline[]): Promise<void> {
  return inTurns(store, chosen, PER_TRANSACTION, async (records, some) => {
    await records.replies.hide(
      some.map(({ id }) => id),
      Date.now(),
    );
    for (const { id } of some) await records.media.want(id, []);
    for (const actor of new Set(some.map((reply) => reply.actor))) await wantPicturesOfPerson(records, actor);
  });
}

export function showAll(store: Store, chosen: readonly ReplyOutline[]): Promise<void> {
  return inTurns(store, chosen, PER_TRANSACTION, async (records, some) => {
    for (const reply of await records.replies.findAll(some.map(({ id }) => id))) {
      await saveReply(records, { ...reply, hiddenAt: null });
      await giveWay();
    }
  });
}
