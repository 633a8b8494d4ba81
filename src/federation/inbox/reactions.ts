// Activities that only point at something: likes, boosts and reports.

import { Announce, type EmojiReact, type Flag, type Like } from "@fedify/vocab";
import { shortHash } from "../../common/hash.ts";
import { LIMITS } from "../conversation/limits.ts";
import { log } from "../logging.ts";
import { noteRefusals, refusal } from "../refusals.ts";
import { isOpen } from "../store/conversation/replies.ts";
import { audienceOf, type Context, ourObject, textOf, threadOf, timeOf, webAddress } from "./reading.ts";
import { withSender } from "./sender.ts";

export async function onReaction(context: Context, reaction: Like | EmojiReact | Announce): Promise<void> {
  const kind = reaction instanceof Announce ? "boost" : "like";
  const activity = webAddress(reaction.id);
  const [post, held] = [
    await threadOf(context, reaction.objectId),
    await ourObject(context, reaction.objectId),
  ];
  if (!post && !held) return;
  const published = timeOf(reaction.published);
  await withSender(context, reaction, async ({ reactions, withdrawals, holders }, sender) => {
    const { actor } = sender;
    if (held) await holders.add(held, sender);
    if (!activity || !post || (kind === "boost" && !isOpen({ audience: audienceOf(reaction) }))) return;
    if (await withdrawals.has(actor, activity, published)) return;
    if ((await reactions.count(actor, post)) >= LIMITS.reactionsPerActorAndPost) return;
    await reactions.add({ actor, activity, post, kind, published, receivedAt: Date.now() });
  });
}

export async function onFlag({ data }: Context, flag: Flag): Promise<void> {
  const actor = webAddress(flag.actorId);
  if (!actor) return;
  const comment = textOf(flag.content, LIMITS.textLength);
  const objects = flag.objectIds.flatMap((id) => webAddress(id) ?? []).slice(0, LIMITS.objectsPerReport);
  const id = shortHash(JSON.stringify([actor, flag.id, comment, objects]));
  const { host } = new URL(actor);

  await data.store.transaction(async (records) => {
    const { blocks, people, reports } = records;
    if (await blocks.covers(actor, (await people.find(actor))?.handle)) return;
    const open = (await reports.list()).filter((report) => new URL(report.actor).host === host);
    if (open.length >= LIMITS.openReportsPerServer)
      return noteRefusals(records, [refusal("limit", `open reports from ${host}`)]);
    await reports.add({ id, actor, comment, objects, receivedAt: Date.now() });
    log.warn("A report came from {host}", { host });
  });
}
