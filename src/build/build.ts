import { join } from "node:path";
import type { Folders } from "../config/folders.ts";
import { loadConfig } from "../config/load.ts";
import { assemble, type SiteReport } from "./assemble.ts";
import type { Job } from "./job.ts";
import { withLock } from "./output/lock.ts";
import { recoverOutput, writeOutput } from "./output/write.ts";
import { requireBlog } from "./require-blog.ts";

export type BuildOptions = Omit<Job, "folders"> & { drafts: boolean; strict: boolean };

export type BuildReport = SiteReport & {
  ok: boolean;
  /** The folder that was, or would have been, written. */
  output: string;
  /** How many files were new or changed. */
  written: number;
};

/** Builds the blog. Unless the report says `ok`, the last output is as it was. */
export async function build(
  folders: Folders,
  { drafts, strict, ...job }: BuildOptions,
): Promise<BuildReport> {
  requireBlog(folders);
  const output = drafts ? folders.preview : folders.dist;
  return withLock(join(folders.cache, "build.lock"), async () => {
    recoverOutput(output);
    const { site, report } = await assemble(await loadConfig(folders.root), { ...job, folders }, { drafts });
    const ok = !report.diagnostics.some(({ severity }) => strict || severity === "error");
    return { ok, output, written: ok ? writeOutput(site.files, output).written : 0, ...report };
  });
}
