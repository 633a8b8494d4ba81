import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Assembled, assemble } from "../../build/assemble.ts";
import { UNRECORDED } from "../../build/cache/sources.ts";
import { scanFolder } from "../../build/content/scan.ts";
import type { Progress } from "../../common/progress.ts";
import { type Folders, foldersOf } from "../../config/folders.ts";
import type { Config } from "../../config/schema.ts";
import { stageFile } from "../write/disk.ts";

/** Builds in memory what the blog will be: the staged files beside those that it has. */
export async function trialBuild(
  blog: Folders,
  stage: string,
  config: Config,
  progress: Progress,
): Promise<Assembled> {
  const staged = foldersOf(stage);
  for (const folder of ["content", "public"] as const) {
    for (const { name, absolute } of scanFolder(blog[folder], { hidden: folder === "public" })) {
      const file = join(staged[folder], name);
      if (!existsSync(file)) stageFile(absolute, file);
    }
  }
  // The blog's own theme, data and included code are found from its root.
  const folders = { ...staged, root: existsSync(blog.root) ? blog.root : stage };
  return assemble(
    { ...config, optimizeImages: false, socialCards: false },
    { folders, useCache: false, sources: UNRECORDED, progress },
    { drafts: false, skipSearchIndex: true, staysInMemory: true },
  );
}
