import { plural } from "../../common/terminal.ts";
import type { Survey } from "../publishing/survey.ts";
import type { Delivery } from "../store/schema.ts";
import type { Records } from "../store/store.ts";
import { isoSecond, MINUTE } from "../time.ts";
import { failure, ok, skipped, type Verdict, warning } from "./finding.ts";

const STUCK_AFTER = 15 * MINUTE;
const MAX_HOSTS_NAMED = 3;

/** One that waits behind an earlier delivery about the same thing is not late. */
function nextInEachLane(waiting: readonly Delivery[]): Delivery[] {
  const lanes = Map.groupBy(waiting, ({ subject, inbox }) => `${subject} ${inbox}`);
  return [...lanes.values()].flatMap((lane) => lane.slice(0, 1));
}

export async function checkQueue({ history }: Records): Promise<Verdict> {
  const unreached = await history.unreached();
  const waiting = unreached.filter(({ state }) => state === "waiting");
  const stuck = nextInEachLane(waiting).filter(({ dueAt }) => dueAt < Date.now() - STUCK_AFTER);
  if (stuck.length > 0) {
    const since = stuck.reduce((earliest, { dueAt }) => Math.min(earliest, dueAt), Date.now());
    return failure(
      `${plural(stuck.length, "delivery", "deliveries")} fell due and went untried, the first at ${isoSecond(since)}`,
      "start or restart the process that delivers, and read its log; nothing is lost meanwhile",
    );
  }
  const reasons = new Map(unreached.flatMap(({ host, reason }) => (reason ? [[host, reason] as const] : [])));
  if (reasons.size === 0)
    return ok(`${plural(waiting.length, "delivery waits", "deliveries wait")}, and none has failed`);
  const named = [...reasons].slice(-MAX_HOSTS_NAMED).map(([host, reason]) => `${host} (${reason})`);
  return warning(
    `deliveries have failed at ${plural(reasons.size, "server")}: ${named.join(", ")}`,
    "see `postrider status`; a few dead servers are normal, but if all fail, check the clock and the way out to the network",
  );
}

export function checkPublishing({ steps, problem }: Survey): Verdict {
  if (problem) return skipped("there is no usable build");
  const stopped = steps.filter(({ state }) => state === "held" || state === "blocked");
  const [first] = stopped;
  if (!first) return ok("nothing is held");
  return warning(
    `${plural(stopped.length, "change is", "changes are")} not sent; ${first.entry?.source ?? "the profile"}: ${first.hold}`,
    "see `postrider plan`; `postrider publish --confirm` sends what is held",
  );
}
