import type { Config } from "../../config/schema.ts";
import { type Audience, isOpen, type ReplyOutline } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";

/** A `mention` is open to all, but stands under none of our published posts. */
export type ReplyState = "public" | "waiting" | "hidden" | "private" | "mention";

const WIDEST_FIRST: readonly Audience[] = ["public", "unlisted", "followers", "direct"];

export function narrower(a: Audience, b: Audience = a): Audience {
  return WIDEST_FIRST.indexOf(a) > WIDEST_FIRST.indexOf(b) ? a : b;
}

export function stateOf(reply: ReplyOutline, { federation }: Config): ReplyState {
  if (reply.hiddenAt !== null) return "hidden";
  if (!isOpen(reply)) return "private";
  if (reply.livePost === null) return "mention";
  return federation.approveReplies && reply.approvedVersion !== reply.version ? "waiting" : "public";
}

/** Blocks apply as records are read, so that lifting one loses nothing. */
export async function withoutBlocked<Row extends { actor: string; handle: string }>(
  { blocks }: Records,
  rows: readonly Row[],
): Promise<Row[]> {
  const isBlocked = await blocks.matcher();
  return rows.filter(({ actor, handle }) => !isBlocked(actor, handle));
}
