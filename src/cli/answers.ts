import { plural } from "../common/terminal.ts";
import {
  answerOnBlog,
  answersOfBlog,
  deleteOnBlog,
  editOnBlog,
  likeOnBlog,
} from "../federation/commands/answers.ts";
import { quoted } from "./replies.ts";
import type { ReportOptions } from "./report.ts";
import { printReport } from "./report.ts";

export async function list(options: ReportOptions): Promise<void> {
  const all = await answersOfBlog(options.root);
  const lines = all.flatMap(({ ref, audience, published, to, text }) => [
    `${ref}  ${audience}  ${published.slice(0, 10)}  to ${to}`,
    ...quoted(text),
    "",
  ]);
  printReport(options, all, [...lines, plural(all.length, "answer")]);
}

export async function answer(name: string, text: string, options: ReportOptions): Promise<void> {
  const { answer: report, outcome } = await answerOnBlog(options.root, name, text);
  printReport(options, report, [outcome, `To edit or delete it, name ${report.ref}.`]);
}

export async function edit(name: string, text: string, options: ReportOptions): Promise<void> {
  const report = await editOnBlog(options.root, name, text);
  printReport(options, report, [`Saved your answer to ${report.to}. It is now ${report.ref}.`]);
}

export async function remove(name: string, options: ReportOptions): Promise<void> {
  const report = await deleteOnBlog(options.root, name);
  printReport(options, report, [`Deleted your answer to ${report.to}.`]);
}

export async function like(name: string, liked: boolean, options: ReportOptions): Promise<void> {
  const id = await likeOnBlog(options.root, name, liked);
  printReport(options, { id, liked }, [`${liked ? "Liked" : "Took back the like of"} ${id}`]);
}
