// `@ana@example.com` may live on `social.example.com`, where we know her as `@ana@social.example.com`.

import { isExampleHost } from "../../common/example-host.ts";
import { enforceBlocks, planBlocks } from "../moderation/blocking.ts";
import type { Repeating } from "../repeat.ts";
import { repeat } from "../repeat.ts";
import type { Block } from "../store/moderation/blocks.ts";
import type { Target } from "../targets.ts";
import { domainsOf, handleAt, normalHandle } from "../targets.ts";
import { DAY, HOUR, MINUTE, SECOND } from "../time.ts";
import { isFinal } from "./look-up.ts";
import type { Reach, UnsignedReach } from "./remote.ts";
import { finger, NotThereError } from "./remote.ts";

/** For a handle whose server does not answer. */
const RETRY_AFTER = 7 * DAY;
const FIRST_RETRY_AFTER = HOUR;
const PER_RUN = 4;

/** A domain speaks for its subdomains. Any other server must agree, or a handle could get anyone blocked. */
async function accountOf(handle: string, reach: UnsignedReach): Promise<string> {
  const { hostname } = new URL(`https://${handle.split("@").at(-1)}`);
  if (isExampleHost(hostname)) throw new NotThereError("it is an example");
  const { id } = await finger(handle, reach);
  if (domainsOf(id).includes(hostname)) return id;
  const { subject } = await finger(handleAt(id, handle.slice(1)), reach);
  if (normalHandle(subject) !== handle) throw new NotThereError("its own server knows it by another handle");
  return id;
}

/** Adds the account's id to each handle that no account that has been here has. The server looks up what is left. */
export async function withAccounts(
  targets: readonly Target[],
  reach: UnsignedReach,
): Promise<(Target & { actor?: string })[]> {
  const { blocks } = await planBlocks(reach.store, targets);
  const found = new Map<string, string>();
  const unknown = blocks.filter(({ lookUpAt }) => lookUpAt).slice(0, PER_RUN);
  await Promise.allSettled(unknown.map(async ({ name }) => found.set(name, await accountOf(name, reach))));
  return targets.map((target) =>
    found.has(target.name) ? { ...target, actor: found.get(target.name) } : target,
  );
}

/** Looks up blocked handles, such as those of an imported list, and removes the followers that blocks cover. */
export function startEnforcingBlocks(reach: Reach): Repeating {
  const { store, identity } = reach;
  let enforcedAt = 0;
  async function resolve({ name, createdAt }: Block, now: number): Promise<void> {
    const found = await accountOf(name, reach).then(
      (actor) => ({ actor, lookUpAt: null }),
      (error) => ({
        actor: null,
        lookUpAt: isFinal(error) ? null : now + (now - createdAt < DAY ? FIRST_RETRY_AFTER : RETRY_AFTER),
      }),
    );
    await store.transaction(({ blocks }) => blocks.resolve(name, found));
    if (found.actor) enforcedAt = 0;
  }
  return repeat("Enforcing blocks", SECOND, async () => {
    const now = Date.now();
    await Promise.all((await store.blocks.unresolved(now, PER_RUN)).map((block) => resolve(block, now)));
    if (now < enforcedAt + 10 * MINUTE) return;
    await enforceBlocks(store, identity.origin);
    enforcedAt = now;
  });
}
