import { UserError } from "../common/errors.ts";
import { plural } from "../common/terminal.ts";
import type { Typed } from "../federation/commands/replies.ts";
import {
  collectionsOfBlog,
  type Decision,
  decideOnBlog,
  decideOnMany,
  markRepliesChecked,
  quotesOfBlog,
  type ReplyReport,
  reactionsOfBlog,
  repliesOfBlog,
  reportsOfBlog,
} from "../federation/commands/replies.ts";
import type { ReplyState } from "../federation/conversation/visibility.ts";
import { printReport, type ReportOptions } from "./report.ts";

const DONE: Record<Decision, string> = {
  approve: "Approved",
  hide: "Hid",
  show: "No longer hiding",
  dismiss: "Dismissed",
  revoke: "Revoked",
};

/** Behind a bar, so that no stranger's line can pass for one of ours. */
export function quoted(text: string): string[] {
  return text
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => `  | ${line}`);
}

function replyLines(reply: ReplyReport): string[] {
  const { ref, state, audience, received, handle, name, post, url, warning } = reply;
  const mark = audience === "direct" ? " (direct)" : audience === "followers" ? " (followers only)" : "";
  return [
    `${ref}  ${state}${mark}  ${received.slice(0, 10)}  ${handle}  ${name}`,
    `  ${post ? `on ${post}: ` : ""}${url}`,
    ...(reply.unseen ? [`  readers do not see it: ${reply.unseen}`] : []),
    ...(warning ? [`  warning: ${warning}`] : []),
    ...quoted(reply.text),
    ...reply.attachments.map((file) => `  attached: ${file.url} ${file.description}`),
    "",
  ];
}

export async function run(options: ReportOptions & { state?: ReplyState }): Promise<void> {
  const replies = await repliesOfBlog(options.root, options.state);
  printReport(options, replies, [...replies.flatMap(replyLines), plural(replies.length, "reply", "replies")]);
}

export async function reports(options: ReportOptions): Promise<void> {
  const all = await reportsOfBlog(options.root);
  printReport(options, all, [
    ...all.flatMap(({ id, received, actor, about, comment }) => [
      `${id}  ${received.slice(0, 10)}  from ${actor}`,
      ...about.map((one) => `  about ${one.label}${one.kind === "reply" ? `: ${one.id}` : ""}`),
      ...quoted(comment),
      "",
    ]),
    plural(all.length, "report"),
  ]);
}

export async function quotes(options: ReportOptions): Promise<void> {
  const all = await quotesOfBlog(options.root);
  printReport(options, all, [
    ...all.map(
      ({ received, handle, post, id }) => `${received.slice(0, 10)}  ${handle}  quotes ${post}  ${id}`,
    ),
    plural(all.length, "quote"),
  ]);
}

export async function reactions(options: ReportOptions): Promise<void> {
  const all = await reactionsOfBlog(options.root);
  printReport(options, all, [
    ...all.map(({ kind, handle, post }) => `${handle}  ${kind}s ${post}`),
    `${all.length} in all`,
  ]);
}

export async function collections(options: ReportOptions): Promise<void> {
  const all = await collectionsOfBlog(options.root);
  printReport(options, all, [
    ...all.map(({ received, handle, id, name }) => `${received.slice(0, 10)}  ${handle}  ${id}  ${name}`),
    plural(all.length, "collection"),
  ]);
}

export async function hideOrShow(
  decision: "hide" | "show",
  names: string[],
  options: ReportOptions & Typed,
): Promise<void> {
  const isChoice = [options.post, options.server, options.since, options.until].some(
    (given) => given !== undefined,
  );
  if (isChoice === names.length > 0)
    throw new UserError(
      `${decision} takes either ids or a choice of replies`,
      "give ids, or any of --post, --server, --since and --until",
    );
  if (!isChoice) return decide(decision, names, options);
  const ids = await decideOnMany(options.root, decision, options);
  printReport(options, { decision, ids, unseen: {} }, [
    `${DONE[decision]} ${plural(ids.length, "reply", "replies")}.`,
  ]);
}

export async function decide(decision: Decision, names: string[], options: ReportOptions): Promise<void> {
  const { ids, unseen } = await decideOnBlog(options.root, decision, names);
  printReport(
    options,
    { decision, ids, unseen },
    ids.map((id) => `${DONE[decision]} ${id}${unseen[id] ? `. Readers do not see it: ${unseen[id]}.` : ""}`),
  );
}

export async function checked(options: ReportOptions): Promise<void> {
  await markRepliesChecked(options.root);
  printReport(options, { checked: true }, ["The notice about restored replies is put away."]);
}
