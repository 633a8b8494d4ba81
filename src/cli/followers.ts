import { plural } from "../common/terminal.ts";
import { followersOfBlog } from "../federation/commands/followers.ts";
import { printReport, type ReportOptions } from "./report.ts";

export async function run(options: ReportOptions): Promise<void> {
  const followers = await followersOfBlog(options.root);
  printReport(options, followers, [
    ...followers.map(
      ({ since, handle, actor, name }) => `${since.slice(0, 10)}  ${handle}  ${actor}  ${name}`,
    ),
    plural(followers.length, "follower"),
  ]);
}
