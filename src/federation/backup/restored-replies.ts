import { shortHash } from "../../common/hash.ts";
import type { Recovery } from "../../manifest/snapshot.ts";
import { hideReply } from "../conversation/review.ts";
import { withoutBlocked } from "../conversation/visibility.ts";
import type { PulledSnapshot } from "../publishing/snapshot.ts";
import type { ReplyOutline } from "../store/conversation/replies.ts";
import { isOpen } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";

/** `hidden` are the ids of replies that went since the backup. Of `unchecked` others nothing later is known. */
export type RestoredReplies = { hidden: string[]; unchecked: number };

type Later = { madeAt: number; recovery?: Recovery; snapshot?: PulledSnapshot };

/** A reply that arrives while no approval is needed counts as approved, so this takes no config. */
const wasShown = (reply: ReplyOutline): boolean =>
  isOpen(reply) && reply.livePost !== null && reply.approvedVersion === reply.version;

/** Gives a test of whether a reply still stood after the backup was made, if anything tells. */
function laterWord({ madeAt, recovery, snapshot }: Later): ((reply: ReplyOutline) => boolean) | undefined {
  const shown = (snapshot?.posts ?? []).flatMap(({ conversation }) => conversation?.replies ?? []);
  // A snapshot of the first release has no time, but is no older than its replies.
  const pulledAt = [
    snapshot?.changedAt ?? [],
    ...shown.map(({ published }) => (snapshot?.changedAt ? [] : published)),
  ]
    .flat()
    .reduce((latest, time) => Math.max(latest, Date.parse(time)), 0);
  if (recovery && recovery.writtenAt > madeAt && recovery.changedAt >= pulledAt) {
    const standing = new Set(recovery.replies);
    return ({ id }) => standing.has(shortHash(id));
  }
  if (pulledAt <= madeAt) return undefined;
  const ids = new Set(shown.map(({ id }) => id));
  // A snapshot knows only what readers saw.
  return (reply) => ids.has(reply.id) || !wasShown(reply);
}

/** Hides the replies that were hidden, blocked or deleted after the backup, and leaves word for the author. */
export async function checkRestoredReplies(records: Records, later: Later): Promise<RestoredReplies> {
  const stands = laterWord(later);
  const replies = (await withoutBlocked(records, await records.replies.outlines({ whose: "all" }))).filter(
    ({ hiddenAt }) => hiddenAt === null,
  );
  const hidden = replies.filter((reply) => stands && !stands(reply)).map(({ id }) => id);
  for (const id of hidden) await hideReply(records, id);
  const unchecked = stands ? 0 : replies.filter(wasShown).length;
  const word = { madeAt: later.madeAt, unchecked, hidden: hidden.length };
  await records.settings.set("restoredReplies", unchecked + hidden.length > 0 ? word : null);
  return { hidden, unchecked };
}
