import { plural } from "../common/terminal.ts";
import { type RestoreReport, restoreBlog } from "../federation/backup/restore.ts";
import { printReport, type ReportOptions } from "./report.ts";

const SNAPSHOT_LINES: Record<RestoreReport["snapshot"], string> = {
  used: "Later renames and ids were taken from data/snapshot.json.",
  none: "There is no data/snapshot.json to tell of later renames.",
  foreign: "data/snapshot.json came from another database, and was not used.",
};

export async function run(file: string, options: ReportOptions): Promise<void> {
  const report = await restoreBlog(options.root, file);
  const { database, madeAt, followers, posts, snapshot, movedTo } = report;
  const lines = [
    `Restored ${plural(followers, "follower")} and ${plural(posts, "post")} into ${database}, as of ${madeAt}.`,
    SNAPSHOT_LINES[snapshot],
    "Follows, replies, blocks and hidings since then are lost, and replies that were deleted since are back.",
    "Build the newest content and run `postrider plan`: whatever may have been sent before is held for you.",
  ];
  if (movedTo) {
    lines.push(
      `The account has moved to ${movedTo}. If you undid that, run \`postrider move --undo\` before you serve.`,
    );
  }
  printReport(options, report, lines);
}
