import { plural } from "../common/terminal.ts";
import { deliveriesOfPost, retryDeliveries } from "../federation/commands/deliveries.ts";
import type { Progress } from "../federation/commands/progress.ts";
import { type PostStatus, statusOfBlog } from "../federation/commands/status.ts";
import type { PassedOver } from "../federation/notices.ts";
import { fromNow, noticeLines, printReport, type ReportOptions, stepLines } from "./report.ts";

const MAX_INBOX_LINES = 10;
const MAX_PASSED_OVER = 5;

function progressLines(name: string, { activity, reached, waiting, failed, unreached }: Progress): string[] {
  const lines = unreached.slice(0, MAX_INBOX_LINES).map(({ inbox, state, reason, nextAttemptAt }) => {
    return `  ${state} ${inbox}: ${reason}${nextAttemptAt ? `; next try ${fromNow(nextAttemptAt)}` : ""}`;
  });
  if (unreached.length > lines.length)
    lines.push(`  and ${unreached.length - lines.length} more: see --json`);
  return [`${name}: ${activity}, ${reached} reached, ${waiting} waiting, ${failed} failed`, ...lines];
}

function postLines(post: PostStatus): string[] {
  const { source, frontMatter } = post;
  const lines: string[] = [];
  if (post.activity) lines.push(...progressLines(source, post));
  else if (post.announced && !post.deleted) lines.push(`${source}: published when nobody followed`);
  if (frontMatter.length > 0) {
    lines.push(`${source} has moved. To make that permanent, put in its front matter:`);
    lines.push(...frontMatter.map((line) => `  ${line}`));
  }
  return lines;
}

function passedOverLines(posts: readonly PassedOver[]): string[] {
  if (posts.length === 0) return [];
  const named = posts.slice(0, MAX_PASSED_OVER).map(({ source, reason }) => `  ${source}: ${reason}`);
  return [
    `Not announced, but open to be fetched: ${plural(posts.length, "post")}. \`postrider publish POST\` announces one.`,
    ...named,
    ...(posts.length > named.length ? [`  and ${posts.length - named.length} more: see --json`] : []),
  ];
}

export async function run(options: ReportOptions): Promise<void> {
  const status = await statusOfBlog(options.root);
  printReport(options, status, [
    `${status.handle} has ${plural(status.followers, "follower")}.`,
    ...noticeLines(status.notices),
    ...(status.problem ? [`Publishing waits for a new build: ${status.problem}.`] : []),
    ...(status.movedTo ? [`The account has moved to ${status.movedTo}.`] : []),
    ...stepLines(status.pending),
    ...status.notFound,
    ...status.posts.flatMap(postLines),
    ...(status.profile.activity ? progressLines("the profile", status.profile) : []),
    ...status.accepts.flatMap((accept) => progressLines(accept.follower, accept)),
    ...passedOverLines(status.passedOver),
  ]);
}

export async function servers(post: string, options: ReportOptions): Promise<void> {
  const deliveries = await deliveriesOfPost(options.root, post);
  const lines = deliveries.map(
    ({ state, inbox, reason, nextAttemptAt }) =>
      `${state.padEnd(10)}${inbox}${reason ? `: ${reason}` : ""}${nextAttemptAt ? `; next try ${fromNow(nextAttemptAt)}` : ""}`,
  );
  printReport(options, deliveries, lines.length > 0 ? lines : ["It was sent to nobody."]);
}

export async function retry(
  post: string | undefined,
  options: ReportOptions & { server?: string },
): Promise<void> {
  const retried = await retryDeliveries(options.root, post, options.server);
  printReport(options, { retried }, [
    retried > 0
      ? `${plural(retried, "delivery", "deliveries")} due now, for \`postrider serve\` to send.`
      : "Nothing waits or has failed there.",
  ]);
}
