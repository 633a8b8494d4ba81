import { publishBlog } from "../federation/commands/steps.ts";
import { configureLogging } from "../federation/logging.ts";
import { noticeLines, printReport, type ReportOptions, stepLines } from "./report.ts";

export async function run(
  posts: string[],
  options: ReportOptions & { confirm?: boolean; quietly?: boolean },
): Promise<void> {
  configureLogging();
  const report = await publishBlog(options.root, {
    posts,
    confirm: options.confirm,
    quietly: options.quietly,
  });
  const { steps, alreadyAnnounced, idle, notices } = report;
  const lines = steps.length > 0 ? stepLines(steps) : ["Nothing to send."];
  if (alreadyAnnounced) lines.unshift(`${alreadyAnnounced} was announced before, and is not sent again.`);
  lines.unshift(...idle.map((source) => `Nothing is held of ${source}.`));
  if (options.quietly && steps.some(({ type, state }) => type === "Delete" && state === "held")) {
    lines.push("A Delete cannot be recorded quietly, since other servers would keep the post for good.");
  }
  lines.push(...noticeLines(notices));
  if (steps.some((step) => step.inboxes) && !notices.some(({ kind }) => kind === "copy")) {
    lines.push("`postrider serve` delivers the queue: now if it is running, else when it next starts.");
  }
  if (steps.some((step) => step.state === "settling")) {
    lines.push(
      options.quietly
        ? "What is still settling will be sent. To keep it from followers, name it: `postrider publish --quietly POST`."
        : "A running server publishes the rest once it has settled. Without one, run this again then.",
    );
  }
  printReport(options, report, lines);
  if (steps.some((step) => step.state === "blocked")) process.exitCode = 1;
}
