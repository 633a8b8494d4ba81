import type { History } from "../store/history.ts";
import { PIN_TYPES } from "../store/queue.ts";
import type { ActivityType } from "../store/schema.ts";

export type Unreached = {
  inbox: string;
  state: "waiting" | "failed";
  reason: string;
  attempts: number;
  nextAttemptAt: string | null;
};

/** How far the last activity about something has come. */
export type Progress = {
  activity: ActivityType | null;
  reached: number;
  waiting: number;
  failed: number;
  unreached: Unreached[];
};

export function noProgress(): Progress {
  return { activity: null, reached: 0, waiting: 0, failed: 0, unreached: [] };
}

export async function progressBySubject(history: History): Promise<Map<string, Progress>> {
  const unreached = Map.groupBy(await history.unreached(), (delivery) => delivery.subject);
  const lacking = new Set((await history.failedCreates()).map(({ subject }) => subject));
  const bySubject = new Map<string, Progress>();
  for (const [subject, tallies] of Map.groupBy(await history.tallies(), (tally) => tally.subject)) {
    const last = (tallies.findLast(({ type }) => !PIN_TYPES.includes(type)) ?? tallies.at(-1))?.activity;
    const progress = noProgress();
    for (const { activity, type, state, count } of tallies) {
      if (activity !== last) continue;
      progress.activity = type;
      if (state !== "cancelled") progress[state] = count;
    }
    // An inbox that refused the Create has not been reached, although it took a later Update.
    const standing = lacking.has(subject) ? await history.lastAbout(subject) : [];
    for (const state of standing.length > 0 ? (["reached", "waiting", "failed"] as const) : []) {
      progress[state] = standing.filter((row) => row.state === state).length;
    }
    const counted = new Set([last, ...standing.map(({ activity }) => activity)]);
    for (const [inbox, deliveries] of Map.groupBy(unreached.get(subject) ?? [], (row) => row.inbox)) {
      // The earliest that waits has the reason; later ones only queue behind it.
      const shown = deliveries.find((row) => row.state === "waiting" || counted.has(row.activity));
      if (!shown) continue;
      const waits = shown.state === "waiting";
      progress.unreached.push({
        inbox,
        state: waits ? "waiting" : "failed",
        reason: shown.reason ?? "not tried yet",
        attempts: shown.attempts,
        nextAttemptAt: waits ? new Date(shown.dueAt).toISOString() : null,
      });
    }
    bySubject.set(subject, progress);
  }
  return bySubject;
}
