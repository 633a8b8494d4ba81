import { formatFolded } from "../../common/diagnostic.ts";
import { progressOn } from "../../common/progress.ts";
import { foldersOf } from "../../config/folders.ts";
import { build } from "../build.ts";
import { diagnosticsOfFailure } from "../failure.ts";
import { summarize } from "../summary.ts";
import { dependencyTeller } from "./dependencies.ts";
import type { BuildMessage } from "./rebuild.ts";

export async function runWatchedBuild(root: string, send: (message: BuildMessage) => void): Promise<void> {
  const folders = foldersOf(root);
  try {
    const report = await build(folders, {
      drafts: false,
      strict: false,
      useCache: true,
      progress: progressOn(process.stderr),
      onRead: dependencyTeller(folders, send),
    });
    send({ ok: report.ok, nextDue: report.nextDue });
    console.error(
      [...formatFolded(report.diagnostics), ...summarize(report, performance.now() / 1000)].join("\n"),
    );
  } catch (error) {
    console.error([...formatFolded(diagnosticsOfFailure(root, error)), "The build failed."].join("\n"));
  }
}
