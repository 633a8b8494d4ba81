import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { formatDiagnostic } from "../common/diagnostic.ts";
import { plural } from "../common/terminal.ts";
import {
  type Blocking,
  blockOnBlog,
  blocksOfBlog,
  reportBlock,
  unblockOnBlog,
} from "../federation/commands/blocks.ts";
import { describeUnblocking } from "../federation/moderation/blocking.ts";
import { MAX_LIST_BYTES, readBlockList, writeBlockList } from "../federation/moderation/csv.ts";
import { printReport, type ReportOptions } from "./report.ts";

type Options = ReportOptions & { confirm?: boolean };

function removalLines({ removed }: Blocking): string[] {
  return removed.map(({ handle }) => `Removed the follower ${handle}.`);
}

async function list(options: ReportOptions): Promise<void> {
  const blocks = await blocksOfBlog(options.root);
  printReport(options, blocks, [
    ...blocks.map(({ since, kind, name }) => `${since.slice(0, 10)}  ${kind.padEnd(7)}  ${name}`),
    plural(blocks.length, "block"),
  ]);
}

export async function run(names: string[], options: Options): Promise<void> {
  if (names.length === 0) return list(options);
  const result = await blockOnBlog(options.root, { names }, options.confirm);
  const lines = result.blocked.map(({ kind, name, actor }) => {
    if (kind === "domain") return `Blocked ${name} and its subdomains.`;
    return `Blocked ${name}${actor ? "" : ", which matches no single account that has been here"}.`;
  });
  printReport(options, result, lines.length > 0 ? [...lines, ...removalLines(result)] : ["Already blocked."]);
}

export async function remove(names: string[], options: ReportOptions): Promise<void> {
  const unblocking = await unblockOnBlog(options.root, names);
  const { lifted, stillBlocked } = unblocking;
  printReport(options, { unblocked: lifted.map(reportBlock), stillBlocked }, describeUnblocking(unblocking));
}

export async function importList(file: string, options: Options): Promise<void> {
  // One byte past the limit is enough to refuse a file of any size.
  const { targets, skipped } = readBlockList(
    file,
    await buffer(createReadStream(file, { end: MAX_LIST_BYTES })),
  );
  if (!options.json) for (const diagnostic of skipped) console.error(formatDiagnostic(diagnostic));
  const result = await blockOnBlog(options.root, { targets }, options.confirm);
  const known = targets.length - result.blocked.length;
  printReport(options, { ...result, skipped }, [
    ...removalLines(result),
    `${result.blocked.length} blocked, ${known} already blocked, ${skipped.length} skipped.`,
  ]);
}

export async function exportList(which: "accounts" | "domains", options: ReportOptions): Promise<void> {
  const kind = which === "accounts" ? "account" : "domain";
  const blocks = (await blocksOfBlog(options.root)).filter((block) => block.kind === kind);
  if (options.json) printReport(options, blocks, []);
  else process.stdout.write(writeBlockList(blocks));
}
