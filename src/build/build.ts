import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Folders } from "../config/folders.ts";
import { releaseImports } from "../config/import-user-module.ts";
import { hasOwnTemplates, hasPlugins } from "../config/own-code.ts";
import { MANIFEST_FILE } from "../manifest/files.ts";
import type { SiteReport } from "./assemble.ts";
import { type Inputs, recordInputs } from "./cache/inputs.ts";
import { lastBuildOf, stillStands } from "./cache/last-build.ts";
import { keyOfSetup } from "./cache/own-version.ts";
import { unwatched } from "./cache/reads.ts";
import { Stale } from "./cache/stale.ts";
import { builtAgain } from "./fediverse/built-at.ts";
import type { Job } from "./job.ts";
import { withLock } from "./output/lock.ts";
import { isAsWritten, type Written } from "./output/survey.ts";
import { recoverOutput, replaceInOutput, writeOutput } from "./output/write.ts";
import { requireBlog } from "./require-blog.ts";

export type BuildOptions = Omit<Job, "folders"> & { drafts: boolean; strict: boolean };

export type BuildReport = SiteReport & {
  ok: boolean;
  /** The folder that was, or would have been, written. */
  output: string;
  /** How many files were new or changed. */
  written: number;
};

/** Gives how many files that took. */
function renewManifest(output: string, written: Written): number {
  if (!written[MANIFEST_FILE]) return 0;
  const before = readFileSync(join(output, MANIFEST_FILE), "utf8");
  const data = builtAgain(before, Date.now());
  if (data === before) return 0;
  replaceInOutput(output, MANIFEST_FILE, { data }, written);
  return 1;
}

async function update(
  output: string,
  job: Job,
  inputs: Inputs,
  { drafts, strict }: BuildOptions,
): Promise<BuildReport> {
  const passes = (report: SiteReport): boolean =>
    !report.diagnostics.some(({ severity }) => strict || severity === "error");
  unwatched(() => recoverOutput(output));
  const config = await inputs.loadConfig();
  if (!hasPlugins(config) && !hasOwnTemplates(config.theme)) releaseImports();
  job.lap?.("config");

  const setup = keyOfSetup(config);
  const record = lastBuildOf(job, output);
  const last = record.read();
  const isCurrent =
    last && stillStands(last, setup, config, inputs) && unwatched(() => isAsWritten(output, last.written));
  job.lap?.("looking for changes");
  if (isCurrent) {
    const ok = passes(last.report);
    const written = ok ? renewManifest(output, last.written) : 0;
    if (written > 0) record.save(last);
    return { ok, output, written, ...last.report };
  }

  const [{ assemble }, { openMemory }] = await Promise.all([
    import("./assemble.ts"),
    import("./cache/memory.ts"),
  ]);
  job.lap?.("loading the build");
  const at = Date.now();
  const memory = openMemory(job, setup, inputs, "write");
  job.lap?.("reading the cache");
  const { site, report } = await assemble(config, job, { drafts, memory });
  memory.save();
  job.lap?.("saving the cache");
  if (!passes(report)) return { ok: false, output, written: 0, ...report };
  const { count, written } = writeOutput(site.files, output, last?.written);
  record.save({ setup, at, seen: inputs.all(), report, written });
  job.lap?.("writing");
  return { ok: true, output, written: count, ...report };
}

/** Builds the blog, once in a process. Unless the report says `ok`, the last output is as it was. */
export async function build(folders: Folders, options: BuildOptions): Promise<BuildReport> {
  requireBlog(folders);
  const output = options.drafts ? folders.preview : folders.dist;
  const job = { ...options, folders };
  return withLock(join(folders.cache, "build.lock"), async () => {
    const inputs = recordInputs(folders);
    try {
      return await update(output, { ...job, canStartAgain: true }, inputs, options);
    } catch (error) {
      if (!(error instanceof Stale)) throw error;
      rmSync(join(folders.cache, "documents"), { recursive: true, force: true });
      return update(output, job, inputs, options);
    }
  });
}
