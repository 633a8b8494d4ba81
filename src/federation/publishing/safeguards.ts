import { SECOND } from "../time.ts";
import type { Announcement, Change, Situation, Step } from "./types.ts";

const HOURLY_LIMITS: Record<Announcement, number> = { Create: 5, Delete: 3, Update: 20, Add: 10, Remove: 10 };

/** A pin does not overtake its post, nor an answer the post of ours that it answers. */
function keepInOrder(steps: Step[]): Step[] {
  const comingOrGoing = steps.filter(({ action }) => action === "add" || action === "remove");
  const leaders = new Map(comingOrGoing.map((step) => [step.entry?.objectPath, step]));
  for (let changed = true; changed; ) {
    changed = false;
    for (const step of steps) {
      const leader = step.state === "ready" && step.follows ? leaders.get(step.follows) : undefined;
      if (!leader || leader.state === "ready") continue;
      step.state = "waiting";
      step.hold = `the change to ${leader.entry?.source} comes first`;
      changed = true;
    }
  }
  return steps;
}

/** Decides for each change whether it is ready, must stand longer, or needs the author's word. */
export function applySafeguards(changes: readonly Change[], situation: Situation): Step[] {
  const { now, sentInLastHour, hasFollowers, settleSeconds, confirm } = situation;
  const observed = new Map(situation.observations.map((seen) => [seen.subject, seen]));
  // Changes that are still settling count too, so that a batch spread over builds is held whole.
  const pending = Map.groupBy(changes.filter(isLimited), (change) => change.activity);

  // With no followers only those mentioned can be flooded, but a deleted id is lost all the same.
  function isLimited({ activity, notifies = false }: Change): boolean {
    return hasFollowers || notifies || activity === "Delete";
  }

  function overLimit(change: Change): string | undefined {
    const { activity } = change;
    if (!activity || !isLimited(change)) return undefined;
    const total = (sentInLastHour[activity] ?? 0) + (pending.get(activity)?.length ?? 0);
    const limit = HOURLY_LIMITS[activity];
    return total > limit ? `more than ${limit} ${activity}s within an hour` : undefined;
  }

  const steps = changes.map((change): Step => {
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
    const { refusal, waitsFor, caveat } = change;
    const question = [hold, caveat].filter(Boolean).join("; ") || null;
    const confirmed = typeof confirm === "object" ? confirm.has(`${subject} ${fingerprint}`) : confirm;
    const verdict = (): Pick<Step, "state" | "hold"> => {
      if (refusal) return { state: "blocked", hold: refusal };
      if (!settled) return { state: "settling", hold: question };
      if (waitsFor) return { state: "waiting", hold: waitsFor };
      return { state: question && !confirmed ? "held" : "ready", hold: question };
    };
    return {
      ...change,
      ...verdict(),
      settlesAt,
      observation: { subject, fingerprint, firstSeen, since, held: settled ? hold : stillHeld },
    };
  });
  return keepInOrder(steps);
}
