import { plural } from "../common/terminal.ts";
import { type RestoreReport, restoreBlog } from "../federation/backup/restore.ts";
import { RESTORED_REPLIES_FIX } from "../federation/notices.ts";
import { printReport, type ReportOptions } from "./report.ts";

const SNAPSHOT_LINES: Record<RestoreReport["snapshot"], string> = {
  used: "Later renames and ids were taken from data/snapshot.json.",
  none: "There is no data/snapshot.json.",
  foreign: "data/snapshot.json came from another database, and was not used.",
};

export async function run(file: string, options: ReportOptions): Promise<void> {
  const report = await restoreBlog(options.root, file);
  const { database, madeAt, followers, posts, snapshot, movedTo, replies } = report;
  const lines = [
    `Restored ${plural(followers, "follower")} and ${plural(posts, "post")} into ${database}, as of ${madeAt}.`,
    SNAPSHOT_LINES[snapshot],
    "Follows, new replies, likes and blocks since then are lost.",
    ...replies.hidden.map((id) => `Hid ${id}, which had been hidden, blocked or deleted since.`),
    ...(replies.unchecked > 0
      ? [
          `Nothing tells which of ${plural(replies.unchecked, "reply", "replies")} were hidden or deleted since, so readers see them all: ${RESTORED_REPLIES_FIX}.`,
        ]
      : []),
    "Nothing is sent until the server finds itself at the account's address.",
    "Build the newest content and run `postrider plan`: whatever may have been sent before is held for you.",
  ];
  if (movedTo) {
    lines.push(
      `The account has moved to ${movedTo}. If you undid that, run \`postrider move --undo\` before you serve.`,
    );
  }
  printReport(options, report, lines);
}
