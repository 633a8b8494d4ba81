import { backUpBlog } from "../federation/backup/back-up.ts";
import { printReport, type ReportOptions } from "./report.ts";

export async function run(file: string, options: ReportOptions): Promise<void> {
  const report = await backUpBlog(options.root, file);
  printReport(options, report, [
    `Wrote ${report.file}, a backup of ${report.database}.`,
    "It holds the private key and private messages. Keep a copy on another machine, where only you can read it.",
  ]);
}
