import { UserError } from "../../common/errors.ts";
import { originOf } from "../../config/schema.ts";
import { requireKnownName } from "../identity.ts";
import { applyBlocks, planBlocks, type Unblocking, unblock } from "../moderation/blocking.ts";
import { targetsOf } from "../moderation/links.ts";
import type { Block } from "../store/moderation/blocks.ts";
import type { Target } from "../targets.ts";
import { isoSecond } from "../time.ts";
import type { Blog } from "./blog.ts";
import { withBlog } from "./blog.ts";
import { type FollowerReport, reportFollower } from "./followers.ts";

/** Unblocking does not bring them back, so one mistyped domain must not cost more. */
const MAX_REMOVED_UNASKED = 10;

export type BlockReport = Omit<Block, "createdAt"> & { since: string };
export type Blocking = { blocked: BlockReport[]; removed: FollowerReport[] };

export function reportBlock({ kind, name, actor, createdAt }: Block): BlockReport {
  return { kind, name, actor, since: isoSecond(createdAt) };
}

export function blocksOfBlog(root: string): Promise<BlockReport[]> {
  return withBlog(root, async ({ store }) => (await store.blocks.list()).map(reportBlock));
}

async function lookedUp(targets: Target[], { config, store, download }: Blog): Promise<Target[]> {
  if (!targets.some(({ name }) => name.startsWith("@"))) return targets;
  const { withAccounts } = await import("../outreach/blocked-handles.ts");
  return withAccounts(targets, { identity: { config }, store, client: { download } });
}

/** Takes what the author typed, or the entries of a list. */
export function blockOnBlog(
  root: string,
  whom: { names: readonly string[] } | { targets: readonly Target[] },
  confirmed = false,
): Promise<Blocking> {
  return withBlog(
    root,
    async (blog) => {
      const { config, store } = blog;
      await requireKnownName(config, store);
      const plan = await planBlocks(
        store,
        "names" in whom ? await lookedUp(await targetsOf(whom.names, store), blog) : whom.targets,
      );
      if (plan.followers.length > MAX_REMOVED_UNASKED && !confirmed) {
        const some = plan.followers.slice(0, 3).map(({ handle }) => handle);
        throw new UserError(
          `this would remove ${plan.followers.length} followers, such as ${some.join(", ")}; nothing was blocked`,
          "add --confirm if you mean it",
        );
      }
      await applyBlocks(store, originOf(config), plan);
      return { blocked: plan.blocks.map(reportBlock), removed: plan.followers.map(reportFollower) };
    },
    { creates: true },
  );
}

export function unblockOnBlog(root: string, names: readonly string[]): Promise<Unblocking> {
  return withBlog(root, ({ store }) =>
    store.transaction(async (records) => {
      const unblocking = await unblock(records, await targetsOf(names, records));
      const [name] = unblocking.absent;
      if (name === undefined) return unblocking;
      const domain = unblocking.stillBlocked.find((one) => one.name === name)?.domain;
      throw new UserError(
        `${name} has no block of its own`,
        domain
          ? `it is still blocked, since ${domain} is`
          : "look in the list of blocks for it or its domain",
      );
    }),
  );
}
