import { log } from "../logging.ts";
import { type Repeating, repeat } from "../repeat.ts";
import type { Store } from "../store/store.ts";
import { SECOND } from "../time.ts";

/** Notices a database that is gone or replaced, and saves what it can. */
export function watchPresence({ presence }: Store): Repeating {
  let lost: string | undefined;
  let rescued: string | undefined;
  return repeat("Checking the database", SECOND, async () => {
    const problem = await presence.verify();
    if (problem && problem !== lost) {
      log.error(
        "{problem}. The account answers 503 until the right database is in place and the server restarted",
        { problem },
      );
    } else if (lost && !problem) log.info("The database is back");
    lost = problem;
    if (!problem || rescued) return;
    rescued = await presence.rescue();
    if (rescued) {
      log.warn(
        "Saved the database as {file}. Stop the server, rename that to postrider.sqlite, and start it",
        { file: rescued },
      );
    }
  });
}
