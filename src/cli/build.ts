import { build } from "../build/build.ts";
import { summarize } from "../build/summary.ts";
import { formatDiagnostic, formatFolded } from "../common/diagnostic.ts";
import { progressOn } from "../common/progress.ts";
import { foldersOf } from "../config/folders.ts";
import { startStopwatch } from "./profile.ts";

type Options = {
  root: string;
  drafts?: boolean;
  strict?: boolean;
  json?: boolean;
  profile?: boolean;
  verbose?: boolean;
  cache: boolean;
};

export async function run({
  root,
  drafts = false,
  strict = false,
  json,
  profile,
  verbose,
  cache,
}: Options): Promise<void> {
  const { lap, ...stopwatch } = startStopwatch();
  lap("starting");
  const progress = progressOn(process.stderr);
  const report = await build(foldersOf(root), { drafts, strict, useCache: cache, progress, lap });
  const problems = verbose ? report.diagnostics.map(formatDiagnostic) : formatFolded(report.diagnostics);
  if (problems.length > 0) console.error(problems.join("\n"));
  const summary = summarize(report, performance.now() / 1000, verbose).join("\n");
  if (json) console.log(JSON.stringify({ ...report, profile: profile && stopwatch.milliseconds() }, null, 2));
  else if (profile) console.log(stopwatch.lines().join("\n"));
  (json || !report.ok ? console.error : console.log)(summary);
  if (!report.ok) process.exitCode = 1;
}
