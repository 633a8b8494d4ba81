import { UserError } from "../../common/errors.ts";
import { originOf } from "../../config/schema.ts";
import { requireKnownName } from "../identity.ts";
import { applyBlocks, planBlocks, unblock } from "../moderation/blocking.ts";
import type { Target } from "../moderation/targets.ts";
import type { Block } from "../store/moderation/blocks.ts";
import { openStore } from "../store/store.ts";
import { isoSecond } from "../time.ts";
import { withBlog } from "./blog.ts";
import { type FollowerReport, reportFollower } from "./followers.ts";

/** Unblocking does not bring them back, so one mistyped domain must not cost more. */
const MAX_REMOVED_UNASKED = 10;

export type BlockReport = Omit<Block, "createdAt"> & { since: string };
export type Blocking = { blocked: BlockReport[]; removed: FollowerReport[] };

function reportBlock({ kind, name, actor, createdAt }: Block): BlockReport {
  return { kind, name, actor, since: isoSecond(createdAt) };
}

export function blocksOfBlog(root: string): Promise<BlockReport[]> {
  return withBlog(root, async ({ store }) => (await store.blocks.list()).map(reportBlock));
}

export function blockOnBlog(root: string, targets: readonly Target[], confirmed = false): Promise<Blocking> {
  return withBlog(
    root,
    ({ config, store }) =>
      store.transaction(async (records) => {
        await requireKnownName(config, records);
        const plan = await planBlocks(records, targets);
        if (plan.followers.length > MAX_REMOVED_UNASKED && !confirmed) {
          const some = plan.followers.slice(0, 3).map(({ handle }) => handle);
          throw new UserError(
            `this would remove ${plan.followers.length} followers, such as ${some.join(", ")}; nothing was blocked`,
            "add --confirm if you mean it",
          );
        }
        await applyBlocks(records, originOf(config), plan);
        return { blocked: plan.blocks.map(reportBlock), removed: plan.followers.map(reportFollower) };
      }),
    openStore,
  );
}

export function unblockOnBlog(root: string, targets: readonly Target[]): Promise<BlockReport[]> {
  return withBlog(root, ({ store }) =>
    store.transaction(async (records) => (await unblock(records, targets)).map(reportBlock)),
  );
}
