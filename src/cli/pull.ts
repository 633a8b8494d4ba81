import { plural } from "../common/terminal.ts";
import { pullSnapshot } from "../federation/commands/pull.ts";
import { printReport, type ReportOptions } from "./report.ts";

export async function run(options: ReportOptions & { remote?: boolean }): Promise<void> {
  const pulled = await pullSnapshot(options.root, options.remote);
  const { file, from, posts, replies, changed } = pulled;
  const holding = `${plural(posts, "post")} and ${plural(replies, "reply", "replies")}`;
  printReport(options, pulled, [
    `Pulled ${holding} from ${from === "database" ? "the database" : from}.`,
    changed ? `Wrote ${file}. The next build uses it.` : `${file} was up to date.`,
  ]);
}
