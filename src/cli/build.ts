import { build } from "../build/build.ts";
import { summarize } from "../build/summary.ts";
import { formatDiagnostic } from "../common/diagnostic.ts";
import { foldersOf } from "../config/folders.ts";
import { progressOn } from "./progress.ts";

type Options = { root: string; drafts?: boolean; strict?: boolean; json?: boolean; cache: boolean };

export async function run({ root, drafts = false, strict = false, json, cache }: Options): Promise<void> {
  const progress = progressOn(process.stderr);
  const report = await build(foldersOf(root), { drafts, strict, useCache: cache, progress });
  for (const diagnostic of report.diagnostics) console.error(formatDiagnostic(diagnostic));
  const summary = summarize(report, performance.now() / 1000).join("\n");
  if (json) console.log(JSON.stringify(report, null, 2));
  (json || !report.ok ? console.error : console.log)(summary);
  if (!report.ok) process.exitCode = 1;
}
