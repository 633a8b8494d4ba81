// What the author should know of a running blog. `status`, `doctor` and /admin all show these.
import { plural } from "../common/terminal.ts";
import type { Folders } from "../config/folders.ts";
import { lastFailure } from "../manifest/failed-build.ts";
import { whyPassedOver } from "../manifest/news.ts";
import { COPY_DOUBTS } from "./copy-doubts.ts";
import type { Survey } from "./publishing/survey.ts";
import { recentRefusals } from "./refusals.ts";
import type { Refusal } from "./store/settings.ts";
import type { Records } from "./store/store.ts";
import { isoSecond } from "./time.ts";

export type Notice = {
  kind: "build" | "copy" | "restart" | "restore" | Refusal["kind"];
  cause: string;
  fix: string;
};

export const RESTORED_REPLIES_FIX =
  "go through `postrider replies`; `postrider replies checked` then puts this notice away";

function noticeOf({ kind, what, count, lastAt }: Refusal): Notice {
  const last = `, the last at ${isoSecond(lastAt)}`;
  if (kind === "signature") {
    return {
      kind,
      cause: `Refused the signature of ${plural(count, "activity", "activities")} in the name of ${what}${last}`,
      fix: "a few are normal; if follows or replies go missing, `postrider doctor` checks the proxy and the clock",
    };
  }
  return kind === "rate"
    ? {
        kind,
        cause: `Asked senders to slow down ${plural(count, "time")}${last}`,
        fix: "they try again; behind a proxy, see federation.trustedProxies",
      }
    : {
        kind,
        cause: `Turned away ${count} at the limit on ${what}${last}`,
        fix: "hide a flood to make room, and block its source",
      };
}

export function buildNotices(folders: Folders): Notice[] {
  const failure = lastFailure(folders);
  const fix = "correct that and build again; until then readers and followers get the build before it";
  return failure ? [{ kind: "build", cause: `The last build failed: ${failure}`, fix }] : [];
}

export async function accountNotices(records: Records): Promise<Notice[]> {
  const { settings } = records;
  const notices: Notice[] = [];
  const copy = await settings.get("copy");
  if (copy && COPY_DOUBTS[copy]) {
    const fix =
      copy === "elsewhere"
        ? "use that server; sending starts by itself once the address leads here"
        : "start the server at its address; if it is there and cannot reach itself, run `postrider publish --confirm`";
    notices.push({ kind: "copy", cause: `Nothing is sent to followers: ${COPY_DOUBTS[copy]}`, fix });
  }
  const changed = (await settings.get("restartFor")) ?? [];
  if (changed.length > 0) {
    const cause = `The server is running with an earlier value of ${changed.join(" and ")}`;
    notices.push({ kind: "restart", cause, fix: "restart it" });
  }
  const restored = await settings.get("restoredReplies");
  if (restored) {
    const backup = `the backup of ${isoSecond(restored.madeAt)}`;
    const cause =
      restored.unchecked > 0
        ? `Readers see ${plural(restored.unchecked, "reply", "replies")} from ${backup}, including any that were hidden or deleted after it`
        : `Hid ${plural(restored.hidden, "reply", "replies")} from ${backup} that had been hidden, blocked or deleted after it`;
    notices.push({ kind: "restore", cause, fix: RESTORED_REPLIES_FIX });
  }
  return [...notices, ...(await recentRefusals(records, Date.now())).map(noticeOf)];
}

export type PassedOver = { source: string; title: string; reason: string };

/** The published posts that followers were not told of, the latest to be seen first. */
export function passedOver({ listings, ledger, now }: Survey): PassedOver[] {
  const recorded = new Set(
    ledger.flatMap(({ objectPath, deletedAt }) => (deletedAt === null ? objectPath : [])),
  );
  return listings
    .filter(({ entry }) => entry.announcedAt === null && recorded.has(entry.objectPath))
    .sort(
      (a, b) =>
        Number(b.entry.firstSeen) - Number(a.entry.firstSeen) || b.entry.published - a.entry.published,
    )
    .map(({ post, entry }) => ({
      source: entry.source,
      title: entry.title,
      reason: entry.passedOver ?? whyPassedOver(post, now) ?? "it was not news when first seen",
    }));
}
