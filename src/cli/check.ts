import { checkBlog, summarizeCheck } from "../check/check.ts";
import { formatDiagnostic } from "../common/diagnostic.ts";
import { progressOn } from "../common/progress.ts";
import { foldersOf } from "../config/folders.ts";
import { printReport, type ReportOptions } from "./report.ts";

export async function run(options: ReportOptions & { external?: boolean; strict?: boolean }): Promise<void> {
  const job = { folders: foldersOf(options.root), useCache: true, progress: progressOn(process.stderr) };
  const report = await checkBlog(job, options);
  if (!options.json) for (const diagnostic of report.diagnostics) console.error(formatDiagnostic(diagnostic));
  printReport(options, report, summarizeCheck(report));
  if (!report.ok) process.exitCode = 1;
}
