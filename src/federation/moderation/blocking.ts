// Changes belong in a transaction. Nothing that a blocked account left is deleted: it is passed over when read.
import { UserError } from "../../common/errors.ts";
import { shorten } from "../../common/text.ts";
import { type Block, matcherOf } from "../store/moderation/blocks.ts";
import type { Follower } from "../store/schema.ts";
import type { Records } from "../store/store.ts";
import { dropFollowers } from "./followers.ts";
import { normalHandle, parseTarget, type Target } from "./targets.ts";

/** The blocks that are new, and the followers that they cost. */
export type BlockPlan = { blocks: Block[]; followers: Follower[] };

export function targetsOf(names: readonly string[]): Target[] {
  return names.map((name) => {
    const target = parseTarget(name);
    if (target) return target;
    throw new UserError(
      `"${shorten(name, 80)}" is no account or domain`,
      "write @name@example.com, an account's address, or example.com",
    );
  });
}

/** A known account gets both its handle and its id, whichever was given. */
async function identify({ followers, people }: Records, targets: readonly Target[]): Promise<Block[]> {
  const known = new Map<string, { name: string; actor: string }>();
  const candidates = [...(await followers.list()), ...(await people.list())];
  const namesakes = Map.groupBy(candidates, ({ handle }) => normalHandle(handle));
  for (const { actor, handle } of candidates) {
    const normal = normalHandle(handle);
    // Where two accounts claim one handle, a block of one id must not hit the other.
    const name = normal && namesakes.get(normal)?.every((one) => one.actor === actor) ? normal : actor;
    for (const key of [actor, name]) known.set(key, { name, actor });
  }
  const createdAt = Date.now();
  return targets.map((target) => ({ ...target, actor: null, createdAt, ...known.get(target.name) }));
}

export async function planBlocks(records: Records, targets: readonly Target[]): Promise<BlockPlan> {
  const existing = new Set((await records.blocks.list()).map(({ name }) => name));
  const wanted = new Map((await identify(records, targets)).map((block) => [block.name, block]));
  const blocks = [...wanted.values()].filter(({ name }) => !existing.has(name));
  const covers = matcherOf(blocks);
  const followers = (await records.followers.list()).filter(({ actor, handle }) => covers(actor, handle));
  return { blocks, followers };
}

export async function applyBlocks(records: Records, origin: string, plan: BlockPlan): Promise<BlockPlan> {
  const { blocks, followers, history, people, queue } = records;
  await blocks.add(plan.blocks);
  await dropFollowers(records, origin, plan.followers, "it was blocked");

  const covers = matcherOf(plan.blocks);
  const blocked = (await people.list()).filter(({ actor, handle }) => covers(actor, handle));
  const accounts = [...plan.followers, ...(await people.findAll(blocked.map(({ actor }) => actor))).values()];
  const theirs = new Set([
    ...accounts.map(({ inbox }) => inbox),
    ...plan.followers.map(({ sharedInbox }) => sharedInbox),
  ]);
  for (const inbox of new Set((await history.unreached()).map((delivery) => delivery.inbox))) {
    if ((theirs.has(inbox) || covers(inbox)) && (await followers.behind(inbox)).length === 0) {
      await queue.abandon(inbox);
    }
  }
  return plan;
}

/** Followers that a block removed must follow again. */
export async function unblock(records: Records, targets: readonly Target[]): Promise<Block[]> {
  const all = await records.blocks.list();
  const lifted = new Set<Block>();
  for (const [index, { name, actor }] of (await identify(records, targets)).entries()) {
    const names = new Set([name, actor ?? name, targets[index]?.name]);
    const found = all.filter((block) => names.has(block.name) || names.has(block.actor ?? block.name));
    if (found.length === 0) {
      throw new UserError(
        `${name} has no block of its own`,
        "look in the list of blocks for it or its domain",
      );
    }
    for (const block of found) lifted.add(block);
  }
  for (const { name } of lifted) await records.blocks.remove(name);
  return [...lifted];
}
