import { planBlog } from "../federation/commands/steps.ts";
import { noticeLines, printReport, type ReportOptions, stepLines } from "./report.ts";

export async function run(options: ReportOptions): Promise<void> {
  const plan = await planBlog(options.root);
  printReport(options, plan, [
    ...noticeLines(plan.notices),
    ...(plan.steps.length > 0 ? stepLines(plan.steps) : ["Nothing to send."]),
  ]);
}
