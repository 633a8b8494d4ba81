import type { DueDelivery, Outcome } from "../store/queue.ts";
import { DAY, HOUR, SECOND } from "../time.ts";

const GIVE_UP_AFTER = 3 * DAY;
const FIRST_PAUSE = SECOND;
const LONGEST_PAUSE = 4 * HOUR;

export type Failure = { reason: string; permanent: boolean; retryAfter?: string };

function askedPause(retryAfter: string, now: number): number {
  const pause = /^\d+$/.test(retryAfter) ? Number(retryAfter) * SECOND : Date.parse(retryAfter) - now;
  return Number.isNaN(pause) ? 0 : Math.min(pause, GIVE_UP_AFTER);
}

/** `jitter`, from 0 to 1, spreads out the retries of deliveries that failed together. */
export function afterFailure(
  { attempts, firstAttemptAt }: Pick<DueDelivery, "attempts" | "firstAttemptAt">,
  { reason, permanent, retryAfter = "" }: Failure,
  now: number,
  jitter: number,
): Outcome {
  if (permanent) return { state: "failed", reason, dueAt: 0 };
  if (now - (firstAttemptAt ?? now) >= GIVE_UP_AFTER) {
    return { state: "failed", reason: `gave up after three days: ${reason}`, dueAt: 0 };
  }
  const pause = Math.min(FIRST_PAUSE * 2 ** attempts, LONGEST_PAUSE) * (1 + jitter / 4);
  return { state: "waiting", reason, dueAt: Math.round(now + Math.max(pause, askedPause(retryAfter, now))) };
}
