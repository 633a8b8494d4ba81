import type { Observation } from "../store/schema.ts";
import { SECOND } from "../time.ts";
import type { Change, Choice, PlanInput, PostActivityType, Step } from "./types.ts";

const HOURLY_LIMITS: Record<PostActivityType, number> = {
  Create: 5,
  Delete: 3,
  Update: 20,
  Add: 10,
  Remove: 10,
};

/** Names one version of one change, so that a later build cannot slip in under the author's word. */
export const versionOf = ({ subject, fingerprint }: Pick<Change, "subject" | "fingerprint">): string =>
  `${subject} ${fingerprint}`;

export const isChosen = (choice: Choice | undefined, change: Change): boolean =>
  typeof choice === "object" ? choice.has(versionOf(change)) : choice === true;

/** `earlier` is what is stored under a change's subject, and `seen` the same if the change has not altered since. */
type Observed = { earlier?: Observation; seen?: Observation; since: number; settlesAt: number };

export function observer({ observations, now, settleSeconds }: PlanInput): (change: Change) => Observed {
  const bySubject = new Map(observations.map((one) => [one.subject, one]));
  return ({ subject, fingerprint }) => {
    const earlier = bySubject.get(subject);
    const seen = earlier?.fingerprint === fingerprint ? earlier : undefined;
    // A clock that was set back must not leave a change waiting for the old time.
    const since = Math.min(seen?.since ?? now, now);
    return { earlier, seen, since, settlesAt: since + Math.ceil(settleSeconds * SECOND) };
  };
}

/** Stores the change, and tells nobody. A Delete cannot be made so: servers would keep the post for good. */
function quietly(step: Step): Step {
  const { action, entry, addressing, wasSent } = step;
  const isNew = action === "add" && entry && !wasSent;
  return {
    ...step,
    state: "ready",
    isQuiet: true,
    activity: null,
    reason: `${step.reason}, and is recorded quietly`,
    entry: isNew ? { ...entry, announcedAt: null, passedOver: "it was recorded with --quietly" } : entry,
    addressing: isNew && addressing ? { inReplyTo: addressing.inReplyTo, mentions: [] } : undefined,
  };
}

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
  // An Add would make peers fetch the post, and show it.
  return steps.map((step) =>
    step.action === "pin" && leaders.get(step.follows)?.isQuiet ? quietly(step) : step,
  );
}

/** Decides for each change whether it is ready, must stand longer, or needs the author's word. */
export function applySafeguards(changes: readonly Change[], input: PlanInput): Step[] {
  const { now, sentInLastHour, hasFollowers } = input;
  const observe = observer(input);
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
    const { subject, fingerprint, onPurpose, refusal, waitsFor, caveat } = change;
    const { earlier, seen, since, ...observed } = observe(change);
    const settlesAt = onPurpose ? now : Math.max(observed.settlesAt, change.notBefore ?? 0);
    const settled = settlesAt <= now;
    // A new post whose date was corrected to the past sends nothing, and needs no confirming any more.
    const stillHeld = change.action === "add" && !change.activity ? null : (earlier?.held ?? null);
    const doubt = onPurpose ? null : (stillHeld ?? change.doubt ?? overLimit(change) ?? null);
    const suspicion = seen?.suspicion ?? change.suspicion ?? null;
    const question = [suspicion, doubt, caveat].filter(Boolean).join("; ") || null;
    const isConfirmed = isChosen(input.confirm, change) && !change.isUnconfirmable;
    const verdict = (): Pick<Step, "state" | "hold"> => {
      if (refusal) return { state: "blocked", hold: refusal };
      if (!settled) return { state: "settling", hold: question };
      if (waitsFor) return { state: "waiting", hold: waitsFor };
      return { state: question && !isConfirmed ? "held" : "ready", hold: question };
    };
    const firstSeen = earlier?.firstSeen ?? now;
    const step = {
      ...change,
      ...verdict(),
      settlesAt,
      observation: { subject, fingerprint, firstSeen, since, held: settled ? doubt : stillHeld, suspicion },
    };
    // Only by name is a change taken before it has settled.
    const isOpen =
      typeof input.quietly === "object" ? !refusal && !waitsFor : ["held", "ready"].includes(step.state);
    const isQuiet = isOpen && isChosen(input.quietly, change) && change.action !== "remove";
    return isQuiet ? quietly(step) : step;
  });
  return keepInOrder(steps);
}
