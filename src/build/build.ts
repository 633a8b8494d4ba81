import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../common/diagnostic.ts";
import type { Folders } from "../config/folders.ts";
import { releaseImports } from "../config/import-user-module.ts";
import { hasOwnCode } from "../config/own-code.ts";
import { clearFailure, recordFailure } from "../manifest/failed-build.ts";
import { MANIFEST_FILE } from "../manifest/files.ts";
import type { SiteReport } from "./assemble.ts";
import { type Inputs, recordInputs } from "./cache/inputs.ts";
import { keyOfSetup } from "./cache/own-version.ts";
import type { Read } from "./cache/sources.ts";
import { Stale } from "./cache/stale.ts";
import { builtAgain, provenanceOf } from "./emit/fediverse/provenance.ts";
import { diagnosticsOfFailure } from "./failure.ts";
import { lastBuildOf, stillStands } from "./last-build.ts";
import { withLock } from "./output/lock.ts";
import { isAsWritten, type Written } from "./output/survey.ts";
import { recoverOutput, replaceInOutput, writeOutput } from "./output/write.ts";
import { requireBlog } from "./require-blog.ts";
import type { BuildRun } from "./run.ts";

export type BuildOptions = Omit<BuildRun, "folders" | "sources"> & {
  drafts: boolean;
  strict: boolean;
  /** Hears of each input, for a watcher. */
  onRead?(read: Read): void;
};

export type BuildReport = SiteReport & {
  ok: boolean;
  /** The folder that was, or would have been, written. */
  output: string;
  /** How many files were new or changed. */
  written: number;
};

function faultsIn({ diagnostics }: SiteReport, strict: boolean): Diagnostic[] {
  return diagnostics.filter(({ severity }) => strict || severity === "error");
}

/** Gives the manifest a new build time, and returns the number of files written. */
function renewManifest(root: string, output: string, written: Written): number {
  if (!written[MANIFEST_FILE]) return 0;
  const before = readFileSync(join(output, MANIFEST_FILE), "utf8");
  const data = builtAgain(before, provenanceOf(root, Date.now()));
  if (data === before) return 0;
  replaceInOutput(output, MANIFEST_FILE, { data }, written);
  return 1;
}

async function update(
  output: string,
  run: BuildRun,
  inputs: Inputs,
  { drafts, strict, onRead }: BuildOptions,
): Promise<BuildReport> {
  const passes = (report: SiteReport): boolean => faultsIn(report, strict).length === 0;
  recoverOutput(output);
  const config = await inputs.loadConfig();
  if (!hasOwnCode(config)) releaseImports();
  run.lap?.("config");

  const setup = keyOfSetup(config);
  const record = lastBuildOf(run, output);
  const last = record.read();
  const isCurrent = last && stillStands(last, setup, config, inputs) && isAsWritten(output, last.written);
  run.lap?.("looking for changes");
  if (isCurrent) {
    if (onRead) for (const [kind, name] of last.seen) onRead({ kind, name, byCode: false });
    const ok = passes(last.report);
    const written = ok ? renewManifest(run.folders.root, output, last.written) : 0;
    if (written > 0) record.save(last);
    return { ok, output, written, ...last.report };
  }

  const [{ assemble }, { openDocumentCache }] = await Promise.all([
    import("./assemble.ts"),
    import("./cache/documents.ts"),
  ]);
  run.lap?.("loading the build");
  const at = Date.now();
  const documentCache = openDocumentCache(run, setup, inputs, "write");
  run.lap?.("reading the cache");
  const { site, report } = await assemble(config, run, { drafts, documentCache });
  documentCache.save();
  run.lap?.("saving the cache");
  if (!passes(report)) return { ok: false, output, written: 0, ...report };
  const { count, written } = writeOutput(site.files, output, last?.written);
  record.save({ setup, at, seen: inputs.all(), report, written });
  run.lap?.("writing");
  return { ok: true, output, written: count, ...report };
}

async function buildWithRetry(folders: Folders, options: BuildOptions): Promise<BuildReport> {
  const output = options.drafts ? folders.preview : folders.dist;
  const inputs = recordInputs(folders, options.onRead);
  const run = { ...options, folders, sources: inputs.sources };
  try {
    return await update(output, { ...run, canStartAgain: true }, inputs, options);
  } catch (error) {
    if (!(error instanceof Stale)) throw error;
    rmSync(join(folders.cache, "documents"), { recursive: true, force: true });
    return update(output, run, inputs, options);
  }
}

/** Builds the blog, once in a process. Unless the report says `ok`, the last output is as it was. */
export async function build(folders: Folders, options: BuildOptions): Promise<BuildReport> {
  requireBlog(folders);
  return withLock(join(folders.cache, "build.lock"), async () => {
    if (options.drafts) return buildWithRetry(folders, options);
    try {
      const report = await buildWithRetry(folders, options);
      if (report.ok) clearFailure(folders);
      else recordFailure(folders, faultsIn(report, options.strict));
      return report;
    } catch (error) {
      recordFailure(folders, diagnosticsOfFailure(folders.root, error));
      throw error;
    }
  });
}
