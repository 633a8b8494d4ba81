// Changes belong in a transaction. Nothing that a blocked account left is deleted: it is passed over when read.
import { type Block, matcherOf } from "../store/moderation/blocks.ts";
import type { Follower } from "../store/schema.ts";
import type { Records } from "../store/store.ts";
import { namesOf, normalHandle, type Target } from "../targets.ts";
import { dropFollowers } from "./followers.ts";

/** The blocks that are new, and the followers that they cost. */
export type BlockPlan = { blocks: Block[]; followers: Follower[] };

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

export type Unblocking = {
  lifted: Block[];
  /** The names that had no block of their own. */
  absent: string[];
  /** Those that the block of a domain still covers. */
  stillBlocked: { name: string; domain: string }[];
};

/** Followers that a block removed must follow again. */
export async function unblock(records: Records, targets: readonly Target[]): Promise<Unblocking> {
  const all = await records.blocks.list();
  const asked = (await identify(records, targets)).map(({ name, actor }, index) => {
    const names = new Set([name, actor ?? name, targets[index]?.name]);
    const found = all.filter((block) => names.has(block.name) || names.has(block.actor ?? block.name));
    return { name, actor: actor ?? found[0]?.actor, found };
  });
  const lifted = new Set(asked.flatMap(({ found }) => found));
  for (const { name } of lifted) await records.blocks.remove(name);
  const left = new Set(all.filter((block) => !lifted.has(block)).map(({ name }) => name));
  return {
    lifted: [...lifted],
    absent: asked.filter(({ found }) => found.length === 0).map(({ name }) => name),
    stillBlocked: asked.flatMap(({ name, actor }) => {
      const address = actor ?? (URL.canParse(name) ? name : `https://${name.split("@").at(-1)}`);
      const domain = namesOf(address, name).find((one) => left.has(one));
      return domain ? { name, domain } : [];
    }),
  };
}

export function describeUnblocking({ lifted, absent, stillBlocked }: Unblocking): string[] {
  const domains = new Map(stillBlocked.map(({ name, domain }) => [name, domain]));
  const still = (name: string): string => `still blocked, since ${domains.get(name)} is.`;
  return [
    ...lifted.map(({ name }) =>
      domains.has(name) ? `Lifted the block of ${name}, who is ${still(name)}` : `Unblocked ${name}.`,
    ),
    ...absent.map((name) => (domains.has(name) ? `${name} is ${still(name)}` : `Unblocked ${name} already.`)),
  ];
}
