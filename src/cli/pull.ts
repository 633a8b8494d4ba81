import { plural } from "../common/terminal.ts";
import { pullSnapshot } from "../federation/commands/pull.ts";
import { printReport, type ReportOptions } from "./report.ts";

export async function run(options: ReportOptions): Promise<void> {
  const pulled = await pullSnapshot(options.root);
  printReport(options, pulled, [
    `Wrote ${pulled.file} with ${plural(pulled.posts, "post")}. The next build uses it.`,
  ]);
}
