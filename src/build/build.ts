import { existsSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../common/errors.ts";
import type { Folders } from "../config/folders.ts";
import { loadConfig } from "../config/load.ts";
import { assemble, type SiteReport } from "./assemble.ts";
import type { Job } from "./job.ts";
import { withLock } from "./output/lock.ts";
import { recoverOutput, writeOutput } from "./output/write.ts";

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
  // In the wrong folder, a build would replace some other project's dist/.
  if (!existsSync(folders.content)) {
    throw new UserError(
      `${folders.root} has no content/ folder`,
      "put posts in content/posts/, or give --root the blog's folder",
    );
  }
  const output = drafts ? folders.preview : folders.dist;
  return withLock(join(folders.cache, "build.lock"), async () => {
    recoverOutput(output);
    const { site, report } = await assemble(await loadConfig(folders.root), { ...job, folders }, { drafts });
    const ok = !report.diagnostics.some(({ severity }) => strict || severity === "error");
    return { ok, output, written: ok ? writeOutput(site.files, output).written : 0, ...report };
  });
}
