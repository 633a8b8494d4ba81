import { UserError } from "../common/errors.ts";
import { plural } from "../common/terminal.ts";
import { type MoveReport, moveBlog, undoMove } from "../federation/commands/move.ts";
import { configureLogging } from "../federation/logging.ts";
import { printReport, type ReportOptions } from "./report.ts";

function linesOf({ target, followers, inboxes }: MoveReport, undo: boolean): string[] {
  const lost = "Followers who have moved do not come back by themselves.";
  if (inboxes === null) {
    const asked = `${plural(followers, "follower")} to follow ${target} instead of the blog`;
    return [
      undo ? `This would take back the move to ${target}.` : `This would ask ${asked}.`,
      lost,
      "Nothing was sent. To go ahead, run this again with --confirm.",
    ];
  }
  const queued = `is queued for ${plural(inboxes, "inbox", "inboxes")}`;
  return undo
    ? [`The account is in use again, and its Update ${queued}.`, lost]
    : [`The Move to ${target} ${queued}.`, "Keep `postrider serve` running for some days to deliver it."];
}

export async function run(
  target: string | undefined,
  options: ReportOptions & { confirm?: boolean; undo?: boolean },
): Promise<void> {
  const { root, confirm = false, undo = false } = options;
  if (undo === (target !== undefined)) {
    throw new UserError(
      "move takes either an account or --undo",
      "such as `postrider move @me@social.example`",
    );
  }
  configureLogging();
  const report = await (target === undefined ? undoMove(root, confirm) : moveBlog(root, target, confirm));
  printReport(options, report, linesOf(report, undo));
}
