import { SECOND } from "../time.ts";
import type { Announcement, Change, Situation, Step } from "./types.ts";

const HOURLY_LIMITS: Record<Announcement, number> = { Create: 5, Delete: 3, Update: 20 };

/** Decides for each change whether it is ready, must stand longer, or needs the author's word. */
export function applySafeguards(changes: readonly Change[], situation: Situation): Step[] {
  const { now, sentInLastHour, hasFollowers, settleSeconds, confirm } = situation;
  const observed = new Map(situation.observations.map((seen) => [seen.subject, seen]));
  // Changes that are still settling count too, so that a batch spread over builds is held whole.
  const pending = Map.groupBy(changes, (change) => change.activity);

  function overLimit({ activity }: Change): string | undefined {
    // With no followers there is nobody to flood, but a deleted id is lost all the same.
    if (!activity || (!hasFollowers && activity !== "Delete")) return undefined;
    const total = (sentInLastHour[activity] ?? 0) + (pending.get(activity)?.length ?? 0);
    const limit = HOURLY_LIMITS[activity];
    return total > limit ? `more than ${limit} ${activity}s within an hour` : undefined;
  }

  return changes.map((change): Step => {
    const { subject, fingerprint } = change;
    const seen = observed.get(subject);
    // A clock that was set back must not leave a change waiting for the old time.
    const since = seen?.fingerprint === fingerprint ? Math.min(seen.since, now) : now;
    const settlesAt = change.onPurpose ? now : since + Math.ceil(settleSeconds * SECOND);
    const settled = settlesAt <= now;
    // A new post whose date was corrected to the past sends nothing, and needs no confirming any more.
    const stillHeld = change.action === "add" && !change.activity ? null : (seen?.held ?? null);
    const hold = change.onPurpose ? null : (stillHeld ?? change.doubt ?? overLimit(change) ?? null);
    const firstSeen = seen?.firstSeen ?? now;
    return {
      ...change,
      state: !settled ? "settling" : hold && !confirm ? "held" : "ready",
      settlesAt,
      hold,
      observation: { subject, fingerprint, firstSeen, since, held: settled ? hold : stillHeld },
    };
  });
}
