import { plural } from "../common/terminal.ts";
import { followerHistory, followersOfBlog, removeFollowersOfBlog } from "../federation/commands/followers.ts";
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

export async function history(options: ReportOptions): Promise<void> {
  const days = await followerHistory(options.root);
  const lines = days.map(({ day, count }) => `${day}  ${count}`);
  printReport(options, days, lines.length > 0 ? lines : ["Nobody has followed yet."]);
}

export async function remove(accounts: string[], options: ReportOptions): Promise<void> {
  const removed = await removeFollowersOfBlog(options.root, accounts);
  printReport(
    options,
    { removed },
    removed.map(({ handle }) => `Removed ${handle}.`),
  );
}
