// Nothing that a blocked account left is deleted: it is passed over when read.
import { inTurns } from "../in-turns.ts";
import type { Person } from "../store/conversation/people.ts";
import { type Block, matcherOf } from "../store/moderation/blocks.ts";
import type { Follower } from "../store/schema.ts";
import type { Records, Store } from "../store/store.ts";
import { namesOf, normalHandle, type Target } from "../targets.ts";
import { dropFollowers } from "./followers.ts";

const FOLLOWERS_PER_TRANSACTION = 200;
const INBOXES_PER_TRANSACTION = 2000;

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
  return targets.map((target) => {
    const block = { actor: null, createdAt, ...target, ...known.get(target.name) };
    return { ...block, lookUpAt: block.actor === null && block.name.startsWith("@") ? createdAt : null };
  });
}

/** A target may come with the `actor` that a lookup has found for it. */
export async function planBlocks(
  records: Records,
  targets: readonly (Target & { actor?: string })[],
): Promise<BlockPlan> {
  const existing = new Set((await records.blocks.list()).map(({ name }) => name));
  const wanted = new Map((await identify(records, targets)).map((block) => [block.name, block]));
  const blocks = [...wanted.values()].filter(({ name }) => !existing.has(name));
  const covers = matcherOf(blocks);
  const followers = (await records.followers.list()).filter(({ actor, handle }) => covers(actor, handle));
  return { blocks, followers };
}

/** Removes the followers that any block covers, and withdraws what waits for the blocked. It can be run again. */
export async function enforceBlocks(store: Store, origin: string): Promise<void> {
  const covers = await store.blocks.matcher();
  const isCovered = ({ actor, handle }: Pick<Person, "actor" | "handle">): boolean => covers(actor, handle);
  const leaving = (await store.followers.list()).filter(isCovered);
  await inTurns(store, leaving, FOLLOWERS_PER_TRANSACTION, async (records, some) => {
    // Another process may be doing the same.
    const left: Follower[] = [];
    for (const { actor } of some) left.push(...[(await records.followers.find(actor)) ?? []].flat());
    await dropFollowers(records, origin, left, "it was blocked");
  });

  const blocked = await store.people.findAll(
    (await store.people.list()).filter(isCovered).map(({ actor }) => actor),
  );
  const theirs = new Set([
    ...[...leaving, ...blocked.values()].map(({ inbox }) => inbox),
    ...leaving.map(({ sharedInbox }) => sharedInbox),
  ]);
  const unreached = new Set((await store.history.unreached()).map(({ inbox }) => inbox));
  await inTurns(
    store,
    [...unreached].filter((inbox) => theirs.has(inbox) || covers(inbox)),
    INBOXES_PER_TRANSACTION,
    async ({ queue, followers }, some) => queue.abandon(...(await followers.unused(some))),
  );
}

/** The blocks hold at once. The followers then go in turns, and a worker finishes what a crash leaves undone. */
export async function applyBlocks(store: Store, origin: string, plan: BlockPlan): Promise<BlockPlan> {
  await store.transaction(({ blocks }) => blocks.add(plan.blocks));
  await enforceBlocks(store, origin);
  return plan;
}

export type Unblocking = {
  lifted: Block[];
  /** The names that had no block of their own. */
  absent: string[];
  /** Those that the block of a domain still covers. */
  stillBlocked: { name: string; domain: string }[];
};

/** Call it in a transaction. Followers that a block removed must follow again. */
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
