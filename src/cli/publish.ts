import { publishBlog } from "../federation/commands/steps.ts";
import { configureLogging } from "../federation/logging.ts";
import { printReport, type ReportOptions, stepLines } from "./report.ts";

export async function run(
  post: string | undefined,
  options: ReportOptions & { confirm?: boolean },
): Promise<void> {
  configureLogging();
  const report = await publishBlog(options.root, { post, confirm: options.confirm });
  const { steps, alreadyAnnounced } = report;
  const lines = steps.length > 0 ? stepLines(steps) : ["Nothing to send."];
  if (alreadyAnnounced) lines.unshift(`${alreadyAnnounced} was announced before, and is not sent again.`);
  if (steps.some((step) => step.inboxes)) {
    lines.push("`postrider serve` delivers the queue: now if it is running, else when it next starts.");
  }
  if (steps.some((step) => step.state === "settling")) {
    lines.push("A running server publishes the rest once it has settled. Without one, run this again then.");
  }
  printReport(options, report, lines);
  if (steps.some((step) => step.state === "blocked")) process.exitCode = 1;
}
